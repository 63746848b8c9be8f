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
	if err := cmp.Or(check.Positive("a", a), check.NonNegative("b", b)); err != nil {
		return BevertonHolt{}, err
	}
	return BevertonHolt{1 / a, b / a}, nil
}

// BevertonHoltFromAsymptote returns R = asymptote x S / (halfSSB + S).
func BevertonHoltFromAsymptote(asymptote, halfSSB float64) (BevertonHolt, error) {
	if err := cmp.Or(check.Positive("the asymptote", asymptote), check.NonNegative("the half-saturation SSB", halfSSB)); err != nil {
		return BevertonHolt{}, err
	}
	return BevertonHolt{halfSSB / asymptote, 1 / asymptote}, nil
}

// BevertonHoltFromSteepness returns the curve with unfished recruitment r0 at
// spr0 spawners per recruit, and h x r0 recruits at a fifth of the unfished SSB
// (Mace and Doonan 1988).
func BevertonHoltFromSteepness(h, r0, spr0 float64) (BevertonHolt, error) {
	if err := cmp.Or(check.Positive("R0", r0), check.Positive("SPR0", spr0)); err != nil {
		return BevertonHolt{}, err
	}
	if !(h > 0.2 && h <= 1) {
		return BevertonHolt{}, check.Invalid("steepness is %g; it must be above 0.2 and at most 1", h)
	}
	return BevertonHolt{spr0 * (1 - h) / (4 * h), (5*h - 1) / (4 * h * r0)}, nil
}

// Recruitment implements [Curve].
func (c BevertonHolt) Recruitment(ssb float64) float64 {
	if !(ssb > 0) || c == (BevertonHolt{}) {
		return 0
	}
	return 1 / (c.InverseSlope/ssb + c.InverseAsymptote)
}

// Asymptote returns the recruitment that the curve approaches.
func (c BevertonHolt) Asymptote() fishref.Value { return c.overCrowding(1) }

// HalfSSB returns the SSB that gives half of the asymptote.
func (c BevertonHolt) HalfSSB() fishref.Value { return c.overCrowding(c.InverseSlope) }

func (c BevertonHolt) overCrowding(x float64) fishref.Value {
	if c.InverseAsymptote == 0 {
		return fishref.Undefined("the curve is a straight line")
	}
	return fishref.Defined(x / c.InverseAsymptote)
}

// FitBevertonHolt profiles the likelihood over the curve's shape, from a
// straight line to a constant, both included.
func FitBevertonHolt(d Data) (Fit[BevertonHolt], error) {
	if err := d.Validate(); err != nil {
		return Fit[BevertonHolt]{}, err
	}
	s := newSample(d)
	c, _ := s.bevertonHolt(s.bevertonHoltGrid(), nil)
	fit, err := Evaluate(d, "bevholt", c, 2)
	return fit.noted(c.InverseSlope == 0, fishref.NoteBoundary,
		"the Beverton-Holt fit is constant recruitment: the data show no fall at low SSB, so its slope at the origin is unknown").
		noted(c.InverseAsymptote == 0, fishref.NoteBoundary,
			"the Beverton-Holt fit is a straight line: the data set no limit to recruitment"), err
}

// A shapeGrid holds shapes t of R ~ S / (1 - t + tS/scale), and that
// denominator's log at each pair, which all resamples share.
type shapeGrid struct {
	shapes []float64
	logs   [][]float64 // by shape, then by place in the Data
}

func (s sample) bevertonHoltGrid() *shapeGrid {
	low, high := -s.pairs[len(s.pairs)-1].x-4, -s.pairs[0].x+4
	g := &shapeGrid{shapes: []float64{0}}
	for _, z := range solve.Linear(low, high, 2+int((high-low)/0.6)) {
		g.shapes = append(g.shapes, 1/(1+math.Exp(-z)))
	}
	g.shapes = append(g.shapes, 1)
	for _, t := range g.shapes {
		logs := make([]float64, len(s.pairs))
		for _, p := range s.pairs {
			logs[p.index] = math.Log(1 - t + t*p.ssb/s.scale)
		}
		g.logs = append(g.logs, logs)
	}
	return g
}

// bevertonHolt uses buffer, if it is large enough, for the profile.
func (s sample) bevertonHolt(g *shapeGrid, buffer []float64) (c BevertonHolt, rss float64) {
	at := func(t float64) (m moments) {
		for _, p := range s.pairs {
			m.add(p.count, p.y-p.x+math.Log(1-t+t*p.ssb/s.scale))
		}
		return m
	}
	profile := buffer[:0]
	for _, logs := range g.logs {
		var m moments
		for _, p := range s.pairs {
			m.add(p.count, p.y-p.x+logs[p.index])
		}
		profile = append(profile, m.rss())
	}
	t, rss := solve.RefineGrid(func(t float64) float64 { return at(t).rss() }, g.shapes, profile)
	level := math.Exp(at(t).mean() + s.meanLogR)
	return BevertonHolt{(1 - t) * s.scale / level, t / level}, rss
}

// BevertonHoltModel is [FitBevertonHolt] as a [Model].
type BevertonHoltModel struct{}

// Fit implements [Model].
func (BevertonHoltModel) Fit(d Data) (Fit[Curve], error) { return general(FitBevertonHolt(d)) }
