package index_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
)

func TestARIMAAgreesWithFishmethods(t *testing.T) {
	type chance struct {
		BySeed []float64 `json:"probability_three_seeds"`
	}
	type answer struct {
		Years    []int          `json:"year"`
		Index    []float64      `json:"index"`
		Theta    float64        `json:"theta"`
		ThetaSE  float64        `json:"theta_se"`
		Variance float64        `json:"sigma2"`
		LogLik   float64        `json:"loglik"`
		Smoothed []float64      `json:"fitted_log"`
		Quartile float64        `json:"reference_q25_log"`
		Median   float64        `json:"reference_q50_log"`
		Chances  map[int]chance `json:"chance_below_q25"`
	}
	for _, name := range []string{"wolffish", "yellowtail"} {
		t.Run(name, func(t *testing.T) {
			want := conformance.JSON[answer](t, "arima-index", name+".json")
			series := fishref.Series{Years: want.Years, Values: want.Index}
			got := fitARIMA(t, series, index.ARIMAOptions{Replicates: 1000, Seed: 1})
			require.InDelta(t, want.Theta, got.Theta, 1e-3)
			require.InDelta(t, want.ThetaSE, got.ThetaSE.Or(0), 1e-3)
			require.InDelta(t, want.Variance, got.Sigma*got.Sigma, 1e-4)
			require.InDelta(t, want.LogLik, got.LogLik, 1e-4)
			expect.InDeltaSlice(t, want.Smoothed, stats.Logs(got.Smoothed.Values), 2e-3)
			require.InDelta(t, want.Quartile, got.LogReferencePoint, 2e-3)
			require.NotEmpty(t, want.Chances)
			for year, c := range want.Chances {
				require.InDelta(t, stats.Mean(c.BySeed), got.Years[year-want.Years[0]].ChanceBelow, 0.05, year)
			}

			median := fitARIMA(t, series, index.ARIMAOptions{Quantile: fishref.Defined(0.5)})
			require.InDelta(t, want.Median, median.LogReferencePoint, 2e-3)
		})
	}
}

func TestDeltaMeanAgreesWithFishmethods(t *testing.T) {
	type answer struct {
		Catches  []float64 `json:"x"`
		Mean     float64   `json:"mean"`
		Variance float64   `json:"variance_of_mean"`
	}
	for name, want := range conformance.JSON[map[string]answer](t, "delta-distribution", "cases.json") {
		t.Run(name, func(t *testing.T) {
			got, err := index.DeltaMean(want.Catches)
			require.NoError(t, err)
			require.InDelta(t, want.Mean, got.Mean, 1e-6*want.Mean)
			require.InDelta(t, want.Variance, math.Pow(number(t, got.SE), 2), 1e-6*want.Variance)
		})
	}
}

// pacificCod returns the tows with every term: depth band, area and log depth.
func pacificCod(t testing.TB) index.Tows {
	t.Helper()
	file, err := os.ReadFile(conformance.Path(t, "reference", "delta-glm", "pacific_cod.csv"))
	require.NoError(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(file))).ReadAll()
	require.NoError(t, err)
	parse := func(cell string) float64 {
		x, err := strconv.ParseFloat(cell, 64)
		require.NoError(t, err)
		return x
	}
	var tows index.Tows
	band := index.Factor{Name: "b"}
	area := index.Factor{Name: "area"}
	depth := index.Covariate{Name: "l", Degree: 2}
	for _, row := range rows[1:] {
		tows.Years = append(tows.Years, int(parse(row[0])))
		band.Levels = append(band.Levels, row[1])
		area.Levels = append(area.Levels, row[2])
		depth.Values = append(depth.Values, math.Log(parse(row[3])))
		tows.CatchRates = append(tows.CatchRates, parse(row[4]))
	}
	tows.Factors = []index.Factor{band, area}
	tows.Covariates = []index.Covariate{depth}
	return tows
}

type regressionOfR struct {
	Coefficients map[string]float64 `json:"coefficients"`
	SE           []float64          `json:"se"`
	Deviance     float64            `json:"deviance"`
	Variance     float64            `json:"residual_variance"`
	DF           int                `json:"df"`
}

func (want regressionOfR) requireCoefficients(t *testing.T, got *index.Regression) {
	t.Helper()
	asInR := strings.NewReplacer("intercept", "(Intercept)", "year ", "y", "l^2", "I(l^2)", " ", "")
	require.Len(t, got.Coefficients, len(want.Coefficients))
	for i, c := range got.Coefficients {
		require.InEpsilon(t, want.Coefficients[asInR.Replace(c.Name)], c.Estimate, 1e-6, c.Name)
		require.InEpsilon(t, want.SE[i], c.SE, 1e-6, c.Name)
	}
}

