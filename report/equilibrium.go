package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// PerRecruit draws yield and spawners per recruit, with marks on F.
func PerRecruit(s perrecruit.Schedule, marks []Mark, l Labels) (Figure, error) {
	b := newFigure("per-recruit", "yield and spawners per recruit", l, 2)
	fs := solve.Linear(0, max(1, 1.15*largest(stats.Map(marks, func(m Mark) float64 { return m.Value.Or(0) }))), 200)
	points := stats.Map(fs, func(f float64) perrecruit.Point {
		p, err := s.At(f)
		b.fail(err)
		return p
	})
	for i, name := range []string{"Yield", "SSB"} {
		p := b.panel(fAxis, name+" per recruit (units of weight at age)").fromOrigin()
		p.down(marks...)
		p.line("", fs, stats.Map(points, func(p perrecruit.Point) float64 { return []float64{p.YPR, p.SPR}[i] }), lineStyle(0))
	}
	return b.done()
}

// Scan draws long-term recruits, SSB, yield and risk against F. The history, which
// may be empty, is overlaid year by year.
func Scan(r risk.ScanResult, history stock.Summary, l Labels) (Figure, error) {
	b := newFigure("scan", "the long term at each F", l, 2)
	// Rows far beyond the grid, added in the search for a point, would squash the rest.
	reach := 1.1 * max(r.FmsyUpper.Or(0), r.Fmsy.Or(0), r.F05.Or(0))
	rows := slices.DeleteFunc(r.Rows(), func(row risk.Row) bool { return row.F > max(largest(r.Settings.F), reach) })
	fs := stats.Map(rows, func(row risk.Row) float64 { return row.F })
	fan := func(axis string, past fishref.Series, of func(risk.Row) fishref.Distribution) *panel {
		p := b.panel(fAxis, axis).fromOrigin()
		p.fan(fs, stats.Map(rows, of))
		f, seen, _ := paired(history.Fbar, past)
		p.dots("Past years", f, seen, black)
		p.top = max(3*largest(stats.Map(rows, func(row risk.Row) float64 { return of(row).Median })), largest(seen))
		return p
	}
	fan(l.recruits(), history.Recruits, func(row risk.Row) fishref.Distribution { return row.Recruits })
	p := fan(l.biomass("SSB"), history.SSB, func(row risk.Row) fishref.Distribution { return row.SSB })
	if r.Settings.Blim > 0 {
		p.across(Mark{"Blim", fishref.Defined(r.Settings.Blim)})
	}
	if r.Yield == perrecruit.Catch {
		p = fan(l.biomass("Catch"), history.Catch, func(row risk.Row) fishref.Distribution { return row.Catch })
	} else {
		p = fan(l.biomass("Landings"), history.Landings, func(row risk.Row) fishref.Distribution { return row.Landings })
	}
	p.down(Mark{"Fmsy", r.Fmsy}, Mark{"Lower bound", r.FmsyLower}, Mark{"Upper bound", r.FmsyUpper})
	if len(rows) == 0 || slices.ContainsFunc(rows, func(row risk.Row) bool { return len(row.Below) == 0 }) {
		b.caption("Risk is not drawn: no Blim was given.")
		return b.done()
	}
	p = b.panel(fAxis, "P(SSB < "+format.Number(rows[0].Below[0].Threshold)+")").fromOrigin()
	p.level(0.05)
	p.down(Mark{"F at 5% risk", r.F05})
	p.line("", fs, stats.Map(rows, func(row risk.Row) float64 { return row.Below[0].Probability }), lineStyle(0))
	if r.Settings.Btrigger > 0 {
		b.caption("F is cut below an SSB of %s.", format.Number(r.Settings.Btrigger))
	}
	return b.done()
}

// PlotMSY draws the distributions of Fmsy and Fcrash by model and weighted, those
// of the per-recruit points, and the risk by F.
func PlotMSY(r risk.PlotMSYResult, l Labels) (Figure, error) {
	b := newFigure("plotmsy", "uncertainty in the deterministic points", l, 2)
	models := append(slices.Clone(r.Models), r.Weighted)
	names := stats.Map(models, func(m risk.ModelPoints) string { return m.Model })
	for i := range r.Models {
		names[i] += " (" + format.Number(float64(int(100*models[i].Weight+0.5))) + "%)"
	}
	if len(r.Models) > 0 {
		b.densities("Fmsy (per year)", names, stats.Map(models, func(m risk.ModelPoints) risk.Uncertain { return m.Fmsy }))
		b.densities("Fcrash (per year)", names, stats.Map(models, func(m risk.ModelPoints) risk.Uncertain { return m.Fcrash }))
	}
	var spreads []Spread
	for i, u := range []risk.Uncertain{r.PerRecruit.F01, r.PerRecruit.Fmax, r.PerRecruit.F35, r.PerRecruit.F40, r.Weighted.Fmsy} {
		if name := []string{"F0.1", "Fmax", "F35%", "F40%", "Fmsy"}[i]; u.Distribution != nil {
			spreads = append(spreads, Spread{name, *u.Distribution})
		} else if u.Undefined > 0 {
			b.caption("%s is undefined in every draw.", name)
		}
	}
	b.spreads(fAxis, spreads)
	if len(r.F) > 0 {
		p := b.panel(fAxis, "P(equilibrium SSB < Blim)").fromOrigin()
		p.level(0.05)
		p.down(Mark{"F at 5% risk", r.Weighted.F05})
		for i, m := range models {
			p.line(names[i], r.F, m.BelowBlim, modelStyle(i, len(models)))
		}
	}
	return b.done()
}

// densities draws a histogram's outline for each quantity, the last in bold.
func (b *builder) densities(axis string, names []string, all []risk.Uncertain) {
	var ends []float64
	for i, u := range all {
		if u.Distribution != nil {
			ends = append(ends, u.Distribution.P025, u.Distribution.P975)
		}
		if u.Undefined > 0 && i < len(all)-1 {
			b.caption("%s is undefined in %d draws of %s.", axis[:len(axis)-len(" (per year)")], u.Undefined, names[i])
		}
	}
	if len(ends) == 0 {
		return
	}
	const bins = 36
	low, high := 0.8*slices.Min(ends), 1.1*slices.Max(ends)+1e-9
	width, p := (high-low)/bins, b.panel(axis, "Probability density").fromZero()
	for i, u := range all {
		density, total := make([]float64, bins), 0.0
		for k, x := range u.Draws {
			w := 1.0
			if k < len(u.Weights) {
				w = u.Weights[k]
			}
			if total += w; x >= low && x < high && width < math.MaxFloat64 {
				density[min(int((x-low)/width), bins-1)] += w
			}
		}
		if total > 0 {
			floats.Scale(1/(total*width), density)
			p.line(names[i], solve.Linear(low+width/2, high-width/2, bins), density, modelStyle(i, len(all)))
		}
	}
}
