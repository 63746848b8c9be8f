package refpoints_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func TestLikeSexesAndHalvedFleetsGiveAScheduleItsEquilibria(t *testing.T) {
	s := toy.Grown(1, 12, 0.2)
	f := toy.AsFishery(s, []perrecruit.SexName{perrecruit.Females, perrecruit.Males}, 0.5, 0.5)
	for name, curve := range map[string]srr.Curve{
		"Beverton-Holt": srr.BevertonHolt{InverseSlope: 0.5, InverseAsymptote: 0.01},
		"Ricker":        srr.Ricker{A: 2, B: 0.01},
		"hockey stick":  srr.HockeyStick{Slope: 1, Breakpoint: 100},
	} {
		t.Run(name, func(t *testing.T) {
			want, err := refpoints.MSY(s, curve)
			require.NoError(t, err)
			got, err := refpoints.FisheryMSY(f, curve)
			require.NoError(t, err)
			require.InEpsilon(t, want.F, got.F, 1e-12)
			require.InEpsilon(t, want.SSB, got.SSB, 1e-12)
			require.InEpsilon(t, want.Yield, got.Yield, 1e-12)
			require.InEpsilon(t, want.Yield/2, got.Fleets[1].Landings, 1e-12)

			wantB0, err := refpoints.B0(s, curve)
			require.NoError(t, err)
			b0, err := refpoints.FisheryB0(f, curve)
			require.NoError(t, err)
			require.InEpsilon(t, wantB0, b0, 1e-12)

			wantCrash, err := refpoints.Fcrash(s, curve)
			require.NoError(t, err)
			crash, err := refpoints.FisheryFcrash(f, curve)
			require.NoError(t, err)
			require.InEpsilon(t, wantCrash, crash, 1e-12)
		})
	}
}

func TestAFixedFleetIsOutOfB0AndOfTheYield(t *testing.T) {
	s := toy.Schedule()
	f := toy.AsFishery(s, []perrecruit.SexName{perrecruit.BothSexes}, 1, 1)
	f.Fleets[1].FixedF = fishref.Defined(0.1)
	curve := srr.BevertonHolt{InverseSlope: 1, InverseAsymptote: 0.01}

	b0, err := refpoints.FisheryB0(f, curve)
	require.NoError(t, err)
	require.InDelta(t, 100*(12.731236-1), b0, 1e-4)

	totalCrash, err := refpoints.Fcrash(s, curve)
	require.NoError(t, err)
	crash, err := refpoints.FisheryFcrash(f, curve)
	require.NoError(t, err)
	require.InDelta(t, totalCrash-0.1, crash, 1e-12)

	// The directed fleet has its share of the schedule's yield at the F of both.
	var bestF, bestYield float64
	for directed := 0.0; directed < crash; directed += 1e-4 {
		e, err := refpoints.EquilibriumAt(s, curve, directed+0.1)
		require.NoError(t, err)
		if yield := e.Yield * directed / e.F; yield > bestYield {
			bestF = directed
			bestYield = yield
		}
	}
	msy, err := refpoints.FisheryMSY(f, curve)
	require.NoError(t, err)
	require.InDelta(t, bestF, msy.F, 1e-4)
	require.InEpsilon(t, bestYield, msy.Yield, 1e-6)

	f.Fleets[1].FixedF = fishref.Defined(2 * totalCrash)
	_, err = refpoints.FisheryMSY(f, curve)
	require.ErrorIs(t, err, fishref.ErrUndefined)
	require.ErrorContains(t, err, "fixed fleets")
}

func openFishery(t *testing.T, parts ...string) (stock.Stock, perrecruit.Fishery, srr.Curve) {
	t.Helper()
	s, err := stock.Open(conformance.Path(t, parts...), stock.ReadOptions{})
	require.NoError(t, err)
	f, notes, err := s.Fishery(stock.FisheryOptions{})
	require.NoError(t, err)
	require.False(t, notes.Has(fishref.NoteApproximate), conformance.NoteText(notes))
	curve, err := stock.CurveOf(s.Reported.Curve)
	require.NoError(t, err)
	return s, f, curve
}

func TestStockSynthesisOwnPoints(t *testing.T) {
	const tolerance = 1e-4 // the reports have six figures
	cases := []struct {
		name string
		// hasOtherF says that the report's F is that on a length which no age reaches in full.
		hasOtherF bool
	}{
		{name: "merlumod-hake"},
		{name: "r4ss-simple-3.24"},
		{name: "r4ss-simple-small", hasOtherF: true},
		{name: "ss3om-adriatic-hake"},
		{name: "ss3om-herring"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			s, f, curve := openFishery(t, "assessments", "ss3", c.name)
			own := s.Reported.Points
			b0, err := refpoints.FisheryB0(f, curve)
			require.NoError(t, err)
			require.InEpsilon(t, own.B0.Or(0), b0, tolerance)

			msy, err := refpoints.FisheryMSY(f, curve)
			require.NoError(t, err)
			require.InEpsilon(t, own.Bmsy.Or(0), msy.SSB, tolerance)
			require.InEpsilon(t, own.MSY.Or(0), msy.Yield, tolerance)
			require.InEpsilon(t, own.SPRmsy.Or(0), msy.SPRRatio, tolerance)

			ownTarget := own.AtSPR[0]
			target, err := refpoints.FisheryAtPercentSPR(f, curve, 100*ownTarget.Fraction)
			require.NoError(t, err)
			require.InEpsilon(t, ownTarget.SSB.Or(0), target.SSB, tolerance)
			require.InEpsilon(t, ownTarget.Catch.Or(0), target.Yield, tolerance)

			scale := 1.0
			if c.hasOtherF {
				scale = ownTarget.F.Or(0) / target.F
			}
			require.InEpsilon(t, ownTarget.F.Or(0), scale*target.F, tolerance)
			require.InEpsilon(t, own.Fmsy.Or(0), scale*msy.F, tolerance)
		})
	}
}

func TestBAMOwnPoints(t *testing.T) {
	const grid = 0.005 // BAM takes the nearest F of a grid
	t.Run("red porgy", func(t *testing.T) {
		_, f, curve := openFishery(t, "assessments", "bam", "redporgy", "bam.rdat")
		msy, err := refpoints.FisheryMSY(f, curve)
		require.NoError(t, err)
		require.InDelta(t, 0.18, msy.F, grid/2)
		f40, err := f.AtPercentSPR(40)
		require.NoError(t, err)
		require.InDelta(t, 0.6, f40.F, grid/2)

		e, err := refpoints.FisheryEquilibriumAt(f, curve, 0.18)
		require.NoError(t, err)
		require.InEpsilon(t, 2883.71, e.SSB, 1e-3)
	})
	t.Run("cobia", func(t *testing.T) {
		s, f, curve := openFishery(t, "assessments", "bam", "cobia-2016", "endyr2016-bam.rdat")
		f40, err := f.AtPercentSPR(40)
		require.NoError(t, err)
		require.InDelta(t, 0.691, f40.F, grid/2)

		// BAM's Fmsy of 2 is the end of its grid. The yield there is BAM's, and still rises.
		_, err = refpoints.FisheryMSY(f, curve)
		require.ErrorIs(t, err, fishref.ErrUndefined)
		e, err := refpoints.FisheryEquilibriumAt(f, curve, 2)
		require.NoError(t, err)
		require.InEpsilon(t, s.Reported.Points.MSY.Or(0), e.Yield, 1e-3)
	})
}
