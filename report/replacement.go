package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/vg"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// The six-panel plot follows NAFO (2003), figure III.1.1.
const (
	// lowessSpan is low, so that the smooth follows recent change.
	lowessSpan = 0.3
	// ellipseLevel is the chance that one normal variable is within an sd of its mean.
	ellipseLevel = 0.6827
)

// Replacement draws the six panels of the replacement ratio method.
func Replacement(r dls.Replacement, l Labels) (Figure, error) {
	const (
		relativeFAxis = "log relative F (catch / index)"
		ratioAxis     = "log replacement ratio"
		indexAxis     = "log index"
		// Any two points lie on a line, and have no ellipse.
		fewestRatios = 3
	)
	b := newFigure("replacement", "the replacement ratio", l, twoColumns)
	// The panels are lower than usual, as there are three rows.
	b.figure.PanelHeight = 6.2 * vg.Centimeter

	relativeF := logOf(r.RelativeF)
	ratio := logOf(r.Ratio)
	index := logOf(r.Index)
	threshold := Mark{Name: "log threshold", Value: r.Threshold}
	if f, ok := r.Threshold.Get(); ok {
		threshold.Value = fishref.Defined(math.Log(f))
	}
	xs, ys, _ := paired(relativeF, ratio)
	if len(xs) < fewestRatios {
		return b.abandon(check.Invalid("the result has no ratios"))
	}

	// A and B: the ratio against relative F, and through time.
	ends := []float64{slices.Min(xs), slices.Max(xs)}
	fitted := stats.Map(ends, func(x float64) float64 { return r.Intercept + r.Slope*x })
	p := b.panel(relativeFAxis, ratioAxis)
	p.level(0)
	p.down(threshold)
	p.ellipse(xs, ys)
	p.line("Robust regression", ends, fitted, lineStyle(1))
	p.dots("", xs, ys, black)
	p = b.smoothedPanel(ratioAxis, ratio)
	p.level(0)

	// C and D: the index against relative F, and through time.
	xs, ys, years := paired(relativeF, index)
	p = b.panel(relativeFAxis, indexAxis)
	p.down(threshold)
	p.line("", xs, ys, thin)
	p.tagged("", xs, ys, years)
	b.smoothedPanel(indexAxis, index)

	// E and F: the catch and relative F through time.
	p = b.yearPanel(yearAxis, l.biomass("Catch")).fromZero()
	p.series("", r.Catch, lineStyle(0))
	p = b.smoothedPanel(relativeFAxis, relativeF)
	p.across(threshold)

	b.caption("Correlation %.2f; p = %.2g by randomisation.", r.Correlation, r.PValue)
	return b.done()
}

// logOf returns the logarithms of the values that are above zero.
func logOf(s fishref.Series) fishref.Series {
	var logs fishref.Series
	for i, x := range s.Values[:s.Len()] {
		if x > 0 {
			logs.Years = append(logs.Years, s.Years[i])
			logs.Values = append(logs.Values, math.Log(x))
		}
	}
	return logs
}

// smoothedPanel draws a series as dots, with its LOWESS if it has one.
func (b *builder) smoothedPanel(axis string, s fishref.Series) *panel {
	p := b.yearPanel(yearAxis, axis)
	p.dots("", floatsOf(s.Years), s.Values, black)
	smoothed, err := dls.LOWESS(s, dls.LOWESSOptions{Span: lowessSpan})
	if err == nil {
		p.line("LOWESS", floatsOf(smoothed.Years), smoothed.Values, lineStyle(0))
	}
	return p
}

// ellipse encloses 68% of a bivariate normal with the points' moments.
func (p *panel) ellipse(xs, ys []float64) {
	meanX, sdX := stat.MeanStdDev(xs, nil)
	meanY, sdY := stat.MeanStdDev(ys, nil)
	correlation, _ := stats.Correlation(xs, ys) // zero if either is constant

	// The squared Mahalanobis distance is chi-squared with two degrees of freedom.
	radius := math.Sqrt(-2 * math.Log(1-ellipseLevel))
	// Two cosines that are so far out of phase have this correlation.
	phase := math.Acos(correlation)

	const segments = 60
	angles := solve.Linear(0, 2*math.Pi, segments+1)
	outlineX := stats.Map(angles, func(a float64) float64 { return meanX + radius*sdX*math.Cos(a) })
	outlineY := stats.Map(angles, func(a float64) float64 { return meanY + radius*sdY*math.Cos(a+phase) })
	p.line("68% ellipse", outlineX, outlineY, lineStyle(2))
}
