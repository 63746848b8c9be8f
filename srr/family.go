package srr

import (
	"math"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A shape is a curve's parameters other than its level; up to two are used.
type shape [2]float64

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
	s, f := newSample(d), &family{data: d}
	switch m := model.(type) {
	case ConstantModel:
		f.name, f.curve = "constant", func(level float64, _ shape) Curve { return Constant{level} }
	case RickerModel:
		// Up to where recruits per spawner fall by e^30 over the data.
		f.name, f.grids = "ricker", [][]float64{append([]float64{0}, solve.Geometric(0.01/s.highest(), 30/s.highest(), 40)...)}
		f.curve = func(level float64, p shape) Curve { return Ricker{level, p[0]} }
	case BevertonHoltModel:
		f.name, f.grids = "bevholt", [][]float64{s.bevertonHoltGrid().shapes}
		f.curve = func(level float64, p shape) Curve { return BevertonHolt{(1 - p[0]) * s.scale / level, p[0] / level} }
	case HockeyStickModel:
		f.name, f.grids = "hockey", [][]float64{s.breakGrid()}
		f.curve = func(level float64, p shape) Curve { return HockeyStick{level, p[0]} }
		if m.Breakpoint != 0 {
			f.grids, f.curve = nil, func(level float64, _ shape) Curve { return HockeyStick{level, m.Breakpoint} }
			return f, check.Positive("the breakpoint", m.Breakpoint)
		}
	case SmoothHockeyStickModel:
		gamma := 0.01 * stats.Mean(d.SSB)
		f.name, f.grids = "smooth_hockey", [][]float64{s.breakGrid()}
		f.curve = func(level float64, p shape) Curve { return SmoothHockeyStick{level, p[0], gamma} }
	case ShepherdModel:
		low, high := math.Log(s.lowest()), math.Log(s.highest())
		thresholds := slices.Concat(solve.Linear(low-math.Log(1e3), low-0.4, 8), solve.Linear(low, high, 16), solve.Linear(high+0.4, high+math.Log(1e3), 8))
		f.name, f.grids = "shepherd", [][]float64{thresholds, solve.Linear(math.Log(0.1), math.Log(10), 14)}
		f.curve = func(level float64, p shape) Curve { return Shepherd{level, math.Exp(p[0]), math.Exp(p[1])} }
	default:
		return nil, check.Invalid("%T is not one of this package's parametric models", model)
	}
	return f, nil
}

// breakGrid holds each SSB and the points halfway, as the profile bends there.
func (s sample) breakGrid() []float64 {
	grid := []float64{s.lowest()}
	for _, p := range s.pairs {
		if last := grid[len(grid)-1]; p.ssb > last {
			grid = append(grid, (last+p.ssb)/2, p.ssb)
		}
	}
	return grid
}

// residuals returns the mean log residual at level 1, and the sum of squares
// about it.
func (f *family) residuals(p shape) (mean, rss float64) {
	c := f.curve(1, p)
	var m moments
	var first float64
	for i, s := range f.data.SSB {
		r := math.Log(f.data.Recruits[i] / c.Recruitment(s))
		if i == 0 {
			first = r
		}
		m.add(1, r-first)
	}
	return first + m.mean(), m.rss()
}

func (f *family) rss(p shape) float64 {
	_, rss := f.residuals(p)
	return rss
}

func (f *family) fitted(p shape) Curve {
	mean, _ := f.residuals(p)
	return f.curve(math.Exp(mean), p)
}

// best returns the shape with the least loss.
func (f *family) best(loss func(shape) float64) shape {
	var p shape
	inner := func(second float64) float64 {
		first, least := solve.GridMinimum(func(x float64) float64 { return loss(shape{x, second}) }, f.grids[0])
		p = shape{first, second}
		return least
	}
	switch len(f.grids) {
	case 1:
		inner(0)
	case 2:
		second, _ := solve.GridMinimum(inner, f.grids[1])
		inner(second)
	}
	return p
}

func (f *family) atEdge(p shape) bool {
	for i, grid := range f.grids {
		if p[i] == grid[0] || p[i] == grid[len(grid)-1] {
			return true
		}
	}
	return false
}
