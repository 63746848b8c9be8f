package srr

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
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

// RickerFromSteepness returns the curve with unfished recruitment r0 at spr0
// spawners per recruit, and h x r0 recruits at a fifth of the unfished SSB.
func RickerFromSteepness(h, r0, spr0 float64) (Ricker, error) {
	if err := cmp.Or(check.Positive("R0", r0), check.Positive("SPR0", spr0)); err != nil {
		return Ricker{}, err
	}
	if !(h > 0.2 && h <= 1e3) {
		return Ricker{}, check.Invalid("steepness is %g; it must be above 0.2, and at most 1000", h)
	}
	compensation := 1.25 * math.Log(5*h)
	return Ricker{math.Exp(compensation) / spr0, compensation / (r0 * spr0)}, nil
}

// FitRicker regresses log(R/S) on S. B is held at zero or more.
func FitRicker(d Data) (Fit[Ricker], error) {
	if err := d.Validate(); err != nil {
		return Fit[Ricker]{}, err
	}
	c, _ := newSample(d).ricker()
	fit, err := Evaluate(d, "ricker", c, 2)
	return fit.noted(c.B == 0, fishref.NoteBoundary,
		"the Ricker fit is a straight line: recruits per spawner do not fall as SSB rises, so the data set no limit to recruitment"), err
}

func (s sample) ricker() (c Ricker, rss float64) {
	var size, rate moments
	var product float64
	for _, p := range s.pairs {
		u := p.ssb/s.scale - 1
		size.add(p.count, u)
		rate.add(p.count, p.y-p.x)
		product += p.count * u * (p.y - p.x)
	}
	covariance := product - size.sum*rate.mean()
	b := -covariance / size.rss()
	if !(b > 1e-12 && size.rss() > 0) {
		b = 0
	}
	a := math.Exp(rate.mean()+b*(size.mean()+1)+s.meanLogR) / s.scale
	return Ricker{a, b / s.scale}, max(0, rate.rss()+b*covariance)
}

// RickerModel is [FitRicker] as a [Model].
type RickerModel struct{}

// Fit implements [Model].
func (RickerModel) Fit(d Data) (Fit[Curve], error) { return general(FitRicker(d)) }
