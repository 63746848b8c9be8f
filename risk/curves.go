package risk

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// curves reads points from a scan's rows, and remembers where it would like
// more of them.
type curves struct {
	rows  []Row
	fs    []float64
	yield func(Row) fishref.Distribution
	// coarse lists each row after which the step to the next is too long.
	coarse   []int
	tooShort bool
}

func (r ScanResult) curves() *curves { return newCurves(r.Rows(), r.Yield) }

// leastStep parts two values of F that a curve can be drawn through.
const leastStep = 1e-9

// newCurves takes rows in order of F, and passes over any that all but repeat one.
func newCurves(rows []Row, yield perrecruit.Yield) *curves {
	c := &curves{yield: func(row Row) fishref.Distribution { return row.Landings }}
	if yield == perrecruit.Catch {
		c.yield = func(row Row) fishref.Distribution { return row.Catch }
	}
	for _, row := range rows {
		if len(c.fs) == 0 || row.F-c.last() > leastStep {
			c.rows = append(c.rows, row)
			c.fs = append(c.fs, row.F)
		}
	}
	return c
}

func (c *curves) of(value func(Row) float64) []float64 { return stats.Map(c.rows, value) }
func (c *curves) last() float64                        { return c.fs[len(c.fs)-1] }

func (c *curves) medianYield() []float64 {
	return c.of(func(row Row) float64 { return c.yield(row).Median })
}

// interpolant is a cubic through three or more rows that adds no bumps.
func (c *curves) interpolant(value func(Row) float64) func(f float64) float64 {
	var spline interp.FritschButland
	_ = spline.Fit(c.fs, c.of(value)) // it returns no errors
	return spline.Predict
}

// refine asks for more rows after row i if the step there is over 15% of F, or
// if the curve is steep and the step over a twentieth of a percent.
func (c *curves) refine(i int, steep bool) {
	if step := (c.fs[i+1] - c.fs[i]) / c.fs[i+1]; c.fs[i+1] > 1e-4 && (step > 0.15 || (steep && step > 5e-4)) {
		c.coarse = append(slices.Clip(c.coarse), i)
	}
}

// wanted returns the values of F to simulate next.
func (c *curves) wanted() []float64 {
	var fs []float64
	slices.Sort(c.coarse)
	gaps := slices.Compact(c.coarse)
	for _, i := range gaps {
		// Whole vectors cost no more than part of one.
		each := (2*len(gaps) + cohort.Width - 1) / cohort.Width * cohort.Width / len(gaps)
		fs = append(fs, solve.Linear(c.fs[i], c.fs[i+1], each+2)[1:each+1]...)
	}
	if c.tooShort && c.last() < perrecruit.MaxF {
		fs = append(fs, solve.Linear(c.last(), min(max(2*c.last(), 0.1), perrecruit.MaxF), cohort.Width+1)[1:]...)
	}
	return fs
}

// peak fits a polynomial to the rows within 1% of the highest, so that a flat
// top is smoothed widely and a sharp one hardly at all. The margin shrinks with
// the spread of yield, and with no noise the peak is exact.
func (c *curves) peak(ys []float64) (f, yield float64, err error) {
	top, last := floats.MaxIdx(ys), len(ys)-1
	if ys[top] == 0 || top == last || top == 0 {
		c.tooShort = c.tooShort || top == last
		if ys[top] == 0 {
			return 0, 0, check.Undefined("the stock gives no long-term yield at any F simulated")
		}
		return 0, 0, check.Undefined("yield has no peak: it is highest at F = %.3g, the end of the scan", c.fs[top])
	}
	d := c.yield(c.rows[top])
	margin := min(max(0.03*(d.P75-d.P25)/ys[top], 1e-7), 0.01)
	reach := func(step int) int {
		i := top
		for i+step >= 0 && i+step <= last && ys[i] >= (1-margin)*ys[top] && ys[i+step] >= (1-4*margin)*ys[top] {
			i += step
		}
		return i
	}
	from, to := reach(-1), reach(1)
	if to-from < 4 || from == top || to == top {
		for i := max(from-1, 0); i < min(to+1, last); i++ {
			if c.fs[i+1]-c.fs[i] > 2e-5*c.fs[top] && (to-from < 4 || (i == top-1 && from == top) || (i == top && to == top)) {
				c.coarse = append(slices.Clip(c.coarse), i)
			}
		}
		return c.fs[top], ys[top], nil
	}
	// In log F the top of a yield curve is nearly symmetric.
	xs := stats.Map(c.fs[from:to+1], func(f float64) float64 { return math.Log(f / c.fs[top]) })
	width := xs[len(xs)-1] - xs[0]
	floats.Scale(1/width, xs)
	polynomial, ok := stats.Polynomial(xs, ys[from:to+1], min(3, to-from-2))
	if !ok {
		return c.fs[top], ys[top], nil
	}
	x, loss := solve.GridMinimum(func(x float64) float64 { return -stats.Horner(polynomial, x) }, xs)
	if to == last && x == xs[len(xs)-1] {
		c.tooShort = true
		return 0, 0, check.Undefined("yield has no peak: it is level up to F = %.3g, the end of the scan", c.last())
	}
	return c.fs[top] * math.Exp(x*width), -loss, nil
}

