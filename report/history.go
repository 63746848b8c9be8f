package report

import (
	"github.com/fishref/fishref/stock"
)

// Marks are reference points on SSB and on F.
type Marks struct{ SSB, F []Mark }

// History draws SSB and F through time against their points.
func History(h stock.Summary, m Marks, l Labels) (Figure, error) {
	b := newFigure("history", "SSB and F against the reference points", l, twoColumns)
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
	b := newFigure("phase", "the path of the stock", l, oneColumn)
	p := b.panel(l.biomass("SSB"), fAxis).fromOrigin()
	ssb, f, years := paired(h.SSB, h.Fbar)
	if len(years) == 0 {
		return b.done() // which says that there is nothing to draw
	}
	p.down(m.SSB...)
	p.across(m.F...)
	p.line("", ssb, f, pathStyle)
	p.tagged("Year", ssb, f, years)
	last := len(years) - 1
	p.symbol("Last year", ssb[last], f[last], ringStyle)
	return b.done()
}

// Series draws named series together. axis names the quantity and its unit.
func Series(title, axis string, columns []stock.Column, l Labels) (Figure, error) {
	b := newFigure("series", title, l, oneColumn)
	p := b.yearPanel(yearAxis, axis).fromZero()
	for i, c := range columns {
		p.series(c.Name, c.Series, lineStyle(i))
	}
	return b.done()
}
