package srr

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// Ricker is R = A S exp(-B S) (Ricker 1954).
type Ricker struct {
	A float64 `json:"a"`
	B float64 `json:"b"`
}

// Recruitment implements [Curve].
func (c Ricker) Recruitment(ssb float64) float64 {
	if !(ssb > 0) {
		return 0
	}
	return c.A * ssb * math.Exp(-c.B*ssb)
}

func (c Ricker) validate() error {
	return cmp.Or(
		check.Positive("Ricker.A", c.A),
		check.NonNegative("Ricker.B", c.B),
	)
}

func (c Ricker) equilibrium(spr float64) float64 {
	if c.A*spr <= 1 {
		return 0
	}
	return math.Log(c.A*spr) / c.B
}

// RickerFromSteepness returns the curve with unfished recruitment r0 at spr0
// spawners per recruit, and h x r0 recruits at a fifth of the unfished SSB.
func RickerFromSteepness(h, r0, spr0 float64) (Ricker, error) {
	const maxSteepness = 1e3 // a dome allows more than 1

	if err := cmp.Or(
		check.Positive("R0", r0),
		check.Positive("SPR0", spr0),
	); err != nil {
		return Ricker{}, err
	}
	if !(h > proportionalSteepness && h <= maxSteepness) {
		return Ricker{}, check.Invalid("steepness is %g; it must be above 0.2, and at most 1000", h)
	}
	// Steepness is exp(4/5 x B x the unfished SSB) / 5.
	logCompensation := 5.0 / 4 * math.Log(5*h)
	return Ricker{A: math.Exp(logCompensation) / spr0, B: logCompensation / (r0 * spr0)}, nil
}

// FitRicker regresses log(R/S) on S. B is held at zero or more.
func FitRicker(d Data) (Fit[Ricker], error) {
	if err := d.Validate(); err != nil {
		return Fit[Ricker]{}, err
	}
	curve, _ := newSample(d).ricker()
	fit, err := Evaluate(d, "ricker", curve, 2)
	if err != nil {
		return Fit[Ricker]{}, err
	}
	if curve.B == 0 {
		fit.Notes = fit.Notes.With(fishref.NoteBoundary,
			"the Ricker fit is a straight line: recruits per spawner do not fall as SSB rises, "+
				"so the data set no limit to recruitment")
	}
	return fit, nil
}

// ricker returns the least-squares curve and its sum of squares.
func (s sample) ricker() (curve Ricker, rss float64) {
	const leastDecline = 1e-12 // any less is rounding

	// Regress log survival on u = SSB / scale - 1, which has no units.
	var relativeSSB, logSurvival moments
	var products float64
	for _, p := range s.pairs {
		u := p.ssb/s.scale - 1
		relativeSSB.add(p.count, u)
		logSurvival.add(p.count, p.logR-p.logS)
		products += p.count * u * (p.logR - p.logS)
	}
	centredProducts := products - relativeSSB.sum*logSurvival.mean()
	decline := -centredProducts / relativeSSB.rss()
	if !(decline > leastDecline && relativeSSB.rss() > 0) {
		decline = 0
	}

	// A is the survival at no SSB, where u is -1.
	intercept := logSurvival.mean() + decline*(relativeSSB.mean()+1)
	curve = Ricker{A: math.Exp(intercept+s.meanLogR) / s.scale, B: decline / s.scale}
	return curve, max(0, logSurvival.rss()+decline*centredProducts)
}

// rickerFamily has A as its level and B as its shape.
func rickerFamily(d Data) *family {
	// After zero, the grid runs from where recruits per spawner fall by 1% over the
	// data to where they fall by e^30.
	const (
		leastLogFall = 0.01
		mostLogFall  = 30
		points       = 40
	)
	highest := slices.Max(d.SSB)
	grid := append([]float64{0}, solve.Geometric(leastLogFall/highest, mostLogFall/highest, points)...)
	return &family{
		name:  "ricker",
		data:  d,
		grids: [][]float64{grid},
		curve: func(level float64, p shape) Curve { return Ricker{A: level, B: p[0]} },
	}
}

// RickerModel is [FitRicker] as a [Model].
type RickerModel struct{}

// Fit implements [Model].
func (RickerModel) Fit(d Data) (Fit[Curve], error) { return asCurveFit(FitRicker(d)) }
