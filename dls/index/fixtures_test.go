package index_test

import (
	"cmp"
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
)

// fitARIMA draws few resamples unless it is asked for more.
func fitARIMA(t testing.TB, s fishref.Series, o index.ARIMAOptions) index.ARIMA {
	t.Helper()
	o.Replicates = cmp.Or(o.Replicates, 10)
	r, err := index.FitARIMA(t.Context(), s, o)
	require.NoError(t, err)
	return r
}

func fitGLM(t testing.TB, tows index.Tows, o index.GLMOptions) index.GLM {
	t.Helper()
	r, err := index.FitGLM(t.Context(), tows, o)
	require.NoError(t, err)
	return r
}

func fitCatchSurvey(t testing.TB, d index.CatchSurveyData, o index.CatchSurveyOptions) index.CatchSurvey {
	t.Helper()
	r, err := index.FitCatchSurvey(d, o)
	require.NoError(t, err)
	return r
}

// number requires a value to be defined.
func number(t testing.TB, v fishref.Value) float64 {
	t.Helper()
	x, ok := v.Get()
	require.True(t, ok, v.Reason())
	return x
}

func requireRoundTrip[T any](t *testing.T, result T) {
	t.Helper()
	stored, err := json.Marshal(result)
	require.NoError(t, err)
	var restored T
	require.NoError(t, json.Unmarshal(stored, &restored))
	again, err := json.Marshal(restored)
	require.NoError(t, err)
	require.JSONEq(t, string(stored), string(again))
}
