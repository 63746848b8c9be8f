package report

import (
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// LBSPRTable has a row for each year, with the 90% intervals of SPR and F/M.
func LBSPRTable(r length.LBSPRResult) Table {
	t := Table{
		Name:   "lbspr",
		Title:  "LBSPR, with 90% intervals",
		Header: []string{"Year", "SPR", "SPR 5%", "SPR 95%", "F/M", "F/M 5%", "F/M 95%", "SL50", "SL95"},
	}
	for _, y := range r.Years {
		row := slices.Concat([]Cell{Number(float64(y.Year))}, estimateCells(y.SPR), estimateCells(y.FOverM))
		t.Rows = append(t.Rows, append(row, Optional(y.SL50.Value), Optional(y.SL95.Value)))
	}
	return t
}

// MeanLengthZTable has a row for each year, with the 90% interval of Z.
func MeanLengthZTable(r length.ZResult) Table {
	t := Table{
		Name:   "mean-length-z",
		Title:  "Z from the mean length above " + Number(r.Settings.Lc).Text + ", with 90% intervals",
		Header: []string{"Year", "Mean length", "Z", "Z 5%", "Z 95%"},
	}
	for _, y := range r.Years {
		row := []Cell{Number(float64(y.Year)), Optional(y.MeanLength)}
		t.Rows = append(t.Rows, append(row, estimateCells(y.Z)...))
	}
	return t
}

func estimateCells(e length.Estimate) []Cell {
	return stats.Map([]fishref.Value{e.Value, e.Interval.Lower, e.Interval.Upper}, fractionCell)
}

// LBSPR draws SPR, F/M and the lengths of selection through the years, with their intervals.
func LBSPR(r length.LBSPRResult, l Labels) (Figure, error) {
	b := newFigure("lbspr", "LBSPR", l, twoColumns)
	years := stats.Map(r.Years, func(y length.LBSPRYear) int { return y.Year })
	draw := func(axis string, of func(length.LBSPRYear) length.Estimate) *panel {
		return b.estimatePanel(axis, years, stats.Map(r.Years, of))
	}
	draw("SPR", func(y length.LBSPRYear) length.Estimate { return y.SPR }).fromZero().Y.Max = 1
	draw("F / M", func(y length.LBSPRYear) length.Estimate { return y.FOverM }).fromZero().level(1)
	lmat := markAt("Lmat", r.Settings.Lmat)
	draw("SL50 (input units)", func(y length.LBSPRYear) length.Estimate { return y.SL50 }).across(lmat)
	draw("SL95 (input units)", func(y length.LBSPRYear) length.Estimate { return y.SL95 }).across(lmat)
	return b.done()
}

// MeanLengthZ draws Z through the years, with its intervals.
func MeanLengthZ(r length.ZResult, l Labels) (Figure, error) {
	b := newFigure("mean-length-z", "total mortality from mean length", l, oneColumn)
	years := stats.Map(r.Years, func(y length.ZYear) int { return y.Year })
	estimates := stats.Map(r.Years, func(y length.ZYear) length.Estimate { return y.Z })
	p := b.estimatePanel("Z (per year)", years, estimates).fromZero()
	p.Y.Max = max(p.Y.Max, r.Settings.K) // there is an axis even if no year has a Z
	return b.done()
}

// estimatePanel draws a dot and a whisker for each year that has them.
func (b *builder) estimatePanel(axis string, years []int, estimates []length.Estimate) *panel {
	p := b.yearsPanel(axis, years)
	var missing, withoutInterval []int
	var highest float64
	for i, e := range estimates {
		value, ok := e.Value.Get()
		if !ok {
			missing = append(missing, years[i])
			continue
		}
		highest = max(highest, value)
		x := float64(years[i])
		lower, hasLower := e.Interval.Lower.Get()
		upper, hasUpper := e.Interval.Upper.Get()
		if hasLower && hasUpper {
			p.line("90% interval", []float64{x, x}, []float64{lower, upper}, whiskerStyle)
		} else {
			withoutInterval = append(withoutInterval, years[i])
		}
		p.dots("Estimate", []float64{x}, []float64{value}, black)
	}
	if len(missing) > 0 {
		b.caption("There is no estimate for %s.", format.Years(missing))
	}
	if len(withoutInterval) > 0 {
		b.caption("There is no interval for %s.", format.Years(withoutInterval))
	}
	// One very wide interval would squash the estimates.
	const headroom = 3
	if highest > 0 {
		p.top = max(1, headroom*highest)
		if p.Y.Max > p.top {
			b.caption("Some intervals reach beyond the top of the axis.")
		}
	}
	return p
}

// LBSPRFit draws the observed and the fitted lengths of each year, up to the last twelve.
func LBSPRFit(r length.LBSPRResult, l Labels) (Figure, error) {
	const (
		mostYears   = 12
		columns     = 3
		panelWidth  = 7 * vg.Centimeter
		panelHeight = 5.5 * vg.Centimeter
	)
	b := newFigure("lbspr-fit", "lengths and the fit of LBSPR", l, columns)
	shown := r.Years[max(0, len(r.Years)-mostYears):]
	if len(shown) < len(r.Years) {
		b.caption("Only the last %d years are drawn.", mostYears)
	}
	if len(shown) >= columns {
		b.figure.PanelWidth = panelWidth
		b.figure.PanelHeight = panelHeight
	}
	for _, y := range shown {
		isFitted := len(y.Fitted) > 0
		if len(y.Observed) != len(r.Classes) || (isFitted && len(y.Fitted) != len(r.Classes)) {
			return b.abandon(check.Invalid("the result is not one from length.LBSPR"))
		}
		p := b.panel("Length (input units)", "Share per unit of length").fromZero()
		p.Title.Text = strconv.Itoa(y.Year)
		p.histogram(r.Classes, y.Observed)
		if isFitted {
			midpoints := stats.Map(r.Classes, func(c length.Class) float64 { return c.Midpoint })
			p.line("Fitted", midpoints, perUnitOfLength(r.Classes, y.Fitted), lineStyle(0))
		} else {
			b.caption("There is no fit for %d.", y.Year)
		}
		p.down(markAt("Lmat", r.Settings.Lmat), markAt("Linf", r.Settings.Linf))
	}
	return b.done()
}

// histogram draws bars whose areas are the shares, so that classes may differ in width.
func (p *panel) histogram(classes []length.Class, shares []float64) {
	var xs, heights []float64
	for i, height := range perUnitOfLength(classes, shares) {
		xs = append(xs, classes[i].Lower, classes[i].Upper)
		heights = append(heights, height, height)
	}
	p.band("Observed", xs, make([]float64, len(xs)), heights, innerBand)
}

func perUnitOfLength(classes []length.Class, shares []float64) []float64 {
	heights := make([]float64, len(classes))
	for i, c := range classes {
		heights[i] = shares[i] / (c.Upper - c.Lower)
	}
	return heights
}
