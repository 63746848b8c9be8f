package report

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// acceptedRisk is the chance of SSB below Blim that ICES holds to be precautionary.
const acceptedRisk = 0.05

// Scan draws long-term recruits, SSB, yield and risk against F. The history, which
// may be empty, is overlaid year by year.
func Scan(r risk.ScanResult, history stock.Summary, l Labels) (Figure, error) {
	b := newFigure("scan", "the long term at each F", l, twoColumns)
	rows := rowsToDraw(r)
	fs := stats.Map(rows, func(row risk.Row) float64 { return row.F })
	recruits := stats.Map(rows, func(row risk.Row) fishref.Distribution { return row.Recruits })
	ssb := stats.Map(rows, func(row risk.Row) fishref.Distribution { return row.SSB })

	p := b.longTermPanel(l.recruits(), fs, recruits)
	p.pastYears(history.Fbar, history.Recruits)

	p = b.longTermPanel(l.biomass("SSB"), fs, ssb)
	p.pastYears(history.Fbar, history.SSB)
	if r.Settings.Blim > 0 {
		p.across(markAt("Blim", r.Settings.Blim))
	}

	if r.Yield == perrecruit.Catch {
		catch := stats.Map(rows, func(row risk.Row) fishref.Distribution { return row.Catch })
		p = b.longTermPanel(l.biomass("Catch"), fs, catch)
		p.pastYears(history.Fbar, history.Catch)
	} else {
		landings := stats.Map(rows, func(row risk.Row) fishref.Distribution { return row.Landings })
		p = b.longTermPanel(l.biomass("Landings"), fs, landings)
		p.pastYears(history.Fbar, history.Landings)
	}
	p.down(
		Mark{Name: "Fmsy", Value: r.Point(risk.PointFmsy)},
		Mark{Name: "Lower bound", Value: r.Point(risk.PointFmsyLower)},
		Mark{Name: "Upper bound", Value: r.Point(risk.PointFmsyUpper)},
	)

	lacksRisk := func(row risk.Row) bool { return len(row.Below) == 0 }
	if len(rows) == 0 || slices.ContainsFunc(rows, lacksRisk) {
		b.caption("Risk is not drawn: no Blim was given.")
		return b.done()
	}
	threshold := rows[0].Below[0].Threshold
	chances := stats.Map(rows, func(row risk.Row) float64 { return row.Below[0].Probability })
	p = b.riskPanel("P(SSB < "+format.Number(threshold)+")", r.Point(risk.PointF05))
	p.line("", fs, chances, lineStyle(0))
	if r.Settings.Btrigger > 0 {
		b.caption("F is cut below an SSB of %s.", format.Number(r.Settings.Btrigger))
	}
	return b.done()
}

// rowsToDraw leaves out the rows far beyond both the grid and the points. They were
// added in the search for a point, and would squash the rest.
func rowsToDraw(r risk.ScanResult) []risk.Row {
	const beyondPoints = 1.1
	highestPoint := max(r.FmsyUpper.Or(0), r.Fmsy.Or(0), r.F05.Or(0))
	highestF := max(largest(r.Settings.F), beyondPoints*highestPoint)
	return slices.DeleteFunc(r.Rows(), func(row risk.Row) bool { return row.F > highestF })
}

// longTermPanel draws the distribution of a quantity at each F.
func (b *builder) longTermPanel(axis string, fs []float64, ds []fishref.Distribution) *panel {
	// The upper tail is cut off, so that the shape of the median can be seen.
	const timesHighestMedian = 3
	p := b.panel(fAxis, axis).fromOrigin()
	p.fan(fs, ds)
	p.top = timesHighestMedian * largest(medians(ds))
	return p
}

// pastYears draws a quantity against the F of the same year, and keeps all in view.
func (p *panel) pastYears(fbar, quantity fishref.Series) {
	fs, values, _ := paired(fbar, quantity)
	p.dots("Past years", fs, values, black)
	p.top = max(p.top, largest(values))
}

// riskPanel is ready for curves of risk against F, which pass 5% at f05.
func (b *builder) riskPanel(axis string, f05 fishref.Value) *panel {
	p := b.panel(fAxis, axis).fromOrigin()
	p.level(acceptedRisk)
	p.down(Mark{Name: "F at 5% risk", Value: f05})
	return p
}
