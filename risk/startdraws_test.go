package risk_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

var statusQuo = risk.Target{Quantity: risk.StatusQuo, Value: 1}

// steady is the toy stock with 100 recruits a year.
func steady() risk.Model {
	return model(toy.Schedule(), srr.Draw{Curve: srr.Constant{Recruits: 100}})
}

func exactStart() risk.Start { return risk.Start{Year: 2001, Numbers: []float64{100, 50, 20}, F: 0.3} }

func twoDraws() risk.Start {
	return risk.Start{
		Year:        2001,
		NumberDraws: [][]float64{{100, 50, 20}, {80, 10, 40}},
		FDraws:      [][]float64{{0.1, 0.2, 0.3}, {0.9, 0.3, 0}},
	}
}

func fishing(f float64, years int) []risk.Target {
	return slices.Repeat([]risk.Target{{Quantity: risk.F, Value: f}}, years)
}

// baranov returns the toy stock's catch from numbers, under a fleet's F and the total F at age.
func baranov(numbers, own, total, weights []float64) (catch float64) {
	for a, n := range numbers {
		z := total[a] + 0.2
		catch += n * own[a] / z * (1 - math.Exp(-z)) * weights[a]
	}
	return catch
}

func logsOver(p risk.Projection, of func(risk.Trajectory) float64) []float64 {
	return stats.Logs(stats.Map(p.Trajectories, of))
}

func TestEachReplicateHasItsRow(t *testing.T) {
	weights := []float64{1, 2, 3}
	cases := map[string]struct {
		drawnSelectivity bool
		fAtAge           [][]float64
	}{
		"the model's selectivity": {fAtAge: [][]float64{{0.2, 0.2, 0.2}, {0.4, 0.4, 0.4}}},
		"its own selectivity":     {drawnSelectivity: true, fAtAge: twoDraws().FDraws},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			start := twoDraws()
			start.DrawnSelectivity = c.drawnSelectivity
			o := risk.ProjectOptions{Replicates: 4, KeepTrajectories: true}
			p := project(t, steady(), start, []risk.Target{statusQuo}, o)
			require.Empty(t, p.Notes)
			for i, run := range p.Trajectories {
				numbers, f := start.NumberDraws[i%2], c.fAtAge[i%2]
				require.InDelta(t, 2*numbers[1]+3*numbers[2], run.SSB[0], 1e-9)
				require.InDelta(t, stats.Mean(f), run.F[0], 1e-12)
				require.InDelta(t, baranov(numbers, f, f, weights), run.Catch[0], 1e-9)
			}
		})
	}
}

func TestDrawnSelectivityKeepsTheLandedShare(t *testing.T) {
	m := steady()
	m.Biology[0].Discards.Selectivity = []float64{3, 3, 3}
	m.Biology[0].Discards.Weight = []float64{1, 2, 3}
	start := twoDraws()
	start.DrawnSelectivity = true
	year := project(t, m, start, []risk.Target{statusQuo}, risk.ProjectOptions{Replicates: 2}).Years[0]
	require.InEpsilon(t, year.Catch.Mean/4, year.Landings.Mean, 1e-12)
}

func TestDrawnSSBSpawnsTheNextRecruits(t *testing.T) {
	m := model(toy.Schedule(), srr.Draw{Curve: toy.Func(func(ssb float64) float64 { return min(2*ssb, 1000) })})
	m.ExtraLag = 1
	start := twoDraws()
	start.PastSSB = []float64{5, 7}
	start.LastSSBDraws = []float64{30, 40}
	p := project(t, m, start, fishing(0.2, 2), risk.ProjectOptions{Replicates: 2, KeepTrajectories: true})
	require.InDelta(t, 60, p.Trajectories[0].Recruits[1], 1e-12)
	require.InDelta(t, 80, p.Trajectories[1].Recruits[1], 1e-12)
}

func TestUnusedDrawsAreNoted(t *testing.T) {
	withResidual := exactStart()
	withResidual.LastResidual = fishref.Defined(1)
	cases := map[string]struct {
		start      risk.Start
		target     risk.Target
		replicates int
		want       string
	}{
		"too few replicates": {start: twoDraws(), target: statusQuo, replicates: 1, want: "later draws"},
		"uneven use":         {start: twoDraws(), target: statusQuo, replicates: 3, want: "once more"},
		"no status quo":      {start: twoDraws(), target: fishing(0.1, 1)[0], replicates: 2, want: "draws of F"},
		"no Rho":             {start: withResidual, target: statusQuo, replicates: 2, want: "LastResidual"},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			p := project(t, steady(), c.start, []risk.Target{c.target}, risk.ProjectOptions{Replicates: c.replicates})
			require.Len(t, p.Notes, 1)
			require.Contains(t, p.Notes[0].Text, c.want)
		})
	}
}

func TestBadDrawsAreRefused(t *testing.T) {
	cases := map[string]func(*risk.Start){
		"NumberDraws[1] has 2 ages": func(s *risk.Start) { s.NumberDraws[1] = []float64{1, 2} },
		"NumberDraws[0][2]":         func(s *risk.Start) { s.NumberDraws[0][2] = math.NaN() },
		"FDraws[1][0]":              func(s *risk.Start) { s.FDraws[1][0] = -1 },
		"FDraws has 1 rows":         func(s *risk.Start) { s.FDraws = s.FDraws[:1] },
		"PastSSB, which is empty":   func(s *risk.Start) { s.LastSSBDraws = []float64{1, 2} },
		"there are no FDraws":       func(s *risk.Start) { s.FDraws = nil },
		"gives no selectivity":      func(s *risk.Start) { clear(s.FDraws[1]) },
	}
	for want, spoil := range cases {
		t.Run(want, func(t *testing.T) {
			start := twoDraws()
			start.DrawnSelectivity = true
			spoil(&start)
			_, err := risk.Project(t.Context(), steady(), start, fishing(0.1, 1), risk.ProjectOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, want)
		})
	}
}

