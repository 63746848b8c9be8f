package report

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Replacement draws the six panels of the replacement ratio method.
func Replacement(r dls.Replacement, l Labels) (Figure, error) {
	b := newFigure("replacement", "the replacement ratio", l, 2)
	b.figure.PanelHeight = 6.2 * vg.Centimeter
	logOf := func(s fishref.Series) (out fishref.Series) {
		for i, x := range s.Values[:s.Len()] {
			if x > 0 {
				out.Years, out.Values = append(out.Years, s.Years[i]), append(out.Values, math.Log(x))
			}
		}
		return out
	}
	const relativeAxis, ratioAxis, indexAxis = "log relative F (catch / index)", "log replacement ratio", "log index"
	relative, ratio, index, threshold := logOf(r.RelativeF), logOf(r.Ratio), logOf(r.Index), Mark{"log threshold", r.Threshold}
	if f, ok := r.Threshold.Get(); ok {
		threshold.Value = fishref.Defined(math.Log(f))
	}
	xs, ys, _ := paired(relative, ratio)
	if len(xs) < 3 {
		b.fail(check.Invalid("the result has no ratios"))
		return b.done()
	}
	throughTime := func(axis string, s fishref.Series) *panel {
		p := b.yearPanel(yearAxis, axis)
		p.dots("", floatsOf(s.Years), s.Values, black)
		if smoothed, err := dls.LOWESS(s, dls.LOWESSOptions{Span: 0.3}); err == nil {
			p.line("LOWESS", floatsOf(smoothed.Years), smoothed.Values, lineStyle(0))
		}
		return p
	}
	p, ends := b.panel(relativeAxis, ratioAxis), []float64{slices.Min(xs), slices.Max(xs)}
	p.level(0)
	p.down(threshold)
	p.ellipse(xs, ys)
	p.line("Robust regression", ends, stats.Map(ends, func(x float64) float64 { return r.Intercept + r.Slope*x }), lineStyle(1))
	p.dots("", xs, ys, black)
	throughTime(ratioAxis, ratio).level(0)

	p = b.panel(relativeAxis, indexAxis)
	xs, ys, years := paired(relative, index)
	p.down(threshold)
	p.line("", xs, ys, thin)
	p.tagged("", xs, ys, years)
	throughTime(indexAxis, index)

	b.yearPanel(yearAxis, l.biomass("Catch")).fromZero().series("", r.Catch, lineStyle(0))
	throughTime(relativeAxis, relative).across(threshold)
	b.caption("Correlation %.2f; p = %.2g by randomisation.", r.Correlation, r.PValue)
	return b.done()
}

// ellipse encloses 68% of a bivariate normal with the points' moments.
func (p *panel) ellipse(xs, ys []float64) {
	mx, sx := stat.MeanStdDev(xs, nil)
	my, sy := stat.MeanStdDev(ys, nil)
	r, _ := stats.Correlation(xs, ys)
	radius, angles := math.Sqrt(-2*math.Log(1-0.6827)), solve.Linear(0, 2*math.Pi, 61)
	p.line("68% ellipse", stats.Map(angles, func(a float64) float64 { return mx + radius*sx*math.Cos(a) }),
		stats.Map(angles, func(a float64) float64 { return my + radius*sy*math.Cos(a+math.Acos(r)) }), lineStyle(2))
}

func gradeTiles(levels int) (names []string, cells []tile) {
	if levels == 3 {
		return []string{"Red", "Yellow", "Green"}, []tile{{vermilion, "−"}, {yellow, "o"}, {green, "+"}}
	}
	cells = []tile{{fill: vermilion}, {fill: orange}, {fill: outerBand}, {fill: innerBand}, {fill: sky}}
	for i := range cells {
		cells[i].sign = strconv.Itoa(i + 1)
	}
	return []string{"Worst fifth", "Second", "Middle", "Fourth", "Best fifth"}, cells
}

func validateScorecard(c dls.Scorecard) error {
	if (c.Levels != 3 && c.Levels != 5) || len(c.Indicators) == 0 || slices.ContainsFunc(c.Indicators, func(g dls.Graded) bool {
		return len(g.Grades) != len(g.Series.Years) || slices.ContainsFunc(g.Grades, func(grade int) bool { return grade < 1 || grade > c.Levels })
	}) {
		return check.Invalid("the scorecard is not one from dls.TrafficLight or dls.Quintiles")
	}
	return nil
}

// Scorecard draws a traffic light or a quintile table. A year without a value is
// blank.
func Scorecard(c dls.Scorecard, l Labels) (Figure, error) {
	name, title := "quintiles", "indicators by quintile"
	if c.Levels == 3 {
		name, title = "traffic-light", "traffic light"
	}
	b := newFigure(name, title, l, 1, validateScorecard(c))
	if b.err != nil {
		return b.done()
	}
	b.figure.PanelHeight = vg.Length(16*len(c.Indicators) + 50)
	p := b.yearPanel(yearAxis, "")
	names, cells := gradeTiles(c.Levels)
	var grid tiles
	for row, g := range c.Indicators {
		for i, grade := range g.Grades {
			grid.points, grid.tiles = append(grid.points, plotter.XY{X: float64(g.Series.Years[i]), Y: float64(-row)}), append(grid.tiles, cells[grade-1])
		}
	}
	p.Add(grid)
	p.names(stats.Map(c.Indicators, func(g dls.Graded) string { return g.Name }))
	for i, name := range names {
		p.Keys = append(p.Keys, Key{name, cells[i]})
	}
	return b.done()
}

// Production draws each index with its fit, and biomass and F against their MSY
// values.
func Production(r production.Result, l Labels) (Figure, error) {
	b := newFigure("production", "production model", l, 2)
	for _, index := range r.Indices {
		p := b.yearPanel(yearAxis, "Index (its own units)").fromZero()
		p.Title.Text = plain(index.Name)
		p.series("Fitted", index.Fitted, lineStyle(0))
		p.dots("Observed", floatsOf(index.Observed.Years), index.Observed.Values, black)
	}
	p := b.yearPanel(yearAxis, l.biomass("Biomass")).fromZero()
	p.across(Mark{"Bmsy", fishref.Defined(r.Bmsy)})
	p.series("", r.Biomass, lineStyle(0))
	p = b.yearPanel(yearAxis, fAxis).fromZero()
	p.across(Mark{"Fmsy", fishref.Defined(r.Fmsy)})
	p.series("", r.F, lineStyle(0))
	return b.done()
}

// ProductionStatus draws B/Bmsy and Z/Zmsy through the years of a posterior, or
// of a row of its risk table.
func ProductionStatus(years []production.StatusYear, l Labels) (Figure, error) {
	b := newFigure("production-status", "state-space production model", l, 2)
	for i, axis := range []string{"B / Bmsy", "Z / Zmsy"} {
		p := b.yearPanel(yearAxis, axis).fromZero()
		p.fan(stats.Map(years, func(y production.StatusYear) float64 { return float64(y.Year) }),
			stats.Map(years, func(y production.StatusYear) fishref.Distribution {
				return []fishref.Distribution{y.BOverBmsy, y.ZOverZmsy}[i]
			}))
		p.level(1)
		p.top = 6
	}
	return b.done()
}
