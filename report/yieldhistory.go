package report

import (
	"cmp"
	"errors"

	"gonum.org/v1/plot/vg/draw"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// YieldHistory draws the deterministic equilibria of each recruitment curve over the
// stock's past: yield against F and against SSB, SSB against F, and yield year by year
// (NAFO 2003). The curves are as from [srr.Fit.Draw]. The history's F must be over the
// schedule's Fbar ages.
func YieldHistory(s perrecruit.Schedule, curves []srr.Draw, h stock.Summary, l Labels) (Figure, error) {
	const (
		// The curves run to an F of 1, or to a little beyond the highest of the past.
		beyondPast  = 1.15
		curvePoints = 300
	)
	b := newFigure("yield-history", "equilibria and the stock's history", l, twoColumns)
	if len(curves) == 0 {
		return b.abandon(check.Invalid("there is no recruitment curve"))
	}
	f := dimension{axis: fAxis, past: h.Fbar, of: func(e refpoints.Equilibrium) float64 { return e.F }}
	ssb := dimension{axis: l.biomass("SSB"), past: h.SSB, of: func(e refpoints.Equilibrium) float64 { return e.SSB }}
	yield := b.yieldDimension(s.Yield, h, l)

	fs := solve.Linear(0, min(max(1, beyondPast*largest(h.Fbar.Values)), perrecruit.MaxF), curvePoints)
	var all []equilibria
	for _, c := range curves {
		e, err := b.equilibriaOf(s, c, fs)
		if err != nil {
			return b.abandon(err)
		}
		all = append(all, e)
	}
	b.equilibriaPanel(f, yield, all)
	b.equilibriaPanel(ssb, yield, all)
	b.equilibriaPanel(f, ssb, all)
	if err := b.yieldByYearPanel(s, curves, h.Fbar, yield); err != nil {
		return b.abandon(err)
	}
	b.caption("The equilibria have median recruitment and one schedule, whereas each past year had its own.")
	return b.done()
}

// A dimension is a quantity that both an equilibrium and a past year have.
type dimension struct {
	axis string
	past fishref.Series
	of   func(refpoints.Equilibrium) float64
}

// yieldDimension is the schedule's kind of yield, unless the past has only the other kind.
func (b *builder) yieldDimension(kind perrecruit.Yield, h stock.Summary, l Labels) dimension {
	yield := dimension{
		axis: l.biomass("Landings"),
		past: h.Landings,
		of:   func(e refpoints.Equilibrium) float64 { return e.Landings },
	}
	other := dimension{
		axis: l.biomass("Catch"),
		past: h.Catch,
		of:   func(e refpoints.Equilibrium) float64 { return e.Catch },
	}
	if kind == perrecruit.Catch {
		yield, other = other, yield
	}
	if yield.past.Len() == 0 && other.past.Len() > 0 {
		b.caption("MSY is of the %s, but the past has no series of that.", cmp.Or(kind, perrecruit.Landings))
		return other
	}
	return yield
}

// equilibria are those of one recruitment curve. msy is empty if there is none.
type equilibria struct {
	name     string
	byF, msy []refpoints.Equilibrium
}

func (b *builder) equilibriaOf(s perrecruit.Schedule, c srr.Draw, fs []float64) (equilibria, error) {
	if err := c.Validate(); err != nil {
		return equilibria{}, err
	}
	all := equilibria{name: cmp.Or(c.Model, "curve")}
	for _, f := range fs {
		e, err := refpoints.EquilibriumAt(s, c.Curve, f)
		if errors.Is(err, fishref.ErrUndefined) {
			b.caption("The %s curve is not drawn where it has no equilibrium.", all.name)
			continue
		}
		if err != nil {
			return equilibria{}, err
		}
		all.byF = append(all.byF, e)
	}

	msy, err := refpoints.MSY(s, c.Curve)
	switch {
	case errors.Is(err, fishref.ErrUndefined):
		b.caption("The %s curve has no MSY.", all.name)
	case err != nil:
		return equilibria{}, err
	case msy.F > largest(fs):
		b.caption("The %s curve has its MSY beyond the axis, at an F of %s.", all.name, format.Number(msy.F))
	default:
		all.msy = []refpoints.Equilibrium{msy}
	}
	return all, nil
}

// timesPast cuts off a curve that is extrapolated so far beyond the past that it would squash it.
const timesPast = 3

var msyStyle = draw.GlyphStyle{Color: vermilion, Radius: 4, Shape: draw.PyramidGlyph{}}

func (b *builder) equilibriaPanel(x, y dimension, all []equilibria) {
	p := b.panel(x.axis, y.axis).fromOrigin()
	xs, ys, years := paired(x.past, y.past)
	p.line("", xs, ys, thin)
	for i, e := range all {
		p.line(e.name, stats.Map(e.byF, x.of), stats.Map(e.byF, y.of), lineStyle(i))
	}
	for _, e := range all {
		for _, msy := range e.msy {
			p.symbol("MSY", x.of(msy), y.of(msy), msyStyle)
		}
	}
	if len(years) == 0 {
		b.caption("A panel has no past years if the history lacks one of its quantities.")
		return
	}
	p.tagged("Past years", xs, ys, years)
	last := len(years) - 1
	p.symbol("Last year", xs[last], ys[last], ringStyle)

	if p.Y.Max > timesPast*largest(ys) || p.X.Max > timesPast*largest(xs) {
		b.caption("The axes stop at %d times the highest of the past.", timesPast)
	}
	p.top = timesPast * largest(ys)
	if right := timesPast * largest(xs); right > 0 {
		p.X.Max = min(p.X.Max, right)
	}
}

// yieldByYearPanel sets each year's yield beside the equilibrium at that year's F.
func (b *builder) yieldByYearPanel(s perrecruit.Schedule, curves []srr.Draw, fbar fishref.Series, y dimension) error {
	fs, yields, years := paired(fbar, y.past)
	if len(years) == 0 {
		return nil
	}
	p := b.yearPanel(yearAxis, y.axis).fromZero()
	p.Title.Text = "Equilibria at each year's F"
	for i, c := range curves {
		var expected fishref.Series
		for j, f := range fs {
			e, err := refpoints.EquilibriumAt(s, c.Curve, f)
			if err != nil && !errors.Is(err, fishref.ErrUndefined) {
				return err
			}
			expected = withValue(expected, years[j], fishref.ValueOf(y.of(e), err))
		}
		p.series(cmp.Or(c.Model, "curve"), expected, lineStyle(i))
	}
	p.dots("Past years", floatsOf(years), yields, black)
	p.top = timesPast * largest(yields)
	return nil
}
