package srr

import (
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// A shape is a curve's parameters other than its level; up to two are used.
type shape [2]float64

// infeasible is the loss of a shape that cannot meet a constraint.
const infeasible = math.MaxFloat64

// A family is a parametric model on given data, as level x curve(shape). The
// best level has a closed form, so fits under constraints and posterior draws
// search the shape alone.
type family struct {
	name string
	data Data
	// grids span the feasible values of each shape parameter.
	grids [][]float64
	curve func(level float64, p shape) Curve
}

func familyOf(model Model, d Data) (*family, error) {
	if err := d.Validate(); err != nil {
		return nil, err
	}
	return uncheckedFamilyOf(model, d)
}

// uncheckedFamilyOf is familyOf for part of some valid pairs, which may be few.
func uncheckedFamilyOf(model Model, d Data) (*family, error) {
	switch m := model.(type) {
	case ConstantModel:
		return constantFamily(d), nil
	case RickerModel:
		return rickerFamily(d), nil
	case BevertonHoltModel:
		return bevertonHoltFamily(d), nil
	case HockeyStickModel:
		if m.Breakpoint == 0 {
			return hockeyStickFamily(d), nil
		}
		if err := check.Positive("the breakpoint", m.Breakpoint); err != nil {
			return nil, err
		}
		return fixedBreakFamily(d, m.Breakpoint), nil
	case SmoothHockeyStickModel:
		return smoothHockeyStickFamily(d), nil
	case ShepherdModel:
		return shepherdFamily(d), nil
	}
	return nil, check.Invalid("%T is not one of this package's parametric models", model)
}

// residuals returns the mean log residual at level 1, and the sum of squares
// about it.
func (f *family) residuals(p shape) (mean, rss float64) {
	c := f.curve(1, p)
	// Sums are taken about the first residual, to keep their precision in any units.
	var m moments
	var first float64
	for i, ssb := range f.data.SSB {
		r := math.Log(f.data.Recruits[i] / c.Recruitment(ssb))
		if i == 0 {
			first = r
		}
		m.add(1, r-first)
	}
	return first + m.mean(), m.rss()
}

// rss returns the sum of squares of a shape at its best level.
func (f *family) rss(p shape) float64 {
	_, rss := f.residuals(p)
	return rss
}

// fitted returns the curve of a shape at its best level.
func (f *family) fitted(p shape) Curve {
	mean, _ := f.residuals(p)
	return f.curve(math.Exp(mean), p)
}

// bestShape returns the shape with the least loss.
func (f *family) bestShape(loss func(shape) float64) shape {
	if len(f.grids) == 0 {
		return shape{}
	}
	bestFirst := func(second float64) (first, least float64) {
		return solve.GridMinimum(func(x float64) float64 { return loss(shape{x, second}) }, f.grids[0])
	}

	// A second parameter is profiled, with the first at its best for each value.
	var second float64
	if len(f.grids) == 2 {
		profile := func(x float64) float64 {
			_, least := bestFirst(x)
			return least
		}
		second, _ = solve.GridMinimum(profile, f.grids[1])
	}
	first, _ := bestFirst(second)
	return shape{first, second}
}

// atEdge reports whether any parameter of a shape is at a bound.
func (f *family) atEdge(p shape) bool {
	for i, grid := range f.grids {
		if p[i] == grid[0] || p[i] == grid[len(grid)-1] {
			return true
		}
	}
	return false
}
