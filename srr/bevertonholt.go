package srr

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// BevertonHolt is R = S / (InverseSlope + InverseAsymptote x S) (Beverton and
// Holt 1957). This form holds both of the curve's limits: constant recruitment
// where InverseSlope is zero, and a straight line where InverseAsymptote is.
// The BevertonHoltFrom functions take the usual forms.
type BevertonHolt struct {
	InverseSlope     float64 `json:"inverse_slope"`
	InverseAsymptote float64 `json:"inverse_asymptote"`
}

// BevertonHoltFromSlope returns R = aS / (1 + bS).
func BevertonHoltFromSlope(a, b float64) (BevertonHolt, error) {
	if err := cmp.Or(
		check.Positive("a", a),
		check.NonNegative("b", b),
	); err != nil {
		return BevertonHolt{}, err
	}
	return BevertonHolt{InverseSlope: 1 / a, InverseAsymptote: b / a}, nil
}

// BevertonHoltFromAsymptote returns R = asymptote x S / (halfSSB + S).
func BevertonHoltFromAsymptote(asymptote, halfSSB float64) (BevertonHolt, error) {
	if err := cmp.Or(
		check.Positive("the asymptote", asymptote),
		check.NonNegative("the half-saturation SSB", halfSSB),
	); err != nil {
		return BevertonHolt{}, err
	}
	return BevertonHolt{InverseSlope: halfSSB / asymptote, InverseAsymptote: 1 / asymptote}, nil
}

// BevertonHoltFromSteepness returns the curve with unfished recruitment r0 at
// spr0 spawners per recruit, and h x r0 recruits at a fifth of the unfished SSB
// (Mace and Doonan 1988).
func BevertonHoltFromSteepness(h, r0, spr0 float64) (BevertonHolt, error) {
	if err := cmp.Or(
		check.Positive("R0", r0),
		check.Positive("SPR0", spr0),
	); err != nil {
		return BevertonHolt{}, err
	}
	if !(h > proportionalSteepness && h <= 1) {
		return BevertonHolt{}, check.Invalid("steepness is %g; it must be above 0.2 and at most 1", h)
	}
	return bevertonHoltOfSteepness(h, r0, spr0), nil
}

func bevertonHoltOfSteepness(h, r0, spr0 float64) BevertonHolt {
	return BevertonHolt{
		InverseSlope:     spr0 * (1 - h) / (4 * h),
		InverseAsymptote: (5*h - 1) / (4 * h * r0),
	}
}

// Recruitment implements [Curve].
func (c BevertonHolt) Recruitment(ssb float64) float64 {
	if !(ssb > 0) || c == (BevertonHolt{}) {
		return 0
	}
	return 1 / (c.InverseSlope/ssb + c.InverseAsymptote)
}

// Asymptote returns the recruitment that the curve approaches.
func (c BevertonHolt) Asymptote() fishref.Value { return c.timesAsymptote(1) }

// HalfSSB returns the SSB that gives half of the asymptote.
func (c BevertonHolt) HalfSSB() fishref.Value { return c.timesAsymptote(c.InverseSlope) }

func (c BevertonHolt) timesAsymptote(x float64) fishref.Value {
	if c.InverseAsymptote == 0 {
		return fishref.Undefined("the curve is a straight line")
	}
	return fishref.Defined(x / c.InverseAsymptote)
}

func (c BevertonHolt) validate() error {
	return cmp.Or(
		check.NonNegative("BevertonHolt.InverseSlope", c.InverseSlope),
		check.NonNegative("BevertonHolt.InverseAsymptote", c.InverseAsymptote),
		check.Positive("the sum of the Beverton-Holt parameters", c.InverseSlope+c.InverseAsymptote),
	)
}

func (c BevertonHolt) equilibrium(spr float64) float64 {
	if spr <= c.InverseSlope {
		return 0
	}
	return (spr - c.InverseSlope) / c.InverseAsymptote
}

