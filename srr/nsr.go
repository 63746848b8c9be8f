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

// minCoefficients is the fewest B-splines that make a cubic spline.
const minCoefficients = 4

func (c NSR) validate() error {
	neverRise := slices.IsSortedFunc(c.Coefficients, func(a, b float64) int { return cmp.Compare(b, a) })
	if len(c.Coefficients) < minCoefficients || !(c.High > c.Low) || !neverRise {
		return check.Invalid("an NSR curve needs High above Low, and four or more coefficients that never rise")
	}
	return cmp.Or(
		check.Positive("NSR.Low", c.Low),
		check.Positive("NSR.High", c.High),
		check.Each("NSR.Coefficients", c.Coefficients, check.Finite),
	)
}

// position returns an SSB on the spline's scale, where the data run from 0 to 1.
func (c NSR) position(ssb float64) float64 { return (ssb - c.Low) / (c.High - c.Low) }

// logSurvival returns log(R/S).
func (c NSR) logSurvival(ssb float64) float64 {
	return pspline.At(c.Coefficients, c.position(ssb))
}

// Recruitment implements [Curve].
func (c NSR) Recruitment(ssb float64) float64 {
	if !(ssb > 0) || len(c.Coefficients) < minCoefficients || !(c.High > c.Low) {
		return 0
	}
	return ssb * math.Exp(c.logSurvival(ssb))
}

func (c NSR) equilibrium(spr float64) float64 {
	const (
		growth = 4 // from one SSB of the search to the next
		// An equilibrium a million times the data comes from a slope that is no
		// more than rounding.
		farthest = 1e6
	)
	replacement := -math.Log(spr)
	if c.logSurvival(0) <= replacement {
		return 0
	}
	surplus := func(ssb float64) float64 { return c.logSurvival(ssb) - replacement }
	ssb, ok := solve.FirstRoot(surplus, c.High, growth, farthest*c.High)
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
	// FirstMinimum takes the first minimum of GCV from the smooth end, and not the
	// lowest. That gives the published fits, and steadier intervals on short series.
	FirstMinimum bool `json:"first_minimum,omitempty"`
}

func (o *NSROptions) resolve(d Data) error {
	const (
		defaultKnots = 20 // as in Cadigan (2013)
		minKnots     = 5
		maxKnots     = 100
		lineDF       = 2 // the smoothest fit is a straight line
	)
	o.Knots = cmp.Or(o.Knots, defaultKnots)
	if err := cmp.Or(
		d.Validate(),
		check.Between("Knots", o.Knots, minKnots, maxKnots),
	); err != nil {
		return err
	}
	if o.DF != 0 && o.FirstMinimum {
		return check.Invalid("DF and FirstMinimum each choose the smoothing; give one")
	}
	mostDF := float64(min(o.Knots, d.Len()))
	if o.DF != 0 && !(o.DF > lineDF && o.DF < mostDF) {
		return check.Invalid("DF is %g; it must be above 2, and below the numbers of knots and of pairs", o.DF)
	}
	return nil
}

// FitNSR fits the shape-constrained P-spline of Pya and Wood (2015). The fit's
// Parameters are its effective degrees of freedom. At the most smoothing it is
// the Ricker fit.
func FitNSR(d Data, o NSROptions) (Fit[NSR], error) {
	const (
		// If log(R/S) falls by less than this over the data, it counts as level.
		leastFall = 1e-4
		// The note gives the degrees of freedom to two decimals.
		dfTolerance = 0.01
	)
	if err := o.resolve(d); err != nil {
		return Fit[NSR]{}, err
	}

	curve := NSR{Low: slices.Min(d.SSB), High: slices.Max(d.SSB)}
	positions := make([]float64, d.Len())
	logSurvivals := make([]float64, d.Len())
	for i, ssb := range d.SSB {
		positions[i] = curve.position(ssb)
		logSurvivals[i] = math.Log(d.Recruits[i] / ssb)
	}
	smoothing := pspline.Smoothing{DF: o.DF, FirstMinimum: o.FirstMinimum}
	spline, rival, ok := pspline.Falling(positions, logSurvivals, o.Knots, smoothing)
	if !ok {
		return Fit[NSR]{}, check.NotConverged("the NSR spline did not converge")
	}
	curve.Coefficients = spline.Coefficients
	fit, err := Evaluate(d, "nsr", curve, spline.DF)
	if err != nil {
		return Fit[NSR]{}, err
	}

	fit.Notes = fit.Notes.With(fishref.NoteExtrapolation,
		"outside the observed SSB, the NSR curve's log(R/S) goes on as a straight line")
	if curve.logSurvival(curve.Low)-curve.logSurvival(curve.High) < leastFall {
		fit.Notes = fit.Notes.With(fishref.NoteBoundary,
			"the NSR fit is a straight line: recruits per spawner do not fall as SSB rises")
	}
	if o.DF != 0 && math.Abs(spline.DF-o.DF) > dfTolerance {
		fit.Notes = fit.Notes.With(fishref.NoteCapped,
			"the falling shape allows %.2f degrees of freedom, not the %g asked for", spline.DF, o.DF)
	}
	if rival != nil {
		fit.Notes = append(fit.Notes, rivalSmoothing(spline, *rival, positions)...)
	}
	return fit, nil
}

// rivalSmoothing notes a second minimum of GCV, if its curve is another one.
func rivalSmoothing(chosen, rival pspline.Spline, positions []float64) fishref.Notes {
	// Curves that are closer than this at every SSB of the data count as one.
	const leastGap = 0.05

	var gap float64
	for _, x := range positions {
		gap = max(gap, math.Abs(pspline.At(chosen.Coefficients, x)-pspline.At(rival.Coefficients, x)))
	}
	if gap < leastGap {
		return nil
	}
	return fishref.Notes{}.With(fishref.NoteSecondPeak,
		"the NSR fit's GCV has a first minimum near %.1f degrees of freedom and its lowest near %.1f, and their "+
			"recruitments differ by up to %.0f%%; this fit has %.1f, and FirstMinimum (-first-minimum) chooses between them",
		min(chosen.DF, rival.DF), max(chosen.DF, rival.DF), 100*math.Expm1(gap), chosen.DF)
}

// NSRModel is [FitNSR] as a [Model].
type NSRModel NSROptions

// Fit implements [Model].
func (m NSRModel) Fit(d Data) (Fit[Curve], error) { return asCurveFit(FitNSR(d, NSROptions(m))) }