func TestGLMAgreesWithR(t *testing.T) {
	type answer struct {
		Binomial  regressionOfR `json:"binomial"`
		Lognormal regressionOfR `json:"lognormal"`
		Years     []struct {
			Presence float64 `json:"presence"`
			LinkMean float64 `json:"index_link_mean"`
			LogSE    float64 `json:"se_log_index"`
			CellMean float64 `json:"index_cell_mean"`
		} `json:"index"`
	}
	answers := conformance.JSON[map[string]answer](t, "delta-glm", "pacific_cod.json")
	all := pacificCod(t)
	cases := map[string]index.Tows{
		"year_only":                {Years: all.Years, CatchRates: all.CatchRates},
		"year_band_area":           {Years: all.Years, CatchRates: all.CatchRates, Factors: all.Factors},
		"year_quadratic_log_depth": {Years: all.Years, CatchRates: all.CatchRates, Covariates: all.Covariates},
	}
	for name, tows := range cases {
		t.Run(name, func(t *testing.T) {
			want := answers[name]
			got := fitGLM(t, tows, index.GLMOptions{})
			require.Empty(t, got.Notes)
			want.Binomial.requireCoefficients(t, got.Presence)
			require.InEpsilon(t, want.Binomial.Deviance, got.Presence.Deviance, 1e-6)
			want.Lognormal.requireCoefficients(t, got.CatchRate)
			require.InEpsilon(t, want.Lognormal.Variance, got.CatchRate.Dispersion, 1e-6)
			require.Equal(t, want.Lognormal.DF, got.CatchRate.DegreesOfFreedom)

			byCell := fitGLM(t, tows, index.GLMOptions{Average: index.CellMean})
			require.Len(t, got.Years, len(want.Years))
			for i, y := range want.Years {
				require.InEpsilon(t, y.Presence, number(t, got.Years[i].Presence), 1e-6)
				require.InEpsilon(t, y.LinkMean, got.Index.Values[i], 1e-6)
				require.InEpsilon(t, y.LogSE, number(t, got.Years[i].LogSE), 1e-6)
				require.InEpsilon(t, y.CellMean, byCell.Index.Values[i], 1e-6)
			}
		})
	}
}

func BenchmarkGLMOfPacificCod(b *testing.B) {
	tows := pacificCod(b)
	for b.Loop() {
		fitGLM(b, tows, index.GLMOptions{})
	}
}

func TestCatchSurveyAgreesWithFishmethods(t *testing.T) {
	type answer struct {
		Years        []int     `json:"year"`
		Catch        []float64 `json:"catch"`
		Recruits     []float64 `json:"recruit_index"`
		PostRecruits []float64 `json:"post_recruit_index"`
		Cases        []struct {
			M, T, Phi, W float64
			Converged    struct {
				SSQ, Q       float64
				Recruits, F  []float64
				PostRecruits []float64 `json:"post_recruits"`
			} `json:"peer_objective_converged"`
		} `json:"cases"`
	}
	shrimp := conformance.JSON[answer](t, "catch-survey", "northern_shrimp.json")
	data := index.CatchSurveyData{
		Catch:            fishref.Series{Years: shrimp.Years, Values: shrimp.Catch},
		RecruitIndex:     fishref.Series{Years: shrimp.Years, Values: shrimp.Recruits},
		PostRecruitIndex: fishref.Series{Years: shrimp.Years, Values: shrimp.PostRecruits},
	}
	require.NotEmpty(t, shrimp.Cases)
	for _, c := range shrimp.Cases {
		t.Run(fmt.Sprint("M ", c.M), func(t *testing.T) {
			got := fitCatchSurvey(t, data, index.CatchSurveyOptions{
				M:                   c.M,
				CatchTiming:         fishref.Defined(c.T),
				RecruitCatchability: c.Phi,
				RecruitWeight:       c.W,
			})
			want := c.Converged
			require.InEpsilon(t, want.SSQ, got.SSQ, 1e-5)
			require.InEpsilon(t, want.Q, got.Q, 0.005)
			for i, postRecruits := range want.PostRecruits {
				require.InEpsilon(t, postRecruits, number(t, got.Years[i].PostRecruits), 0.005)
			}
			for i, recruits := range want.Recruits {
				require.InEpsilon(t, recruits, number(t, got.Years[i].Recruits), 0.005)
				require.InEpsilon(t, want.F[i], number(t, got.Years[i].F), 0.005)
			}
		})
	}
}
