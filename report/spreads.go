package report

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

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
	b := newFigure("spreads", title, l, 2)
	b.figure.PanelWidth = 13 * vg.Centimeter
	for _, p := range panels {
		b.spreads(p.Axis, p.Spreads)
		b.figure.PanelHeight = max(b.figure.PanelHeight, vg.Length(12*len(p.Spreads)+60))
	}
	return b.done()
}

func (b *builder) spreads(axis string, spreads []Spread) {
	p := b.panel(axis, "")
	p.X.Min = 0
	for i, s := range spreads {
		d, y := s.Distribution, []float64{float64(-i), float64(-i)}
		p.line("5–95%", []float64{d.P05, d.P95}, y, draw.LineStyle{Color: blue, Width: 1})
		p.line("25–75%", []float64{d.P25, d.P75}, y, draw.LineStyle{Color: sky, Width: 6})
		p.dots("Median", []float64{d.Median}, y[:1], black)
	}
	p.names(stats.Map(spreads, func(s Spread) string { return s.Name }))
}

// modelStyle draws the last of several models, which is their mixture, in bold.
func modelStyle(i, count int) draw.LineStyle {
	if i == count-1 {
		return draw.LineStyle{Color: black, Width: 2}
	}
	return lineStyle(i)
}
