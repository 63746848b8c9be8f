package apitest

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/xsa"
)

func TestTiesRoundAsOnPaper(t *testing.T) {
	for f, want := range map[float64]string{0.285: "0.29", 0.575: "0.58", 0.1175: "0.118", 0.205: "0.21"} {
		require.Equal(t, want, ices.Round(f))
	}
}

func TestPointsDoNotMoveWithTheGrid(t *testing.T) {
	m, _ := noisyModel(t)
	o := risk.ScanOptions{Replicates: 50, Blim: 100, Seed: 1}
	want, err := risk.Scan(t.Context(), m, o)
	require.NoError(t, err)
	require.True(t, want.Fcrash50.IsDefined())

	for name, grid := range map[string][]float64{"coarse": {0, 1, 2}, "short": {0, 0.01, 0.02}, "barely above zero": {5e-324, 0.5}} {
		t.Run(name, func(t *testing.T) {
			o.F = grid
			got, err := risk.Scan(t.Context(), m, o)
			require.NoError(t, err)
			require.Equal(t, want.Fmsy, got.Fmsy)
			require.Equal(t, want.F05, got.F05)
			require.Equal(t, want.Fcrash50, got.Fcrash50)
		})
	}
}

func TestBiasCorrectionMakesTheCurveTheMean(t *testing.T) {
	for name, clip := range map[string]float64{"none": 0, "one sigma": 1, "two sigmas": 2} {
		t.Run(name, func(t *testing.T) {
			m := risk.Model{
				Biology:        []perrecruit.Schedule{schedule},
				Recruitment:    []srr.Draw{{Curve: srr.Constant{Recruits: 100}, Sigma: 0.9}},
				Clip:           fishref.Defined(clip),
				BiasCorrection: true,
			}
			rows, _, err := risk.Simulate(t.Context(), m, risk.ScanOptions{F: []float64{0.2}, Replicates: 2000})
			require.NoError(t, err)
			require.InEpsilon(t, 100, rows[0].Recruits.Mean, 0.012) // three standard errors
		})
	}
}