// yieldFalls returns where median yield first falls to a level, going down from
// f if step is -1 and up if it is 1.
func (c *curves) yieldFalls(f, level float64, step int) (float64, error) {
	ys := c.medianYield()
	i, _ := slices.BinarySearch(c.fs, f)
	if step < 0 {
		i--
	}
	for i >= 0 && i < len(ys) && ys[i] >= level {
		i += step
	}
	if i < 0 || i == len(ys) {
		c.tooShort = c.tooShort || step > 0
		return 0, check.Undefined("median yield stays within 5%% of its peak as far as F = %.3g", c.fs[i-step])
	}
	c.refine(min(i, i-step), ys[i-step]-ys[i] > 0.06*level)
	inner := c.fs[i-step]
	if (inner-f)*float64(step) < 0 {
		inner = f
	}
	curve := c.interpolant(func(row Row) float64 { return c.yield(row).Median })
	return solve.Root(func(f float64) float64 { return curve(f) - level }, c.fs[i], inner), nil
}

// atRisk interpolates on the probit scale, where risk is nearly straight in F.
func (c *curves) atRisk(threshold int, level float64) (float64, error) {
	ps, name := c.of(func(row Row) float64 { return row.Below[threshold].Probability }), format.Number(c.rows[0].Below[threshold].Threshold)
	i := slices.IndexFunc(ps, func(p float64) bool { return edge.Above(p, level) })
	switch i {
	case 0:
		return 0, check.Undefined("even at F = %g the chance of SSB below %s is %.3g, above %g", c.fs[0], name, ps[0], level)
	case -1:
		c.tooShort = true
		return 0, check.Undefined("the chance of SSB below %s stays under %g up to F = %.3g", name, level, c.last())
	}
	low, high := stats.NormalQuantile(ps[i-1]), stats.NormalQuantile(ps[i])
	c.refine(i-1, high-low > 1)
	if math.IsInf(high-low, 0) {
		return stats.Interpolate(ps[i-1:i+1], c.fs[i-1:i+1], level), nil
	}
	return stats.Interpolate([]float64{low, high}, c.fs[i-1:i+1], stats.NormalQuantile(level)), nil
}

// crash interpolates in logs, as a collapsing stock shrinks geometrically.
func (c *curves) crash(catch func(Row) float64) (float64, error) {
	ys := c.of(catch)
	top := floats.MaxIdx(ys)
	i := top + slices.IndexFunc(ys[top:], func(y float64) bool { return y < 0.05*ys[top] })
	if i <= top {
		c.tooShort = true
		return 0, check.Undefined("catch does not fall to 5%% of its peak up to F = %.3g", c.last())
	}
	fall := math.Log(ys[i-1] / max(ys[i], 1e-300))
	c.refine(i-1, fall > 5)
	return c.fs[i-1] + (c.fs[i]-c.fs[i-1])*math.Log(ys[i-1]/(0.05*ys[top]))/fall, nil
}