// FitBevertonHolt profiles the likelihood over the curve's shape, from a
// straight line to a constant, both included.
func FitBevertonHolt(d Data) (Fit[BevertonHolt], error) {
	if err := d.Validate(); err != nil {
		return Fit[BevertonHolt]{}, err
	}
	s := newSample(d)
	curve, _ := s.bevertonHolt(newBevertonHoltGrid(s), nil)
	fit, err := Evaluate(d, "bevholt", curve, 2)
	if err != nil {
		return Fit[BevertonHolt]{}, err
	}
	if curve.InverseSlope == 0 {
		fit.Notes = fit.Notes.With(fishref.NoteBoundary,
			"the Beverton-Holt fit is constant recruitment: the data show no fall at low SSB, "+
				"so its slope at the origin is unknown")
	}
	if curve.InverseAsymptote == 0 {
		fit.Notes = fit.Notes.With(fishref.NoteBoundary,
			"the Beverton-Holt fit is a straight line: the data set no limit to recruitment")
	}
	return fit, nil
}

// bevertonHoltOfShape returns R = level x u / (1 - t + tu), where u is SSB over the
// scale. The shape t runs from 0, a straight line, to 1, a constant.
func bevertonHoltOfShape(level, t, scale float64) BevertonHolt {
	return BevertonHolt{InverseSlope: (1 - t) * scale / level, InverseAsymptote: t / level}
}

// A bevertonHoltGrid holds shapes t, and log(1 - t + tu) at each pair, which all
// resamples share.
type bevertonHoltGrid struct {
	shapes          []float64
	logDenominators [][]float64 // by shape, then by place in the Data
}

func newBevertonHoltGrid(s sample) *bevertonHoltGrid {
	// The logit of t is minus the centred log of the half-saturation SSB. The grid
	// takes that SSB past the data by e^4 either way, where the curve is within 2% of
	// a limit, in steps of at most 0.6 in the log.
	const margin, step = 4, 0.6
	low := -s.pairs[len(s.pairs)-1].logS - margin
	high := -s.pairs[0].logS + margin

	g := &bevertonHoltGrid{shapes: []float64{0}}
	for _, logit := range solve.Linear(low, high, 2+int((high-low)/step)) {
		g.shapes = append(g.shapes, 1/(1+math.Exp(-logit)))
	}
	g.shapes = append(g.shapes, 1)

	for _, t := range g.shapes {
		logs := make([]float64, len(s.pairs))
		for _, p := range s.pairs {
			logs[p.index] = math.Log(1 - t + t*p.ssb/s.scale)
		}
		g.logDenominators = append(g.logDenominators, logs)
	}
	return g
}

// bevertonHolt returns the least-squares curve and its sum of squares. It uses
// buffer, if it is large enough, for the profile.
func (s sample) bevertonHolt(g *bevertonHoltGrid, buffer []float64) (curve BevertonHolt, rss float64) {
	// Profile the sum of squares over the grid, whose logarithms are known.
	profile := buffer[:0]
	for _, logs := range g.logDenominators {
		var m moments
		for i := range s.pairs {
			p := &s.pairs[i]
			m.add(p.count, p.logR-p.logS+logs[p.index])
		}
		profile = append(profile, m.rss())
	}

	// Refine the shape. The log of the level is then the mean residual.
	residuals := func(t float64) moments {
		var m moments
		for i := range s.pairs {
			p := &s.pairs[i]
			m.add(p.count, p.logR-p.logS+math.Log(1-t+t*p.ssb/s.scale))
		}
		return m
	}
	t, rss := solve.RefineGrid(func(t float64) float64 { return residuals(t).rss() }, g.shapes, profile)
	level := math.Exp(residuals(t).mean() + s.meanLogR)
	return bevertonHoltOfShape(level, t, s.scale), rss
}

// bevertonHoltFamily has the level and shape of [bevertonHoltOfShape].
func bevertonHoltFamily(d Data) *family {
	s := newSample(d)
	return &family{
		name:  "bevholt",
		data:  d,
		grids: [][]float64{newBevertonHoltGrid(s).shapes},
		curve: func(level float64, p shape) Curve { return bevertonHoltOfShape(level, p[0], s.scale) },
	}
}

// BevertonHoltModel is [FitBevertonHolt] as a [Model].
type BevertonHoltModel struct{}

// Fit implements [Model].
func (BevertonHoltModel) Fit(d Data) (Fit[Curve], error) { return asCurveFit(FitBevertonHolt(d)) }
