package perrecruit

import (
	"cmp"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// MaxF is the highest F at which the library looks for a reference point.
// What lies beyond it is reported as undefined.
const MaxF = 10.0

// The search for a root looks at a first F, and then at multiples of it until
// the sign changes.
const (
	// A slope can cross its target more than once, so these steps are short.
	fineFirstF = 0.05
	fineFactor = 1.5
	// SPR only falls as F rises, so long steps miss nothing.
	coarseFirstF = 0.25
	coarseFactor = 2
)

// Fmax is sought on a geometric grid of so many points, from this F to MaxF.
const (
	fmaxGridPoints = 40
	lowestFmax     = 1e-4
)

// A response gives the point at any F. Schedules and fisheries share its searches.
type response func(f float64) Point

// tenth is the fraction of the slope at the origin that defines F0.1.
const tenth = 0.1

// F01 returns F0.1, which is [Fx] at a tenth (Gulland and Boerema 1973).
func F01(s Schedule) (float64, error) { return Fx(s, tenth) }

// Fx returns the lowest F at which the slope of yield per recruit has fallen to
// a fraction of its slope at the origin.
func Fx(s Schedule, fraction float64) (float64, error) {
	if err := cmp.Or(s.Validate(), check.Probability("the fraction", fraction)); err != nil {
		return 0, err
	}
	return response(s.at).fx(fraction)
}

func (at response) fx(fraction float64) (float64, error) {
	slopeAtOrigin := at.yieldSlope(0)
	if !(slopeAtOrigin > 0) {
		return 0, check.Undefined("there is no yield at any F")
	}
	target := fraction * slopeAtOrigin
	excess := func(f float64) float64 { return at.yieldSlope(f) - target }
	f, ok := solve.FirstRoot(excess, fineFirstF, fineFactor, MaxF)
	if !ok {
		return 0, check.Undefined("the slope of yield per recruit stays above %g of its start up to F = %g",
			fraction, MaxF)
	}
	return f, nil
}

// yieldSlope returns the slope of yield per recruit by a second-order forward
// difference, which needs no F below zero.
func (at response) yieldSlope(f float64) float64 {
	// A longer step adds error from curvature, and a shorter one from rounding.
	const step = 2e-6
	here := at(f).YPR
	oneStepOn := at(f + step).YPR
	twoStepsOn := at(f + 2*step).YPR
	return (4*oneStepOn - 3*here - twoStepsOn) / (2 * step)
}

// Fmax returns the F of the highest yield per recruit. It is undefined if yield
// is highest at [MaxF].
func Fmax(s Schedule) (float64, error) {
	if err := s.Validate(); err != nil {
		return 0, err
	}
	return response(s.at).fmax()
}

func (at response) fmax() (float64, error) {
	negativeYield := func(f float64) float64 { return -at(f).YPR }
	f, least := solve.GridMinimum(negativeYield, solve.Geometric(lowestFmax, MaxF, fmaxGridPoints))
	switch {
	case least == 0:
		return 0, check.Undefined("there is no yield at any F")
	case f == MaxF:
		return 0, check.Undefined("yield per recruit has no peak: it still rises at F = %g", MaxF)
	case f == lowestFmax:
		return 0, check.Undefined("yield per recruit has no peak above F = %g", f)
	}
	return f, nil
}

// FPercentSPR returns the F that leaves a percentage of the unfished spawners
// per recruit: 40 gives F40%.
func FPercentSPR(s Schedule, percent float64) (float64, error) {
	if err := checkPercent(percent); err != nil {
		return 0, err
	}
	unfished, err := s.unfished()
	if err != nil {
		return 0, err
	}
	return FAtSPR(s, unfished.SPR*(percent/100))
}

func checkPercent(percent float64) error {
	if !(percent >= 1 && percent <= 100) {
		return check.Invalid("percent is %g; it must be from 1 to 100, such as 40 for F40%%", percent)
	}
	return nil
}

// FAtSPR returns the F at which spawning biomass per recruit is spr.
func FAtSPR(s Schedule, spr float64) (float64, error) {
	unfished, err := s.unfished()
	if err != nil {
		return 0, err
	}
	return response(s.at).fAtSPR(spr, unfished.SPR, "no fishing")
}

// fAtSPR takes the SPR at an F of zero, and words for what fishing there is then.
func (at response) fAtSPR(spr, highest float64, leastFishing string) (float64, error) {
	if err := check.Positive("SPR", spr); err != nil {
		return 0, err
	}
	if edge.On(spr, highest) {
		return 0, nil
	}
	if spr > highest {
		return 0, check.Undefined("it needs %.4g of SSB per recruit, and even with %s there is only %.4g",
			spr, leastFishing, highest)
	}
	excess := func(f float64) float64 { return at(f).SPR - spr }
	f, ok := solve.FirstRoot(excess, coarseFirstF, coarseFactor, MaxF)
	if !ok {
		return 0, check.Undefined("fishing is too light on spawners to bring SSB per recruit down to %.4g: "+
			"it is still %.4g at F = %g", spr, at(MaxF).SPR, MaxF)
	}
	return f, nil
}
