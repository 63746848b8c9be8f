package risk

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// The summit of a yield curve is the rows whose yield is within a margin of the
// highest. The margin, a share of that yield, grows with the noise in it.
const (
	// marginPerSpread scales the interquartile range of yield at the highest row.
	marginPerSpread = 0.03
	// leastMargin serves where there is no noise, and makes the peak all but exact.
	leastMargin = 1e-7
	// mostMargin keeps the smoothing light.
	mostMargin = 0.01
	// cliffMargins is how far down, in margins, the row that ends a summit may lie.
	// One that is lower would drag the polynomial down with it.
	cliffMargins = 4
)

const (
	// leastSummitSteps gives five rows, which leave a parabola two degrees of freedom.
	leastSummitSteps = 4
	// finestPeakStep, as a share of F, ends the refining of a peak that is a corner.
	finestPeakStep = 2e-5
)

// A summit is a run of rows about the highest, by their indices.
type summit struct{ first, top, last int }

func (s summit) steps() int { return s.last - s.first }

// widened takes in the higher of its neighbours until it has enough rows, on both sides of
// its top. It never takes the first row, whose F has no logarithm.
func (s summit) widened(yields []float64) summit {
	end := len(yields) - 1
	s.first = max(min(s.first, s.top-1), 1)
	s.last = max(s.last, s.top+1)
	for s.steps() < leastSummitSteps && (s.first > 1 || s.last < end) {
		if s.last == end || (s.first > 1 && yields[s.first-1] > yields[s.last+1]) {
			s.first--
		} else {
			s.last++
		}
	}
	return s
}

// peak fits a polynomial to the rows within 1% of the highest, so that a flat
// top is smoothed widely and a sharp one hardly at all. The margin shrinks with
// the spread of yield, and with no noise the peak is exact.
func (c *curves) peak(yields []float64) (f, yield float64, err error) {
	top := floats.MaxIdx(yields)
	end := len(yields) - 1
	if top == end {
		c.tooShort = true
	}
	if yields[top] == 0 {
		return 0, 0, check.Undefined("the stock gives no long-term yield at any F simulated")
	}
	if top == 0 || top == end {
		return 0, 0, check.Undefined("yield has no peak: it is highest at F = %.3g, the end of the scan", c.fs[top])
	}

	s := c.summitAbout(top, yields)
	if c.isFinal {
		s = s.widened(yields)
	}
	if s.steps() < leastSummitSteps || s.first == top || s.last == top {
		c.refineSummit(s)
		return c.fs[top], yields[top], nil
	}
	return c.smoothedPeak(s, yields)
}

// summitAbout walks each way from the highest row to the first that is below the
// margin, and stops short of a cliff.
func (c *curves) summitAbout(top int, yields []float64) summit {
	margin := c.summitMargin(top, yields)
	nearTop := (1 - margin) * yields[top]
	aboveCliff := (1 - cliffMargins*margin) * yields[top]

	s := summit{first: top, top: top, last: top}
	for s.first > 0 && yields[s.first] >= nearTop && yields[s.first-1] >= aboveCliff {
		s.first--
	}
	for s.last < len(yields)-1 && yields[s.last] >= nearTop && yields[s.last+1] >= aboveCliff {
		s.last++
	}
	return s
}

func (c *curves) summitMargin(top int, yields []float64) float64 {
	spread := c.yield(&c.rows[top])
	margin := marginPerSpread * (spread.P75 - spread.P25) / yields[top]
	return min(max(margin, leastMargin), mostMargin)
}

// refineSummit asks for more rows: in and beside a summit that has too few, and
// otherwise on the side where it ends at its top.
func (c *curves) refineSummit(s summit) {
	tooFew := s.steps() < leastSummitSteps
	from := max(s.first-1, 0)
	to := min(s.last+1, len(c.fs)-1)
	for i := from; i < to; i++ {
		cliffBefore := s.first == s.top && i == s.top-1
		cliffAfter := s.last == s.top && i == s.top
		divisible := c.fs[i+1]-c.fs[i] > finestPeakStep*c.fs[s.top]
		if divisible && (tooFew || cliffBefore || cliffAfter) {
			c.coarse = append(c.coarse, i)
		}
	}
}

// smoothedPeak is the polynomial's peak, unless that is the end of the scan.
func (c *curves) smoothedPeak(s summit, yields []float64) (f, yield float64, err error) {
	f, yield = c.polynomialPeak(s, yields)
	if !edge.Below(f, c.lastF()) {
		c.tooShort = true
		return 0, 0, check.Undefined("yield has no peak: it is level up to F = %.3g, the end of the scan", c.lastF())
	}
	return f, yield, nil
}

// polynomialPeak returns the highest point of a polynomial through a summit.
func (c *curves) polynomialPeak(s summit, yields []float64) (f, yield float64) {
	// In log F the top of a yield curve is nearly symmetric. Scaling it to a width
	// of 1 keeps the fit well conditioned.
	topF := c.fs[s.top]
	xs := stats.Map(c.fs[s.first:s.last+1], func(f float64) float64 { return math.Log(f / topF) })
	width := xs[len(xs)-1] - xs[0]
	floats.Scale(1/width, xs)

	// It is a cubic if that leaves two degrees of freedom, and otherwise a parabola.
	degree := min(3, s.steps()-2)
	polynomial, ok := stats.Polynomial(xs, yields[s.first:s.last+1], degree)
	if !ok {
		return topF, yields[s.top]
	}

	x, negatedYield := solve.GridMinimum(func(x float64) float64 { return -stats.Horner(polynomial, x) }, xs)
	return topF * math.Exp(x*width), -negatedYield
}

// replicateOptima summarises the F at which each replicate has its best mean yield.
func replicateOptima(points []point) Uncertain {
	optima := make([]fishref.Value, len(points[0].meanYields))
	for r := range optima {
		best := 0
		for i := range points {
			if points[i].meanYields[r] > points[best].meanYields[r] {
				best = i
			}
		}
		if best == 0 || best == len(points)-1 {
			continue // it has no peak within the grid, and stays undefined
		}

		// The vertex of the parabola through the best point and its neighbours. Its
		// slope is rise in the middle of one step, and -fall in that of the next.
		left, top, right := &points[best-1], &points[best], &points[best+1]
		rise := (top.meanYields[r] - left.meanYields[r]) / (top.F - left.F)
		fall := (top.meanYields[r] - right.meanYields[r]) / (right.F - top.F)
		optima[r] = fishref.Defined((left.F+top.F)/2 + (right.F-left.F)/2*rise/(rise+fall))
	}
	return uncertain(optima, nil)
}
