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
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func TestNoNoiseReachesEquilibrium(t *testing.T) {
	want, err := refpoints.EquilibriumAt(toy.Grown(1, 10, 0.2), hockey, 0.2)
	require.NoError(t, err)

	t.Run("at the advised F", func(t *testing.T) {
		got := lastYear(evaluate(t, 0, constantF(0.2), hcr.Options{Years: 100, Replicates: 1}))
		require.InEpsilon(t, want.SSB, got.SSB.Mean, 1e-9)
		require.InEpsilon(t, want.Catch, got.Catch.Mean, 1e-9)
		require.InEpsilon(t, 0.2, got.F.Mean, 1e-9)
	})
	t.Run("with recruitment halved", func(t *testing.T) {
		got := lastYear(evaluate(t, 0, constantF(0.2), hcr.Options{
			Years:            100,
			Replicates:       1,
			Effort:           true,
			RecruitmentShift: hcr.Shift{From: 10, Factor: 0.5},
		}))
		require.InEpsilon(t, want.SSB/2, got.SSB.Mean, 1e-9)
	})
}

func TestCatchIsTakenOrReported(t *testing.T) {
	t.Run("a catch that the stock can give", func(t *testing.T) {
		const years = 30
		e := evaluate(t, 0.3, constantCatch(30), hcr.Options{Replicates: 5, KeepRuns: true})
		for _, run := range e.Runs {
			managed := run.Catch[len(run.Catch)-years:]
			require.InEpsilonSlice(t, slices.Repeat([]float64{30}, years), managed, 1e-9)
		}
		require.Empty(t, e.Notes)
	})
	t.Run("one that it cannot", func(t *testing.T) {
		e := evaluate(t, 0, constantCatch(3000), hcr.Options{Replicates: 1})
		require.True(t, e.Notes.Has(fishref.NoteShortfall))
	})
}

func TestUnboundedRecruitmentIsNoted(t *testing.T) {
	m, start := world(t, 0, 0)
	m.Recruitment[0].Curve = srr.Ricker{A: 1}
	e, err := hcr.Evaluate(t.Context(), m, start, constantF(0), hcr.Options{Replicates: 1})
	require.NoError(t, err)
	require.True(t, e.Notes.Has(fishref.NoteUnbounded))
}

func TestErrorsOfKnownSize(t *testing.T) {
	t.Run("overshoot and misreporting", func(t *testing.T) {
		run := onlyRun(t, constantCatch(30), hcr.Options{
			Implementation: hcr.Noise{Bias: math.Log(1.1)},
			Misreporting:   hcr.Misreporting{Share: 0.25},
		})
		require.InDelta(t, 44, run.Catch[10], 1e-7)
		require.InDelta(t, 33, run.Data.Catch.Values[10], 1e-7)
	})
	t.Run("a trend in catchability", func(t *testing.T) {
		run := onlyRun(t, constantF(0), hcr.Options{
			FixedF:    slices.Repeat([]float64{0.3}, 20),
			StatusQuo: true,
			Sampling:  hcr.Sampling{CatchabilityTrend: 0.02},
		})
		require.InDelta(t, run.SSB[0], run.SSB[20], 1e-7, "with no feedback the advice changes nothing")
		index := run.Data.Index.Values
		require.InDelta(t, math.Exp(0.2), index[20]/index[10], 1e-9)
	})
	t.Run("a biased assessment", func(t *testing.T) {
		p := constantF(0.3)
		p.Assessment = &hcr.Shortcut{Error: hcr.Noise{Bias: 0.2}}
		e := evaluate(t, 0, p, hcr.Options{Replicates: 1})
		require.Greater(t, lastYear(e).F.Mean, 0.36)
	})
}

