package report

import (
	"cmp"

	"gonum.org/v1/plot/vg/draw"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/stock"
)

// Marks are reference points on SSB and on F.
type Marks struct{ SSB, F []Mark }

// History draws SSB and F through time against their points.
func History(h stock.Summary, m Marks, l Labels) (Figure, error) {
	b := newFigure("history", "SSB and F against the reference points", l, 2)
	p := b.yearPanel(yearAxis, l.biomass("SSB")).fromZero()
	p.across(m.SSB...)
	p.series("", h.SSB, lineStyle(0))
	if h.Fbar.Len() == 0 {
		b.caption("F is not drawn: the stock has no series of it.")
		return b.done()
	}
	p = b.yearPanel(yearAxis, fAxis).fromZero()
	p.across(m.F...)
	p.series("", h.Fbar, lineStyle(0))
	return b.done()
}

// Phase draws the path of the stock through SSB and F.
func Phase(h stock.Summary, m Marks, l Labels) (Figure, error) {
	b := newFigure("phase", "the path of the stock", l, 1)
	ssb, f, years := paired(h.SSB, h.Fbar)
	p := b.panel(l.biomass("SSB"), fAxis)
	if n := len(years); n > 0 {
		p.fromOrigin().down(m.SSB...)
		p.across(m.F...)
		p.line("", ssb, f, draw.LineStyle{Color: sky, Width: 1})
		p.tagged("Year", ssb, f, years)
		p.ring("Last year", ssb[n-1], f[n-1])
	}
	return b.done()
}

// Series draws named series together. axis names the quantity and its unit.
func Series(title, axis string, columns []stock.Column, l Labels) (Figure, error) {
	b := newFigure("series", title, l, 1)
	p := b.yearPanel(yearAxis, axis).fromZero()
	for i, c := range columns {
		p.series(c.Name, c.Series, lineStyle(i))
	}
	return b.done()
}

// Retrospective draws SSB, F and recruits in each peel beside the reference.
func Retrospective(reference stock.Stock, peels []stock.Stock, l Labels) (Figure, error) {
	b := newFigure("retrospective", "retrospective assessments", l, 2)
	history := func(s stock.Stock) stock.Summary {
		h, err := s.History()
		b.fail(err)
		return h
	}
	whole, peeled := history(reference), stats.Map(peels, history)
	for i, axis := range []string{l.biomass("SSB"), fAxis, l.recruits()} {
		of := func(h stock.Summary) fishref.Series { return []fishref.Series{h.SSB, h.Fbar, h.Recruits}[i] }
		p := b.yearPanel(yearAxis, axis).fromZero()
		for _, s := range stats.Map(peeled, of) {
			if p.series("Peel", s, draw.LineStyle{Color: orange, Width: 0.8}); s.Len() > 0 {
				p.dots("Its last year", []float64{float64(s.Span().Last)}, s.Values[s.Len()-1:], vermilion)
			}
		}
		p.series("Reference", of(whole), lineStyle(0))
		if rho, err := refpoints.MohnsRho(of(whole), stats.Map(peeled, of)); err == nil {
			b.caption("Mohn's rho of %s is %.2f.", []string{"SSB", "F", "recruits"}[i], rho.Mean)
		}
	}
	return b.done()
}

// Margins draws the past errors from which the 2002 framework takes Fpa and Bpa.
func Margins(r ices.PrecautionaryResult, l Labels) (Figure, error) {
	b := newFigure("margins", "errors of past assessments", l, 2)
	if len(r.Realisations) > 0 {
		p := b.panel("Intended "+fAxis, "Realised "+fAxis).fromOrigin()
		for from, i := 0, 1; i <= len(r.Realisations); i++ {
			if i == len(r.Realisations) || r.Realisations[i].Year != r.Realisations[from].Year {
				intended := stats.Map(r.Realisations[from:i], func(x refpoints.Realisation) float64 { return x.Intended })
				realised := stats.Map(r.Realisations[from:i], func(x refpoints.Realisation) float64 { return x.Realised })
				if p.line("One year's forecast", intended, realised, draw.LineStyle{Color: blue, Width: 0.7}); i == from+1 {
					p.dots("", intended, realised, blue)
				}
				from = i
			}
		}
		p.across(Mark{"Flim", r.Flim.Value})
		p.down(Mark{"Fpa", r.Fpa.Value})
		p.top = 2 * r.Flim.Value.Or(0)
	}
	if truth, assessed, years := paired(r.Inputs.History.SSB, r.AssessedSSB); len(years) > 0 {
		p, ends := b.panel(l.biomass("True SSB"), l.biomass("Assessed SSB")).fromOrigin(), []float64{0, largest(truth)}
		p.line("No error", ends, ends, thin)
		if bpa, ok := r.Bpa.Value.Get(); ok {
			p.line("Slope Bpa / Blim", ends, []float64{0, ends[1] * bpa / cmp.Or(r.Blim.Value.Or(0), bpa)}, lineStyle(1))
		}
		p.tagged("Year", truth, assessed, years)
	}
	return b.done()
}
