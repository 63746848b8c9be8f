package hcr_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/xsa"
)

var hockey = srr.HockeyStick{Slope: 1, Breakpoint: 100}

func world(sigma, rho float64) (risk.Model, risk.Start) {
	m := risk.Model{Biology: []perrecruit.Schedule{toy.Grown(1, 10, 0.2)}, Recruitment: []srr.Draw{{Curve: hockey, Sigma: sigma, Rho: rho}}}
	return m, must.Get(risk.EquilibriumStart(m, 0.3))
}

func evaluate(t *testing.T, sigma float64, p hcr.Procedure, o hcr.Options) hcr.Evaluation {
	t.Helper()
	m, start := world(sigma, 0)
	e, err := hcr.Evaluate(t.Context(), m, start, p, o)
	require.NoError(t, err)
	return e
}

func last(e hcr.Evaluation) risk.Year { return e.Years[len(e.Years)-1] }

func TestNoNoiseReachesEquilibrium(t *testing.T) {
	want := must.Get(refpoints.EquilibriumAt(toy.Grown(1, 10, 0.2), hockey, 0.2))
	got := last(evaluate(t, 0, hcr.Procedure{Rule: hcr.ConstantF{F: 0.2}}, hcr.Options{Years: 100, Replicates: 1}))
	require.InEpsilonSlice(t, []float64{want.SSB, want.Catch, 0.2}, []float64{got.SSB.Mean, got.Catch.Mean, got.F.Mean}, 1e-9)

	shifted := last(evaluate(t, 0, hcr.Procedure{Rule: hcr.ConstantF{F: 0.2}},
		hcr.Options{Years: 100, Replicates: 1, Effort: true, RecruitmentShift: hcr.Shift{From: 10, Factor: 0.5}}))
	require.InEpsilon(t, want.SSB/2, shifted.SSB.Mean, 1e-9)
}

func TestCatchIsTakenOrReported(t *testing.T) {
	e := evaluate(t, 0.3, hcr.Procedure{Rule: hcr.ConstantCatch{Catch: 30}}, hcr.Options{Replicates: 5, KeepRuns: true})
	for _, run := range e.Runs {
		require.InEpsilonSlice(t, slices.Repeat([]float64{30}, 30), run.Catch[len(run.Catch)-30:], 1e-9)
	}
	require.Empty(t, e.Notes)
	require.True(t, evaluate(t, 0, hcr.Procedure{Rule: hcr.ConstantCatch{Catch: 3000}}, hcr.Options{Replicates: 1}).Notes.Has(fishref.NoteShortfall))
}

func TestUnboundedRecruitmentIsNoted(t *testing.T) {
	m, start := world(0, 0)
	m.Recruitment[0].Curve = srr.Ricker{A: 1}
	require.True(t, must.Get(hcr.Evaluate(t.Context(), m, start, hcr.Procedure{Rule: hcr.ConstantF{}}, hcr.Options{Replicates: 1})).Notes.Has(fishref.NoteUnbounded))
}

func TestErrorsOfKnownSize(t *testing.T) {
	o := hcr.Options{Replicates: 1, KeepRuns: true, Misreporting: hcr.Misreporting{Share: 0.25}, Implementation: hcr.Noise{Bias: math.Log(1.1)}}
	run := evaluate(t, 0, hcr.Procedure{Rule: hcr.ConstantCatch{Catch: 30}}, o).Runs[0]
	require.InDelta(t, 44, run.Catch[10], 1e-7)
	require.InDelta(t, 33, run.Data.Catch.Values[10], 1e-7)

	o = hcr.Options{Replicates: 1, KeepRuns: true, FixedF: slices.Repeat([]float64{0.3}, 20), StatusQuo: true, Sampling: hcr.Sampling{CatchabilityTrend: 0.02}}
	run = evaluate(t, 0, hcr.Procedure{Rule: hcr.ConstantF{F: 0}}, o).Runs[0]
	require.InDelta(t, run.SSB[0], run.SSB[20], 1e-7, "with no feedback the advice changes nothing")
	require.InDelta(t, math.Exp(0.2), run.Data.Index.Values[20]/run.Data.Index.Values[10], 1e-9)

	biased := hcr.Procedure{Rule: hcr.ConstantF{F: 0.3}, Assessment: &hcr.Shortcut{Error: hcr.Noise{Bias: 0.2}}}
	require.Greater(t, last(evaluate(t, 0, biased, hcr.Options{Replicates: 1})).F.Mean, 0.36)
}