func TestATargetThatNoFCanMove(t *testing.T) {
	m, start := noisyModel(t) // it spawns on 1 January
	target := risk.Target{Quantity: risk.SSB, Value: 1}

	p, err := risk.Project(t.Context(), m, start, []risk.Target{target}, risk.ProjectOptions{Replicates: 2})
	require.NoError(t, err)
	require.Zero(t, p.Years[0].F.Median)
	require.NotEmpty(t, p.Notes)

	rule := hcr.RuleFunc(func(*hcr.Situation) (risk.Target, error) { return target, nil })
	_, err = hcr.Evaluate(t.Context(), m, start, hcr.Procedure{Rule: rule}, hcr.Options{Replicates: 2})
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func TestSSBThatIsSteeredToBlimIsNotBelowIt(t *testing.T) {
	m, start := noisyModel(t)
	m.Recruitment[0].Sigma = 0
	balanced, err := refpoints.EquilibriumAt(schedule, hockey, 0.3)
	require.NoError(t, err)

	for i := range 20 {
		blim := balanced.SSB * (0.9 + float64(i)/210)
		o := hcr.Options{Years: 10, Replicates: 1, Blim: blim}
		e, err := hcr.Evaluate(t.Context(), m, start, hcr.Procedure{Rule: hcr.Escapement{Blim: blim}}, o)
		require.NoError(t, err)
		require.InEpsilon(t, blim, e.Years[len(e.Years)-1].SSB.Median, 1e-9)
		require.Zero(t, e.Performance.Risks.Risk1.Value, "Blim %g", blim)
	}
}

func TestCurvesWithNoCeilingAreNoted(t *testing.T) {
	for name, curve := range map[string]srr.Curve{
		"Cushing":  toy.Func(func(ssb float64) float64 { return 5 * math.Sqrt(ssb) }),
		"Shepherd": srr.Shepherd{Slope: 1, Threshold: 90, Gamma: 0.2},
	} {
		t.Run(name, func(t *testing.T) {
			m := risk.Model{Biology: []perrecruit.Schedule{schedule}, Recruitment: []srr.Draw{{Curve: curve, Sigma: 0.3}}}
			scan, err := risk.Scan(t.Context(), m, risk.ScanOptions{Replicates: 4})
			require.NoError(t, err)
			require.True(t, scan.Notes.Has(fishref.NoteUnbounded), "Scan")

			averse, err := risk.Averse(t.Context(), m, 100, risk.AverseOptions{Replicates: 4, FRatios: []float64{1, 1.2}})
			require.NoError(t, err)
			require.True(t, averse.Notes.Has(fishref.NoteUnbounded), "Averse")
		})
	}
}

func TestAssumedRecruitsVaryAsOthersDo(t *testing.T) {
	const sigma, z95 = 0.5, 1.644854
	s := toy.Steady(1)
	survivors, _, err := s.Survivors()
	require.NoError(t, err)
	require.True(t, survivors.AssumedRecruits)
	biology, _, err := s.Schedules(stock.ScheduleOptions{})
	require.NoError(t, err)
	m := risk.Model{Biology: biology, Recruitment: []srr.Draw{{Curve: srr.Constant{Recruits: toy.SteadyRecruits}, Sigma: sigma}}}

	targets := []risk.Target{{Quantity: risk.F, Value: toy.SteadyF}}
	p, err := risk.Project(t.Context(), m, risk.Start(survivors), targets, risk.ProjectOptions{Replicates: 5000})
	require.NoError(t, err)
	require.InEpsilon(t, toy.SteadyRecruits*math.Exp(z95*sigma), p.Years[0].Recruits.P95, 0.05)
}

func TestTheBaseRunIsNoPeel(t *testing.T) {
	base := fishref.NewSeries(2001, []float64{10, 10, 10})
	peel := fishref.NewSeries(2001, []float64{10, 14})
	rho, err := refpoints.MohnsRho(base, []fishref.Series{base, peel})
	require.NoError(t, err)
	require.InDelta(t, 0.4, rho.Mean, 1e-12)
	require.True(t, rho.Notes.Has(fishref.NoteLeftOut))
}

func TestUnconvergedYearsAreLeftOutOfPastReports(t *testing.T) {
	reported := history.SSB.Within(fishref.Range{First: 1995, Last: 2010})
	o := ices.PrecautionaryOptions{Blim: 100, AssessedSSB: reported, Unconverged: new(3), Replicates: 4}
	r, err := ices.Precautionary(t.Context(), assessed, nil, o)
	require.NoError(t, err)
	require.Equal(t, 2007, r.BpaMargin.Ratios.Span().Last)
}

// exactSchaefer has r 0.4 and K 1000, and an index at the end of each year.
func exactSchaefer() production.Data {
	var catch, index []float64
	biomass := 1000.0
	for year := range 22 {
		taken := biomass * (0.18 + 0.15*math.Sin(float64(year)/3))
		biomass += 0.4*biomass*(1-biomass/1000) - taken
		catch = append(catch, taken)
		index = append(index, biomass/50)
	}
	return production.Data{
		Catch:   fishref.NewSeries(1990, catch),
		Indices: []production.Index{{Series: fishref.NewSeries(1990, index), Timing: production.YearEnd}},
	}
}

func TestAnIndexIsFittedAtItsOwnTimeOfYear(t *testing.T) {
	fit, err := production.Fit(t.Context(), exactSchaefer(), production.Options{})
	require.NoError(t, err)
	require.InEpsilon(t, 0.4, fit.R, 1e-4)
	require.InEpsilon(t, 1000, fit.K, 1e-4)
}

func TestANarrowPriorIsUsed(t *testing.T) {
	o := production.StateSpaceOptions{Replicates: 40, BurnIn: 500, Thin: 2}
	o.Priors.R = distuv.Uniform{Min: 0.411, Max: 0.412}
	p, err := production.StateSpace(t.Context(), exactSchaefer(), o)
	require.NoError(t, err)
	require.InDelta(t, 0.4115, p.R.Median, 0.0005)
}

// capped is a user's rule that embeds one of ours, and so inherits its Fresh.
type capped struct{ hcr.ChangeLimit }

func (capped) Advise(*hcr.Situation) (risk.Target, error) {
	return risk.Target{Quantity: risk.Catch, Value: 7}, nil
}

func TestAnEmbeddingRuleKeepsItsOwnMethod(t *testing.T) {
	m, start := noisyModel(t)
	rule := capped{hcr.ChangeLimit{Rule: hcr.ConstantF{F: 0.3}}}
	e, err := hcr.Evaluate(t.Context(), m, start, hcr.Procedure{Rule: rule}, hcr.Options{Years: 2, Replicates: 2})
	require.NoError(t, err)
	require.InDelta(t, 7, e.Advice[1].Median, 1e-9)
}

func TestXSAGoesOnThroughAClosure(t *testing.T) {
	m, start := noisyModel(t)
	closure := []float64{0.3, 0, 0, 0, 0.3, 0.3, 0.3}
	o := hcr.Options{History: slices.Repeat([]float64{0.3}, 15), FixedF: closure, Replicates: 1, KeepRuns: true}
	e, err := hcr.Evaluate(t.Context(), m, start, hcr.Procedure{Rule: hcr.ConstantF{F: 0.3}, Assessment: hcr.XSA{}}, o)
	require.NoError(t, err)

	run := e.Runs[0]
	fit, err := xsa.Fit(run.Data.Stock(), xsa.Options{Baranov: true})
	require.NoError(t, err)
	assessed, err := fit.Stock.History()
	require.NoError(t, err)
	for year := 15; year < 21; year++ {
		require.InEpsilon(t, run.SSB[year], assessed.SSB.Values[year], 0.02, "year %d", year)
	}
}
