package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fishref/fishref/internal/base/check"
)

// A builder gathers a figure's panels, and keeps the first error in drawing them.
type builder struct {
	figure Figure
	panels []*panel
	// marks are the names drawn so far. A name has one style throughout.
	marks []string
	err   error
}

const (
	yearAxis = "Year"
	fAxis    = "F (per year)"
)

// The layouts of a figure's panels.
const (
	oneColumn  = 1
	twoColumns = 2
)

// The size of a panel that has a row to itself, and of one that shares it.
const (
	fullWidth    = 16 * vg.Centimeter
	fullHeight   = 10 * vg.Centimeter
	sharedWidth  = 10.5 * vg.Centimeter
	sharedHeight = 7.5 * vg.Centimeter
)

func newFigure(name, title string, l Labels, columns int) *builder {
	f := Figure{
		Name:        name,
		Title:       titled(l.Stock, title),
		Columns:     columns,
		PanelWidth:  sharedWidth,
		PanelHeight: sharedHeight,
	}
	if columns == oneColumn {
		f.PanelWidth = fullWidth
		f.PanelHeight = fullHeight
	}
	return &builder{figure: f}
}

func titled(stock, title string) string {
	if stock == "" {
		return title
	}
	return stock + ": " + title
}

// fail keeps an error for [builder.done], unless there is one already.
func (b *builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// abandon ends a figure that cannot be drawn.
func (b *builder) abandon(err error) (Figure, error) {
	b.fail(err)
	return b.done()
}

// caption adds a sentence, unless the caption has it already.
func (b *builder) caption(text string, args ...any) {
	sentence := fmt.Sprintf(text, args...)
	if !strings.Contains(b.figure.Caption, sentence) {
		b.figure.Caption = strings.TrimSpace(b.figure.Caption + " " + sentence)
	}
}

// panel adds an empty panel whose axes have these labels.
func (b *builder) panel(x, y string) *panel {
	p := &panel{Panel: Panel{Plot: plot.New()}, b: b}
	p.Title.TextStyle.Font = textStyle(panelTitleSize).Font
	p.Title.Padding = labelPadding
	p.BackgroundColor = nil
	styleAxis(&p.X, x)
	styleAxis(&p.Y, y)
	b.panels = append(b.panels, p)
	return p
}

// yearPanel is a panel with years along its x axis.
func (b *builder) yearPanel(x, y string) *panel {
	p := b.panel(x, y)
	p.X.Tick.Marker = ticks{whole: true}
	return p
}

// styleOfMark gives each new name the next style.
func (b *builder) styleOfMark(name string) draw.LineStyle {
	if !slices.Contains(b.marks, name) {
		b.marks = append(b.marks, name)
	}
	return markStyle(slices.Index(b.marks, name))
}

// done settles the axes, and returns the figure or the first error.
func (b *builder) done() (Figure, error) {
	for _, p := range b.panels {
		if p.top > 0 {
			p.Y.Max = min(p.Y.Max, p.top)
		}
		hasData := p.X.Max >= p.X.Min && p.Y.Max >= p.Y.Min
		if !hasData {
			b.fail(check.Invalid("there is nothing to draw for %q", p.Y.Label.Text))
		}
		widen(&p.X)
		widen(&p.Y)
		b.figure.Panels = append(b.figure.Panels, p.Panel)
	}
	if len(b.panels) == 0 {
		b.fail(check.Invalid("there is nothing to draw"))
	}
	if b.err != nil {
		return Figure{}, fmt.Errorf("the %s figure: %w", b.figure.Name, b.err)
	}
	b.figure.Columns = min(b.figure.Columns, len(b.panels))
	return b.figure, nil
}

// widen keeps the data off the ends of an axis. One that starts at zero still does.
func widen(axis *plot.Axis) {
	const (
		shareOfRange = 0.04
		// Values that differ by no more than rounding have no range to take a share of.
		rounding     = 1e-9
		shareOfValue = 0.1
	)
	room := shareOfRange * (axis.Max - axis.Min)
	if room <= rounding*math.Abs(axis.Max) {
		room = cmp.Or(shareOfValue*math.Abs(axis.Max), 1)
	}
	axis.Max += room
	if axis.Min != 0 {
		axis.Min -= room
	}
}