func TestLoopReproducesTheScansFp05(t *testing.T) {
	m, start := world(0.5, 0.3)
	scan := must.Get(risk.Scan(t.Context(), m, risk.ScanOptions{Fcv: 0.212, Fphi: 0.423, Blim: 100, Btrigger: 140, Replicates: 500}))
	e := must.Get(hcr.Evaluate(t.Context(), m, start, hcr.Procedure{Rule: hcr.Ramp{F: scan.F05.Or(0), Upper: 140}}, hcr.Options{
		Years: 100, Window: fishref.Range{First: 50, Last: 99}, Blim: 100, Effort: true, Lags: &hcr.Lags{Data: 1},
		Implementation: hcr.Noise{SD: 0.212 / math.Sqrt(1-0.423*0.423), Rho: 0.423}, Replicates: 500, Seed: 9,
	}))
	r := e.Performance.Risks.Risk1
	require.InDelta(t, 0.05, r.Value, 3*math.Sqrt2*r.SE.Or(0))
	require.Less(t, r.SE.Or(1), 0.005)
}

func TestAutocorrelationLowersTheSafeHarvestRate(t *testing.T) {
	tuned := func(rho float64, goal hcr.Goal) hcr.Tuned {
		m, start := world(0.5, rho)
		return must.Get(hcr.Tune(t.Context(), m, start, func(h float64) hcr.Procedure { return hcr.Procedure{Rule: hcr.HarvestRate{Rate: h}} },
			hcr.TuneOptions{Low: 0.02, High: 0.4, Goal: goal, Evaluation: hcr.Options{Years: 40, Blim: 100, Replicates: 100}}))
	}
	independent, correlated := tuned(0, hcr.LimitRisk1), tuned(0.8, hcr.LimitRisk1)
	require.Less(t, correlated.Parameter, 0.9*independent.Parameter)
	require.InDelta(t, 0.048, independent.Evaluation.Performance.Risks.Risk1.Value, 0.002)
	require.GreaterOrEqual(t, tuned(0, hcr.MaxYield).Evaluation.Performance.MeanYield.Value, independent.Evaluation.Performance.MeanYield.Value)
}

// counter advises one more each time that it is asked.
type counter struct{ calls float64 }

func (c *counter) Advise(*hcr.Situation) (risk.Target, error) {
	c.calls++
	return risk.Target{Quantity: risk.Catch, Value: c.calls}, nil
}

func TestReplicatesNeverShareMemory(t *testing.T) {
	own := &counter{}
	for _, c := range []struct {
		rule hcr.Rule
		want []float64
	}{
		{own, []float64{1, 2, 3, 4, 5}},
		{hcr.MultiYear{Rule: hcr.ChangeLimit{Rule: own}, Years: 2}, []float64{1, 1, 2, 2, 3}},
		{&hcr.HandOver{Rebuilding: hcr.ConstantF{}, LongTerm: own, Target: 1}, []float64{1, 2, 3, 4, 5}},
	} {
		for _, run := range evaluate(t, 0.3, hcr.Procedure{Rule: c.rule}, hcr.Options{Years: 5, Replicates: 8, KeepRuns: true}).Runs {
			require.Equal(t, c.want, run.Advice.Values)
		}
	}
	require.Zero(t, own.calls)
}

func TestSameDrawsForAnyWorkersAndRules(t *testing.T) {
	noise := hcr.Noise{SD: 0.2, Rho: 0.5}
	p := hcr.Procedure{Rule: hcr.ICESRule{Fmsy: 0.3, Btrigger: 140, Blim: 100}, Assessment: &hcr.Shortcut{Error: noise}}
	o := hcr.Options{Replicates: 40, Workers: 1, Blim: 100, Implementation: noise, WeightFactor: noise}
	want := evaluate(t, 0.5, p, o)
	for _, o.Workers = range []int{2, 7} {
		got := evaluate(t, 0.5, p, o)
		require.Equal(t, want.Years, got.Years)
		require.Equal(t, want.Performance, got.Performance)
	}
	m, start := world(0.3, 0)
	both := must.Get(hcr.Compare(t.Context(), m, start, []hcr.Procedure{{Rule: hcr.ConstantF{}}, {Rule: hcr.ConstantF{F: 0.1}}}, hcr.Options{Replicates: 20}))
	require.Equal(t, last(both[0]).Recruits, last(both[1]).Recruits)
	require.InDelta(t, 1, both[0].Performance.Closures.Value, 0)
}

