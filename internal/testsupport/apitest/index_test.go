package apitest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/report"
)

func noisyIndex() fishref.Series {
	return fishref.NewSeries(1985, []float64{12, 8, 14, 10, 12, 7, 9, 5, 8, 4, 6, 3, 5, 3, 4, 3})
}

func indexFunctions() []listed {
	return []listed{
		{index.FitARIMA, noisyIndex()},
		{index.DeltaMean},
		{index.FitGLM},
		{index.FitGLM, index.GLMOptions{Model: index.Lognormal, Add: 1}},
		{index.FitGLM, index.GLMOptions{Model: index.QuasiPoisson}},
		{index.FitCatchSurvey},
		{report.ARIMA}, {report.GLM}, {report.CatchSurvey},
	}
}

func indexFixtures(t *testing.T) []any {
	t.Helper()
	arimaOptions := index.ARIMAOptions{Replicates: 20}
	arima, err := index.FitARIMA(t.Context(), noisyIndex(), arimaOptions)
	require.NoError(t, err)

	tows := index.Tows{
		Years:      []int{1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2},
		CatchRates: []float64{0, 2, 3, 2.5, 0, 24, 0, 1.2, 0, 11, 14, 12},
		Factors: []index.Factor{{
			Name:   "area",
			Levels: []string{"A", "A", "A", "A", "B", "B", "A", "A", "B", "B", "B", "B"},
		}},
		Covariates: []index.Covariate{{Name: "depth", Values: []float64{5, 3, 8, 6, 4, 7, 9, 2, 6, 5, 8, 3}}},
	}
	glm, err := index.FitGLM(t.Context(), tows, index.GLMOptions{})
	require.NoError(t, err)

	stages := index.CatchSurveyData{
		Catch:            fishref.NewSeries(2018, []float64{410, 520, 480, 300, 350, 440}),
		RecruitIndex:     fishref.NewSeries(2018, []float64{7.9, 9.6, 4.7, 6.3, 8.8, 7.0, 5.5}),
		PostRecruitIndex: fishref.NewSeries(2018, []float64{5.2, 6.9, 7.4, 5.1, 6.2, 8.4, 7.3}),
	}
	stageOptions := index.CatchSurveyOptions{M: 0.3}
	catchSurvey, err := index.FitCatchSurvey(stages, stageOptions)
	require.NoError(t, err)
	return []any{
		arimaOptions, arima,
		tows, index.GLMOptions{}, glm,
		stages, stageOptions, catchSurvey,
	}
}