func TestDrawnHasTheCovariance(t *testing.T) {
	// The first age is not fished, and the other two share an F.
	covariance := [][]float64{
		{0.09, 0.02, 0, 0, 0, 0},
		{0.02, 0.04, 0, 0, -0.01, -0.01},
		{0, 0, 0.01, 0, 0, 0},
		{0, 0, 0, 0, 0, 0},
		{0, -0.01, 0, 0, 0.02, 0.02},
		{0, -0.01, 0, 0, 0.02, 0.02},
	}
	start, err := exactStart().Drawn([]float64{0, 0.3, 0.3}, covariance, risk.DrawOptions{Replicates: 20_000, Seed: 1})
	require.NoError(t, err)

	logs := make([][]float64, len(covariance))
	for i, numbers := range start.NumberDraws {
		f := start.FDraws[i]
		require.Zero(t, f[0])
		require.InEpsilon(t, f[1], f[2], 1e-12)
		for j, x := range slices.Concat(numbers, []float64{1, f[1], f[2]}) {
			logs[j] = append(logs[j], math.Log(x))
		}
	}
	require.InDelta(t, math.Log(100), stats.Mean(logs[0]), 0.007)
	for i, row := range covariance {
		got := stats.Map(logs, func(other []float64) float64 { return stat.Covariance(logs[i], other, nil) })
		expect.InDeltaSlice(t, row, got, 0.003)
	}
}

func TestDrawnRefusesAnImpossibleCovariance(t *testing.T) {
	covariance := [][]float64{{1, 0.9, -0.9}, {0.9, 1, 0.9}, {-0.9, 0.9, 1}}
	_, err := exactStart().Drawn(nil, covariance, risk.DrawOptions{})
	require.ErrorContains(t, err, "eigenvalue")
}

func TestAdjustedScalesTheNumbersAndTheirDraws(t *testing.T) {
	start := twoDraws()
	start.Numbers = []float64{10, 20, 30}
	adjusted, err := start.Adjusted([]float64{0.5, 1, 2})
	require.NoError(t, err)
	require.Equal(t, []float64{5, 20, 60}, adjusted.Numbers)
	require.Equal(t, [][]float64{{50, 50, 40}, {40, 10, 80}}, adjusted.NumberDraws)
	require.Equal(t, twoDraws().NumberDraws, start.NumberDraws)
}

// Given r, an AR(1) series k years on has mean rho^k r and variance sigma²(1 - rho^2k).
func TestDeviationsFollowTheLastResidual(t *testing.T) {
	const sigma, rho, residual = 0.5, 0.7, -0.8
	cases := map[string]struct {
		assumed, corrected bool
		// firstK is the years from the residual to the start.
		firstK int
	}{
		"estimated recruits": {},
		"assumed recruits":   {assumed: true, firstK: 1},
		"bias correction":    {corrected: true},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			m := model(toy.Schedule(), srr.Draw{Curve: srr.Constant{Recruits: 100}, Sigma: sigma, Rho: rho})
			m.Clip = fishref.Defined(0)
			m.BiasCorrection = c.corrected
			var level float64
			if c.corrected {
				level = -sigma * sigma / 2
			}
			start := exactStart()
			start.AssumedRecruits = c.assumed
			start.LastResidual = fishref.Defined(residual)
			p := project(t, m, start, fishing(0.2, 4), risk.ProjectOptions{Replicates: 8000, KeepTrajectories: true})

			for year := 1 - c.firstK; year < 4; year++ {
				memory := math.Pow(rho, float64(year+c.firstK))
				logs := logsOver(p, func(run risk.Trajectory) float64 { return run.Recruits[year] / 100 })
				mean, sd := stat.MeanStdDev(logs, nil)
				require.InDelta(t, level+memory*(residual-level), mean, 0.018)
				require.InEpsilon(t, sigma*math.Sqrt(1-memory*memory), sd, 0.03)
			}
		})
	}
}

func TestForecastTakesMultiplesOfTheStatusQuo(t *testing.T) {
	o := risk.ForecastOptions{Options: []risk.Target{{Quantity: risk.StatusQuo, Value: 0.5}}}
	table, err := risk.Forecast(toy.Schedule(), hockey, exactStart(), o)
	require.NoError(t, err)
	require.InDelta(t, 0.15, table.Options[0].F, 1e-15)
}

func TestAStatusQuoThatWasNotGivenIsNoted(t *testing.T) {
	const note = "F is zero or was not given"
	start := exactStart()
	start.F = 0
	targets := []risk.Target{statusQuo}
	p, err := risk.Project(t.Context(), steady(), start, targets, risk.ProjectOptions{Replicates: 2})
	require.NoError(t, err)
	require.Contains(t, conformance.NoteText(p.Notes), note)

	table, err := risk.Forecast(toy.Schedule(), hockey, start, risk.ForecastOptions{Options: targets})
	require.NoError(t, err)
	require.Contains(t, conformance.NoteText(table.Notes), note)

	p, err = risk.Project(t.Context(), steady(), twoDraws(), targets, risk.ProjectOptions{Replicates: 2})
	require.NoError(t, err)
	require.NotContains(t, conformance.NoteText(p.Notes), note)
}
