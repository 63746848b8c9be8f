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

// F01 returns F0.1, which is [Fx] at a tenth (Gulland and Boerema 1973).
func F01(s Schedule) (float64, error) { return Fx(s, 0.1) }

// Fx returns the lowest F at which the slope of yield per recruit has fallen to
// a fraction of its slope at the origin.
func Fx(s Schedule, fraction float64) (float64, error) {
	if err := cmp.Or(s.Validate(), check.Probability("the fraction", fraction)); err != nil {
		return 0, err
	}
	return slopeFalls(func(f float64) float64 { return s.at(f).YPR }, fraction)
}

func slopeFalls(ypr func(float64) float64, fraction float64) (float64, error) {
	slope := func(f float64) float64 {
		const h = 2e-6
		return (4*ypr(f+h) - 3*ypr(f) - ypr(f+2*h)) / (2 * h)
	}
	target := fraction * slope(0)
	if !(slope(0) > 0) {
		return 0, check.Undefined("there is no yield at any F")
	}
	f, ok := solve.FirstRoot(func(f float64) float64 { return slope(f) - target }, 0.05, 1.5, MaxF)
	if !ok {
		return 0, check.Undefined("the slope of yield per recruit stays above %g of its start up to F = %g", fraction, MaxF)
	}
	return f, nil
}

// Fmax returns the F of the highest yield per recruit. It is undefined if yield
// is highest at [MaxF].
func Fmax(s Schedule) (float64, error) {
	if err := s.Validate(); err != nil {
		return 0, err
	}
	f, loss := solve.GridMinimum(func(f float64) float64 { return -s.at(f).YPR }, solve.Geometric(1e-4, MaxF, 40))
	switch {
	case loss == 0:
		return 0, check.Undefined("there is no yield at any F")
	case f == MaxF:
		return 0, check.Undefined("yield per recruit has no peak: it still rises at F = %g", MaxF)
	case f == 1e-4:
		return 0, check.Undefined("yield per recruit has no peak above F = %g", f)
	}
	return f, nil
}

// FPercentSPR returns the F that leaves a percentage of the unfished spawners
// per recruit: 40 gives F40%.
func FPercentSPR(s Schedule, percent float64) (float64, error) {
	if !(percent >= 1 && percent <= 100) {
		return 0, check.Invalid("percent is %g; it must be from 1 to 100, such as 40 for F40%%", percent)
	}
	unfished, err := s.unfished()
	if err != nil {
		return 0, err
	}
	return FAtSPR(s, unfished.SPR*(percent/100))
}

// FAtSPR returns the F at which spawning biomass per recruit is spr.
func FAtSPR(s Schedule, spr float64) (float64, error) {
	unfished, err := s.unfished()
	if err = cmp.Or(err, check.Positive("SPR", spr)); err != nil {
		return 0, err
	}
	if edge.On(spr, unfished.SPR) {
		return 0, nil
	}
	if spr > unfished.SPR {
		return 0, check.Undefined("it needs %.4g of SSB per recruit, and even with no fishing there is only %.4g", spr, unfished.SPR)
	}
	f, ok := solve.FirstRoot(func(f float64) float64 { return s.at(f).SPR - spr }, 0.25, 2, MaxF)
	if !ok {
		return 0, check.Undefined("fishing is too light on spawners to bring SSB per recruit down to %.4g: it is still %.4g at F = %g",
			spr, s.at(MaxF).SPR, MaxF)
	}
	return f, nil
}
