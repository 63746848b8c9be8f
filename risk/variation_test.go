package risk_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// drawnWeights returns the weight at age 2, which is 2, of each replicate in two years.
func drawnWeights(t *testing.T, v risk.Variation) (first, second []float64) {
	t.Helper()
	m := steady()
	m.Biology[0].Maturity = []float64{0, 1, 0}
	m.Biology[0].StockWeight = []float64{1, 2, 2}
	start := risk.Start{Numbers: []float64{math.Exp(0.2), 1, 0}} // one fish of age 2 in both years
	p := project(t, m, start, fishing(0, 2), risk.ProjectOptions{Replicates: 10_000, Variation: v, KeepTrajectories: true})
	for _, run := range p.Trajectories {
		first = append(first, run.SSB[0])
		second = append(second, run.SSB[1])
	}
	return first, second
}

var weightCV = perrecruit.CV{StockWeight: []float64{0.3, 0.3, 0.3}}

func TestErrorsLastOrAreYearly(t *testing.T) {
	cases := map[string]struct {
		variation   risk.Variation
		correlation float64
	}{
		"lasting": {variation: risk.Variation{CV: weightCV}, correlation: 1},
		"yearly":  {variation: risk.Variation{YearlyCV: weightCV}},
		"lasting, beside yearly ones": {
			variation:   risk.Variation{CV: weightCV, YearlyCV: perrecruit.CV{M: []float64{0, 0.5, 0.5}}},
			correlation: 1,
		},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			first, second := drawnWeights(t, c.variation)
			mean, sd := stat.MeanStdDev(first, nil)
			require.InEpsilon(t, 2, mean, 0.01)
			require.InEpsilon(t, 0.6, sd, 0.03)
			require.InDelta(t, c.correlation, stat.Correlation(first, second, nil), 0.03)
		})
	}
}

func TestALimitTruncatesTheErrors(t *testing.T) {
	const limit = 2.2
	weights, _ := drawnWeights(t, risk.Variation{CV: weightCV, MaxWeight: limit})
	require.Less(t, slices.Max(weights), limit)

	variance := math.Log(1 + 0.3*0.3)
	whole := distuv.LogNormal{Mu: math.Log(2) - variance/2, Sigma: math.Sqrt(variance)}
	for _, p := range []float64{0.1, 0.5, 0.9} {
		require.InEpsilon(t, whole.Quantile(p*whole.CDF(limit)), stats.Quantile(weights, p), 0.012)
	}
}

func TestAValueAboveItsLimitIsRefused(t *testing.T) {
	o := risk.ProjectOptions{Variation: risk.Variation{CV: weightCV, MaxWeight: 2.5}}
	_, err := risk.Project(t.Context(), steady(), exactStart(), fishing(0.1, 1), o)
	require.ErrorContains(t, err, "a weight of 3 is above its limit")
}

func TestVariationDoesNotDependOnWorkers(t *testing.T) {
	o := risk.ProjectOptions{Replicates: 50, Workers: 1, Variation: risk.Variation{CV: weightCV, YearlyCV: weightCV}}
	want := project(t, steady(), twoDraws(), fishing(0.2, 4), o)
	o.Workers = 4
	require.Equal(t, want.Years, project(t, steady(), twoDraws(), fishing(0.2, 4), o).Years)
}

func TestApicalFIsTheGreatestAtAge(t *testing.T) {
	m := steady()
	m.Biology[0].Landings.Selectivity = []float64{1, 4, 1}
	start := exactStart()
	p := project(t, m, start, append(fishing(0.4, 1), statusQuo), risk.ProjectOptions{Replicates: 1, Apical: true})
	f := []float64{0.1, 0.4, 0.1}
	require.InDelta(t, baranov(start.Numbers, f, f, []float64{1, 2, 3}), p.Years[0].Catch.Mean, 1e-9)
	require.InDelta(t, 2*start.F, p.Years[1].F.Mean, 1e-12)
}

func twoStanzas(t *testing.T) srr.Draw {
	t.Helper()
	d, err := srr.Empirical{Recruits: []float64{300, 100, 140}, LowRecruits: []float64{10, 20}, Cutoff: 160}.Draw()
	require.NoError(t, err)
	return d
}

func TestRecruitsComeFromTheStanzaOfTheirParents(t *testing.T) {
	cases := map[string]struct {
		plusGroup        float64 // SSB is 100 and three times this
		p25, median, p75 float64
	}{
		"below the cut-off": {plusGroup: 19, p25: 12.5, median: 15, p75: 17.5},
		"on it":             {plusGroup: 20, p25: 12.5, median: 15, p75: 17.5},
		"above it":          {plusGroup: 21, p25: 120, median: 140, p75: 220},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			start := risk.Start{Numbers: []float64{100, 50, c.plusGroup}}
			m := model(toy.Schedule(), twoStanzas(t))
			recruits := project(t, m, start, fishing(0.1, 2), risk.ProjectOptions{Replicates: 10_000}).Years[1].Recruits
			require.InEpsilon(t, c.p25, recruits.P25, 0.025)
			require.InEpsilon(t, c.median, recruits.Median, 0.025)
			require.InEpsilon(t, c.p75, recruits.P75, 0.025)
		})
	}
}

func TestAScanRefusesTwoStanzas(t *testing.T) {
	_, err := risk.Scan(t.Context(), model(toy.Schedule(), twoStanzas(t)), risk.ScanOptions{Replicates: 4})
	require.ErrorContains(t, err, "two stanzas")
}

func TestThePStarCatchIsOverfishingSoOften(t *testing.T) {
	const flimit = 0.35
	m := noisy()
	start := equilibriumStart(t, m, 0.3)
	start.CV = slices.Repeat([]float64{0.3}, len(start.Numbers))
	o := risk.ProjectOptions{Replicates: 1000, Seed: 3, KeepTrajectories: true}
	before := fishing(0.2, 2)
	got, err := risk.PStarCatch(t.Context(), m, start, flimit, risk.PStarOptions{Intermediate: before, Projection: o})
	require.NoError(t, err)
	require.Equal(t, start.Year+2, got.Year)

	for i, chance := range got.Settings.Probabilities {
		p := project(t, m, start, slices.Concat(before, taking(got.Catches[i])), o)
		fs := stats.Map(p.Trajectories, func(run risk.Trajectory) float64 { return run.F[2] })
		require.InDelta(t, chance, stats.ShareAbove(fs, flimit), 0.001)
	}
}

func TestPStarRefusesALimitBeyondMaxF(t *testing.T) {
	o := risk.PStarOptions{Projection: risk.ProjectOptions{MaxF: 0.2}}
	_, err := risk.PStarCatch(t.Context(), steady(), exactStart(), 0.3, o)
	require.ErrorIs(t, err, fishref.ErrInvalid)
}
