package report

import (
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/perrecruit"
)

// PerRecruit draws yield and spawners per recruit, with marks on F.
func PerRecruit(s perrecruit.Schedule, marks []Mark, l Labels) (Figure, error) {
	const (
		// The curves run to an F of 1, or to a little beyond the last mark.
		beyondMarks = 1.15
		curvePoints = 200
	)
	b := newFigure("per-recruit", "yield and spawners per recruit", l, twoColumns)
	highestF := max(1, beyondMarks*largest(positions(marks)))
	fs := solve.Linear(0, highestF, curvePoints)

	ypr := make([]float64, len(fs))
	spr := make([]float64, len(fs))
	for i, f := range fs {
		point, err := s.At(f)
		if err != nil {
			return b.abandon(err)
		}
		ypr[i] = point.YPR
		spr[i] = point.SPR
	}

	addPanel := func(name string, values []float64) {
		p := b.panel(fAxis, name+" per recruit (units of weight at age)").fromOrigin()
		p.down(marks...)
		p.line("", fs, values, lineStyle(0))
	}
	addPanel("Yield", ypr)
	addPanel("SSB", spr)
	return b.done()
}