func TestLoopReproducesTheScansFp05(t *testing.T) {
	const (
		fcv      = 0.212
		fphi     = 0.423
		blim     = 100
		btrigger = 140
	)
	m, start := world(t, 0.5, 0.3)
	scan, err := risk.Scan(t.Context(), m, risk.ScanOptions{
		Fcv:        fcv,
		Fphi:       fphi,
		Blim:       blim,
		Btrigger:   btrigger,
		Replicates: 500,
	})
	require.NoError(t, err)

	// The scan's Fcv is the spread of innovations, where a Noise has the marginal one.
	p := hcr.Procedure{Rule: hcr.Ramp{F: scan.F05.Or(0), Upper: btrigger}}
	e, err := hcr.Evaluate(t.Context(), m, start, p, hcr.Options{
		Years:          100,
		Window:         fishref.Range{First: 50, Last: 99},
		Blim:           blim,
		Effort:         true,
		Lags:           &hcr.Lags{Data: 1},
		Implementation: hcr.Noise{SD: fcv / math.Sqrt(1-fphi*fphi), Rho: fphi},
		Replicates:     500,
		Seed:           9,
	})
	require.NoError(t, err)

	// Both are estimates, so their difference has twice the variance.
	risk1 := e.Performance.Risks.Risk1
	require.InDelta(t, 0.05, risk1.Value, 3*math.Sqrt2*risk1.SE.Or(0))
	require.Less(t, risk1.SE.Or(1), 0.005)
}

// failingInYear6 returns the truth, except for the state of year 6.
func failingInYear6(err error) hcr.Assessment {
	return assessFunc(func(e hcr.Evidence) (hcr.Estimate, error) {
		if e.Truth.Start.Year == 6 {
			return hcr.Estimate{}, err
		}
		return e.Truth, nil
	})
}

func TestErrorsCarryReplicateAndYear(t *testing.T) {
	own := errors.New("own")
	failingRule := hcr.RuleFunc(func(s *hcr.Situation) (risk.Target, error) {
		if s.Year == 7 {
			return risk.Target{}, own
		}
		return risk.Target{Quantity: risk.F}, nil
	})
	for _, p := range []hcr.Procedure{
		{Name: "of the assessment", Rule: hcr.ConstantF{F: 0.2}, Assessment: failingInYear6(own)},
		{Name: "of the rule", Rule: failingRule},
	} {
		t.Run(p.Name, func(t *testing.T) {
			m, start := world(t, 0.3, 0)
			_, err := hcr.Evaluate(t.Context(), m, start, p, hcr.Options{Workers: 7})
			require.ErrorIs(t, err, own)
			require.ErrorContains(t, err, "replicate 0, year 7")
		})
	}
}

func TestAssessmentsThatDoNotConvergeAreCounted(t *testing.T) {
	p := constantF(0.2)
	p.Assessment = failingInYear6(fishref.ErrNotConverged)
	e := evaluate(t, 0.3, p, hcr.Options{Replicates: 12})
	require.Equal(t, 12, e.NotConverged)
	require.True(t, e.Notes.Has(fishref.NoteNotConverged))
}

func TestCancellationStopsAnEvaluation(t *testing.T) {
	m, start := world(t, 0.3, 0)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := hcr.Evaluate(ctx, m, start, constantF(0), hcr.Options{})
	require.ErrorIs(t, err, context.Canceled)
}

func BenchmarkEvaluate(b *testing.B) {
	m, start := world(b, 0.5, 0.3)
	p := hcr.Procedure{
		Rule:       hcr.ICESRule{Fmsy: 0.3, Btrigger: 140, Blim: 100},
		Assessment: &hcr.Shortcut{Error: hcr.Noise{SD: 0.2}},
	}
	for _, replicates := range []int{1000, 10_000} {
		b.Run(fmt.Sprint(replicates), func(b *testing.B) {
			o := hcr.Options{Years: 50, Blim: 100, Replicates: replicates}
			for b.Loop() {
				_, err := hcr.Evaluate(b.Context(), m, start, p, o)
				require.NoError(b, err)
			}
		})
	}
}
