package srr

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/pspline"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// NSR is the nonparametric curve of Cadigan (2013): log(R/S) is a cubic spline
// in S that never rises, so each F has one equilibrium. Outside the data,
// log(R/S) goes on as a straight line, as in a Ricker curve.
type NSR struct {
	// Low and High are the ends of the observed SSB, over which the knots are
	// evenly spaced.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// Coefficients are those of the B-splines, and never rise.
	Coefficients []float64 `json:"coefficients"`
}

func (c NSR) validate() error {
	if len(c.Coefficients) < 4 || !(c.High > c.Low) || !slices.IsSortedFunc(c.Coefficients, func(a, b float64) int { return cmp.Compare(b, a) }) {
		return check.Invalid("an NSR curve needs High above Low, and four or more coefficients that never rise")
	}
	return cmp.Or(check.Positive("NSR.Low", c.Low), check.Positive("NSR.High", c.High), check.Each("NSR.Coefficients", c.Coefficients, check.Finite))
}

func (c NSR) logSurvival(ssb float64) float64 {
	return pspline.At(c.Coefficients, (ssb-c.Low)/(c.High-c.Low))
}

// Recruitment implements [Curve].
func (c NSR) Recruitment(ssb float64) float64 {
	if !(ssb > 0) || len(c.Coefficients) < 4 || !(c.High > c.Low) {
		return 0
	}
	return ssb * math.Exp(c.logSurvival(ssb))
}

func (c NSR) equilibrium(spr float64) float64 {
	target := -math.Log(spr)
	if c.logSurvival(0) <= target {
		return 0
	}
	// An equilibrium a million times the data comes from a slope that is no
	// more than rounding.
	ssb, ok := solve.FirstRoot(func(s float64) float64 { return c.logSurvival(s) - target }, c.High, 4, 1e6*c.High)
	if !ok {
		return math.Inf(1)
	}
	return ssb
}

// NSROptions are the settings of [FitNSR].
type NSROptions struct {
	// Knots is the number of B-splines, from 5 to 100: 20 by default.
	Knots int `json:"knots"`
	// DF fixes the effective degrees of freedom, above 2. By default the
	// smoothing minimises GCV.
	DF float64 `json:"df,omitempty"`
}

// FitNSR fits the shape-constrained P-spline of Pya and Wood (2015). The fit's
// Parameters are its effective degrees of freedom. At the most smoothing it is
// the Ricker fit.
func FitNSR(d Data, o NSROptions) (Fit[NSR], error) {
	o.Knots = cmp.Or(o.Knots, 20)
	if err := cmp.Or(d.Validate(), check.Between("Knots", o.Knots, 5, 100)); err != nil {
		return Fit[NSR]{}, err
	}
	if o.DF != 0 && !(o.DF > 2 && o.DF < float64(min(o.Knots, d.Len()))) {
		return Fit[NSR]{}, check.Invalid("DF is %g; it must be above 2, and below the numbers of knots and of pairs", o.DF)
	}
	c := NSR{Low: slices.Min(d.SSB), High: slices.Max(d.SSB)}
	x, y := make([]float64, d.Len()), make([]float64, d.Len())
	for i, s := range d.SSB {
		x[i], y[i] = (s-c.Low)/(c.High-c.Low), math.Log(d.Recruits[i]/s)
	}
	spline, ok := pspline.Falling(x, y, o.Knots, o.DF)
	if !ok {
		return Fit[NSR]{}, check.NotConverged("the NSR spline did not converge")
	}
	c.Coefficients = spline.Coefficients
	fit, err := Evaluate(d, "nsr", c, spline.DF)
	return fit.noted(true, fishref.NoteExtrapolation, "outside the observed SSB, the NSR curve's log(R/S) goes on as a straight line").
		noted(c.logSurvival(c.Low)-c.logSurvival(c.High) < 1e-4, fishref.NoteBoundary,
			"the NSR fit is a straight line: recruits per spawner do not fall as SSB rises").
		noted(o.DF != 0 && math.Abs(spline.DF-o.DF) > 0.01, fishref.NoteCapped,
			"the falling shape allows %.2f degrees of freedom, not the %g asked for", spline.DF, o.DF), err
}

// NSRModel is [FitNSR] as a [Model].
type NSRModel NSROptions

// Fit implements [Model].
func (m NSRModel) Fit(d Data) (Fit[Curve], error) { return general(FitNSR(d, NSROptions(m))) }