type failing struct{ err error }

func (a failing) Assess(e hcr.Evidence) (hcr.Estimate, error) {
	if e.Truth.Start.Year == 6 {
		return hcr.Estimate{}, a.err
	}
	return e.Truth, nil
}

func TestErrorsCarryReplicateAndYear(t *testing.T) {
	m, start := world(0.3, 0)
	own := errors.New("own")
	for _, p := range []hcr.Procedure{
		{Rule: hcr.ConstantF{F: 0.2}, Assessment: failing{own}},
		{Rule: hcr.RuleFunc(func(s *hcr.Situation) (risk.Target, error) {
			if s.Year == 7 {
				return risk.Target{}, own
			}
			return risk.Target{Quantity: risk.F}, nil
		})},
	} {
		_, err := hcr.Evaluate(t.Context(), m, start, p, hcr.Options{Workers: 7})
		require.ErrorIs(t, err, own)
		require.ErrorContains(t, err, "replicate 0, year 7")
	}
	e := evaluate(t, 0.3, hcr.Procedure{Rule: hcr.ConstantF{F: 0.2}, Assessment: failing{fishref.ErrNotConverged}}, hcr.Options{Replicates: 12})
	require.Equal(t, 12, e.NotConverged)
	require.True(t, e.Notes.Has(fishref.NoteNotConverged))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := hcr.Evaluate(ctx, m, start, hcr.Procedure{Rule: hcr.ConstantF{}}, hcr.Options{})
	require.ErrorIs(t, err, context.Canceled)
}

func TestXSAOnExactDataHitsTheTarget(t *testing.T) {
	p := hcr.Procedure{Rule: hcr.ConstantF{F: 0.2}, Assessment: hcr.XSA{Options: xsa.Options{Baranov: true, NoShrinkage: true}}}
	e := evaluate(t, 0, p, hcr.Options{History: slices.Repeat([]float64{0.3}, 12), Years: 6, Replicates: 1})
	require.Zero(t, e.NotConverged)
	require.InDelta(t, 0.2, last(e).F.Mean, 1e-3)
}

func TestRebuild(t *testing.T) {
	// From nothing but 100 recruits a year, the toy stock's unfished SSB in year t
	// is a geometric sum.
	ssb := func(f float64, years int) (sum float64) {
		for age := 2; age <= years+1; age++ {
			sum += 100 * float64(min(age, 3)) * math.Exp(-(f+0.2)*float64(age-1))
		}
		return sum
	}
	m := risk.Model{Biology: []perrecruit.Schedule{toy.Schedule()}, Recruitment: []srr.Draw{{Curve: srr.Constant{Recruits: 100}}}}
	start := risk.Start{Year: 2000, Numbers: []float64{100, 0, 1e-9}}
	r := must.Get(hcr.Rebuild(t.Context(), m, start, ssb(0, 4)-1, hcr.RebuildOptions{Replicates: 3}))
	require.Equal(t, []fishref.Value{fishref.Defined(4), fishref.Defined(10)}, []fishref.Value{r.Tmin, r.Tmax})
	require.InEpsilon(t, r.Target, ssb(r.F.Or(0), 10), 1e-3)

	slow := must.Get(hcr.Rebuild(t.Context(), m, start, ssb(0, 12)-1, hcr.RebuildOptions{Replicates: 3}))
	require.InDelta(t, 12+slow.GenerationTime, slow.Tmax.Or(0), 1e-9)
	require.False(t, must.Get(hcr.Rebuild(t.Context(), m, start, 2000, hcr.RebuildOptions{Replicates: 3})).Tmin.IsDefined())
}

func BenchmarkEvaluate(b *testing.B) {
	m, start := world(0.5, 0.3)
	p := hcr.Procedure{Rule: hcr.ICESRule{Fmsy: 0.3, Btrigger: 140, Blim: 100}, Assessment: &hcr.Shortcut{Error: hcr.Noise{SD: 0.2}}}
	for _, replicates := range []int{1000, 10_000} {
		b.Run(fmt.Sprint(replicates), func(b *testing.B) {
			for b.Loop() {
				must.Get(hcr.Evaluate(b.Context(), m, start, p, hcr.Options{Years: 50, Blim: 100, Replicates: replicates}))
			}
		})
	}
}
