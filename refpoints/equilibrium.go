package refpoints

import (
	"cmp"
	"errors"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// An Equilibrium is the state to which a constant F leads with no noise. Beyond
// Fcrash all but F is zero.
type Equilibrium struct {
	F        float64 `json:"f"`
	SSB      float64 `json:"ssb"`
	Recruits float64 `json:"recruits"`
	// Yield is Landings or Catch, as the schedule says.
	Yield    float64 `json:"yield"`
	Landings float64 `json:"landings"`
	Catch    float64 `json:"catch"`
	Biomass  float64 `json:"biomass"`
}

// EquilibriumAt solves SSB = SPR(F) x R(SSB). It is undefined if recruitment
// has no limit and F is too low to hold the stock down.
func EquilibriumAt(s perrecruit.Schedule, c srr.Curve, f float64) (Equilibrium, error) {
	p, err := s.At(f)
	if err != nil {
		return Equilibrium{}, err
	}
	return equilibriumOf(p, c)
}

// equilibriumOf raises one recruit's point to the recruits that it sustains.
func equilibriumOf(p perrecruit.Point, c srr.Curve) (Equilibrium, error) {
	f := p.F
	ssb, err := srr.EquilibriumSSB(c, p.SPR)
	if err != nil {
		return Equilibrium{F: f}, err
	}
	if ssb == 0 {
		return Equilibrium{F: f}, nil
	}
	recruits := ssb / p.SPR
	return Equilibrium{
		F:        f,
		SSB:      ssb,
		Recruits: recruits,
		Yield:    recruits * p.YPR,
		Landings: recruits * p.Landings,
		Catch:    recruits * p.Catch,
		Biomass:  recruits * p.BPR,
	}, nil
}

// B0 returns the equilibrium SSB with no fishing.
func B0(s perrecruit.Schedule, c srr.Curve) (float64, error) {
	unfished, err := s.At(0)
	if err != nil {
		return 0, err
	}
	return b0Of(unfished, c)
}

func b0Of(unfished perrecruit.Point, c srr.Curve) (float64, error) {
	e, err := equilibriumOf(unfished, c)
	if err != nil {
		return 0, err
	}
	if e.SSB == 0 {
		return 0, check.Undefined("the stock cannot replace itself even with no fishing")
	}
	return e.SSB, nil
}

// MSY returns the equilibrium with the highest yield: its F is Fmsy and its SSB
// Bmsy. Under a hockey stick that is at Fmax or at Fcrash, whichever is lower.
func MSY(s perrecruit.Schedule, c srr.Curve) (Equilibrium, error) {
	if _, err := B0(s, c); err != nil {
		return Equilibrium{}, err
	}
	highestF, err := endOfYield(Fcrash(s, c))
	if err != nil {
		return Equilibrium{}, err
	}
	fmsy, err := peakOfYield(s.At, c, highestF)
	if err != nil {
		return Equilibrium{}, err
	}
	return EquilibriumAt(s, c, fmsy)
}

// endOfYield returns where the search for MSY ends: at Fcrash if there is one, as
// there is no yield beyond it.
func endOfYield(fcrash float64, err error) (float64, error) {
	switch {
	case errors.Is(err, fishref.ErrUndefined):
		return perrecruit.MaxF, nil
	case err != nil:
		return 0, err
	case fcrash == 0:
		return 0, check.Undefined("the stock only just replaces itself with no fishing")
	}
	return fcrash, nil
}

// The peak of yield is sought at zero and on a geometric grid of so many points,
// whose highest F is so many times its lowest.
const (
	yieldGridPoints = 28
	yieldGridSpan   = 500
)

// peakOfYield returns the F, up to highestF, with the highest equilibrium yield.
func peakOfYield(at func(float64) (perrecruit.Point, error), c srr.Curve, highestF float64) (float64, error) {
	// The minimiser takes no errors, so the first is kept for afterwards.
	var firstErr error
	negativeYield := func(f float64) float64 {
		p, err := at(f)
		if err != nil {
			firstErr = cmp.Or(firstErr, err)
			return 0
		}
		e, err := equilibriumOf(p, c)
		if err != nil {
			firstErr = cmp.Or(firstErr, err)
			return 0
		}
		return -e.Yield
	}
	grid := append([]float64{0}, solve.Geometric(highestF/yieldGridSpan, highestF, yieldGridPoints)...)
	f, least := solve.GridMinimum(negativeYield, grid)
	switch {
	case firstErr != nil:
		return 0, firstErr
	case least == 0:
		return 0, check.Undefined("there is no yield at any F")
	case f == perrecruit.MaxF:
		return 0, check.Undefined("equilibrium yield has no peak: it still rises at F = %g", f)
	}
	return f, nil
}

// TwoThirdsFmsy returns two thirds of Fmsy (Doubleday 1976).
func TwoThirdsFmsy(s perrecruit.Schedule, c srr.Curve) (float64, error) {
	e, err := MSY(s, c)
	if err != nil {
		return 0, err
	}
	return e.F * 2 / 3, nil
}

// Fcrash returns the F beyond which the stock dies out: that whose replacement
// line has the slope of the curve at the origin.
func Fcrash(s perrecruit.Schedule, c srr.Curve) (float64, error) {
	if err := s.Validate(); err != nil {
		return 0, err
	}
	slope, err := srr.MaxSurvival(c)
	if err != nil {
		return 0, err
	}
	return FReplacement(s, slope)
}

// FReplacement returns the F at which a stock that gives so many recruits per
// unit of SSB just replaces itself.
func FReplacement(s perrecruit.Schedule, recruitsPerSSB float64) (float64, error) {
	spr, err := replacementSPR(recruitsPerSSB)
	if err != nil {
		return 0, err
	}
	return perrecruit.FAtSPR(s, spr)
}

func replacementSPR(recruitsPerSSB float64) (float64, error) {
	if err := check.NonNegative("recruits per SSB", recruitsPerSSB); err != nil {
		return 0, err
	}
	if recruitsPerSSB < 1/check.Huge {
		return 0, check.Undefined("with no recruits the stock cannot replace itself")
	}
	return 1 / recruitsPerSSB, nil
}

// Flim returns the F whose equilibrium SSB is Blim: that at which SPR is
// Blim / R(Blim). It serves for any other SSB too.
func Flim(s perrecruit.Schedule, c srr.Curve, blim float64) (float64, error) {
	if err := check.Positive("Blim", blim); err != nil {
		return 0, err
	}
	recruits, err := srr.Predict(c, blim)
	if err != nil {
		return 0, err
	}
	f, err := FReplacement(s, recruits/blim)
	if err != nil {
		return 0, check.In("no F holds the stock at an SSB of "+format.Number(blim), err)
	}
	return f, nil
}

// FractionOfB0 returns the equilibrium whose SSB is a fraction of B0, as 0.2
// gives B20%.
func FractionOfB0(s perrecruit.Schedule, c srr.Curve, fraction float64) (Equilibrium, error) {
	if err := check.Probability("the fraction", fraction); err != nil {
		return Equilibrium{}, err
	}
	b0, err := B0(s, c)
	if err != nil {
		return Equilibrium{}, err
	}
	return atSSB(s, c, fraction*b0)
}

// FractionOfBmsy returns the equilibrium whose SSB is a fraction of Bmsy, as
// 0.3 gives NAFO's Blim and 0.4 Canada's.
func FractionOfBmsy(s perrecruit.Schedule, c srr.Curve, fraction float64) (Equilibrium, error) {
	if err := check.Positive("the fraction", fraction); err != nil {
		return Equilibrium{}, err
	}
	msy, err := MSY(s, c)
	if err != nil {
		return Equilibrium{}, err
	}
	return atSSB(s, c, fraction*msy.SSB)
}

// atSSB holds recruitment at the curve's value, since below a hockey stick's
// break one F has many equilibria.
func atSSB(s perrecruit.Schedule, c srr.Curve, ssb float64) (Equilibrium, error) {
	f, err := Flim(s, c, ssb)
	if err != nil {
		return Equilibrium{}, err
	}
	return EquilibriumAt(s, srr.Constant{Recruits: c.Recruitment(ssb)}, f)
}

// MSYProxy returns the equilibrium at F%SPR under a constant recruitment, such
// as the mean of the last ten years. With percent 40, its F, yield and SSB stand
// in for Fmsy, MSY and Bmsy.
func MSYProxy(s perrecruit.Schedule, percent, recruits float64) (Equilibrium, error) {
	f, err := perrecruit.FPercentSPR(s, percent)
	if err != nil {
		return Equilibrium{}, err
	}
	return EquilibriumAt(s, srr.Constant{Recruits: recruits}, f)
}
