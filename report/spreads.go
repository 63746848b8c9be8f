package report

import (
	"gonum.org/v1/plot/vg"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Spread is a named distribution.
type Spread struct {
	Name         string
	Distribution fishref.Distribution
}

// A SpreadPanel is distributions of one quantity. Axis names it and its unit.
type SpreadPanel struct {
	Axis    string
	Spreads []Spread
}

// Spreads sets distributions side by side, each as its median within its 50% and
// 90% ranges.
func Spreads(title string, panels []SpreadPanel, l Labels) (Figure, error) {
	b := newFigure("spreads", title, l, twoColumns)
	for _, p := range panels {
		b.spreads(p.Axis, p.Spreads)
		b.fitNamedRows(len(p.Spreads))
	}
	return b.done()
}

// fitNamedRows makes the panels wider than usual, to leave room for names, and tall
// enough for so many rows.
func (b *builder) fitNamedRows(rows int) {
	const rowHeight, axisHeight = 12, 60
	b.figure.PanelWidth = 13 * vg.Centimeter
	b.figure.PanelHeight = max(b.figure.PanelHeight, vg.Length(rowHeight*rows+axisHeight))
}

func (b *builder) spreads(axis string, spreads []Spread) *panel {
	p := b.panel(axis, "")
	p.X.Min = 0
	for i, s := range spreads {
		p.spread(s.Distribution, float64(-i))
	}
	p.nameRows(stats.Map(spreads, func(s Spread) string { return s.Name }))
	return p
}

// spread draws a distribution along the x axis, at one height.
func (p *panel) spread(d fishref.Distribution, y float64) {
	p.line("5–95%", []float64{d.P05, d.P95}, []float64{y, y}, whiskerStyle)
	p.line("25–75%", []float64{d.P25, d.P75}, []float64{y, y}, boxStyle)
	p.dots("Median", []float64{d.Median}, []float64{y}, black)
}
