package risk

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/srr"
)

// An initialState says where a replicate's lanes begin: at equilibrium, but with SPR
// taken as no less than leastSPR, so that lanes near or past Fcrash begin with a
// stock to lose. If there is no equilibrium they begin with the given recruits.
type initialState struct{ leastSPR, recruits float64 }

// findTypicalRecruits takes the median of the unfished recruits of the draws that have an
// equilibrium, to lend to those that have none.
func (s *simulator) findTypicalRecruits(ctx context.Context) error {
	unfished, err := s.stock.Mean.At(0)
	if err != nil {
		return err
	}
	s.unfishedSPR = unfished.SPR
	all := make([]float64, s.ownDraws())
	err = s.pool.For(ctx, len(all), func(i int) error {
		curve, err := s.stock.Curve(i)
		if err != nil {
			return err
		}
		state, err := initialStateOf(curve, unfished.SPR)
		if err != nil {
			return fmt.Errorf("recruitment draw %d: %w", i, err)
		}
		all[i] = state.recruits
		return nil
	})
	if err != nil {
		return err
	}

	usable := slices.DeleteFunc(slices.Clone(all), lacksEquilibrium)
	switch {
	case len(usable) > 0:
		s.typicalRecruits = stats.Median(usable)
		return nil
	case slices.Max(all) == 0:
		return check.Undefined("the stock cannot replace itself even with no fishing; " +
			"check that recruits, SSB and weights are in matching units")
	}
	return check.Undefined("recruitment has no upper limit, so the stock has no long-term state; " +
		"cap it, or use a hockey stick")
}

func lacksEquilibrium(recruits float64) bool { return recruits == 0 || math.IsInf(recruits, 1) }

// initialState returns where a replicate with a draw begins.
func (s *simulator) initialState(d srr.Draw) (initialState, error) {
	curve, err := dynamics.OwnCurve(d.Curve)
	if err != nil {
		return initialState{}, err
	}
	state, err := initialStateOf(curve, s.unfishedSPR)
	if lacksEquilibrium(state.recruits) {
		state.recruits = s.typicalRecruits
	}
	return state, err
}

// mostAboveCrash caps an initial state's leastSPR, as a multiple of the SPR at
// Fcrash, so that lanes well short of the crash begin at their own equilibrium.
const mostAboveCrash = 1.5

// initialStateOf takes its recruits from the unfished equilibrium. They are zero
// if the unfished stock dies out, and infinite if it grows without limit.
func initialStateOf(curve srr.Curve, unfishedSPR float64) (initialState, error) {
	b0, err := srr.EquilibriumSSB(curve, unfishedSPR)
	if errors.Is(err, fishref.ErrUndefined) {
		return initialState{recruits: math.Inf(1)}, nil
	}
	if err != nil {
		return initialState{}, err
	}
	if !(b0 > 0) {
		return initialState{}, nil
	}

	state := initialState{recruits: b0 / unfishedSPR}
	if slope, err := srr.MaxSurvival(curve); err == nil {
		// The stock crashes at an SPR of 1/slope. The cube root goes a third of the
		// way from there to the unfished SPR, in logs, so it lies between the two
		// however weak the stock.
		unfishedOverCrash := slope * unfishedSPR
		state.leastSPR = min(mostAboveCrash, math.Cbrt(unfishedOverCrash)) / slope
	}
	return state, nil
}
