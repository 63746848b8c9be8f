package xsa_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/xsa"
)

// readReference reads one of FLXSA's tables.
func readReference(t *testing.T, name string) stock.Stock {
	t.Helper()
	s, err := stock.Open(conformance.Path(t, "reference", "xsa", name+".csv"), stock.ReadOptions{})
	require.NoError(t, err)
	return s
}

// worstError returns the largest relative difference over the years of the catch.
func worstError(want, got stock.Table, years int) float64 {
	var worst float64
	for y, row := range want.Values[:years] {
		for a := range row {
			worst = max(worst, math.Abs(got.Values[y][a]/row[a]-1))
		}
	}
	return worst
}

func TestAgainstFLXSA(t *testing.T) {
	s := conformance.Stock(t, "ple4")
	for _, name := range []string{"survey1", "survey2"} {
		survey := readReference(t, name).Surveys[0]
		survey.Start = fishref.Defined(0.66)
		survey.End = fishref.Defined(0.75)
		s.Surveys = append(s.Surveys, survey)
	}
	got := fit(t, s, xsa.Options{PlateauAge: new(6)})

	wantN := readReference(t, "natage").N
	wantF := readReference(t, "fatage").F
	errorInN := worstError(wantN, got.Stock.N, wantF.Years.Len())
	errorInF := worstError(wantF, got.Stock.F, wantF.Years.Len())
	t.Logf("N and F within %.3g%% after %d iterations", 100*max(errorInN, errorInF), got.Iterations)
	require.Less(t, errorInN, 0.02)
	require.Less(t, errorInF, 0.02)
}
