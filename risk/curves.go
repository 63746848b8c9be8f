package risk

import (
	"slices"

	"gonum.org/v1/gonum/interp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// curves reads points from a scan's rows, and remembers where it would like
// more of them.
type curves struct {
	rows  []Row
	fs    []float64
	basis perrecruit.Yield
	// coarse lists each row after which the step to the next is too long.
	coarse []int
	// tooShort says that a point may lie past the last row.
	tooShort bool
	// isFinal says that no more rows can be had, as in a half-sample.
	isFinal bool
}

func (r ScanResult) curves() *curves { return newCurves(r.Rows(), r.Yield) }

// leastStep parts two values of F that a curve can be drawn through.
const leastStep = 1e-9

// newCurves takes rows in order of F, and passes over any that all but repeat one. It may
// keep the slice, and never changes it.
func newCurves(rows []Row, basis perrecruit.Yield) *curves {
	c := &curves{rows: rows, fs: make([]float64, 0, len(rows)), basis: basis}
	kept := make([]int, 0, len(rows))
	for i := range rows {
		if len(c.fs) == 0 || rows[i].F-c.lastF() > leastStep {
			c.fs = append(c.fs, rows[i].F)
			kept = append(kept, i)
		}
	}
	if len(kept) < len(rows) {
		c.rows = stats.Map(kept, func(i int) Row { return rows[i] })
	}
	return c
}

// withoutRequests returns the same curves, for a reading whose requests for more
// rows are to go unheard.
func (c *curves) withoutRequests() *curves {
	return &curves{rows: c.rows, fs: c.fs, basis: c.basis, isFinal: c.isFinal}
}

func (c *curves) lastF() float64 { return c.fs[len(c.fs)-1] }

// of returns one value from each row.
func (c *curves) of(value func(*Row) float64) []float64 {
	values := make([]float64, len(c.rows))
	for i := range c.rows {
		values[i] = value(&c.rows[i]) // a row is too large to copy for one number
	}
	return values
}

func (c *curves) yield(row *Row) *fishref.Distribution {
	if c.basis == perrecruit.Catch {
		return &row.Catch
	}
	return &row.Landings
}

func (c *curves) medianYield(row *Row) float64 { return c.yield(row).Median }
func (c *curves) meanYield(row *Row) float64   { return c.yield(row).Mean }

// leastSplineRows is the fewest rows that an interpolant needs.
const leastSplineRows = 3

// interpolant is a cubic through the rows that adds no bumps.
func (c *curves) interpolant(value func(*Row) float64) func(f float64) float64 {
	var spline interp.FritschButland
	_ = spline.Fit(c.fs, c.of(value)) // it returns no errors
	return spline.Predict
}

// A point is interpolated only across a step that is short enough, as a share of F.
const (
	longestStep      = 0.15
	longestSteepStep = 5e-4
	// negligibleF ends the refining of the step from zero, which is always the
	// whole of its F.
	negligibleF = 1e-4
)

// refine asks for more rows after row i if the step there is too long.
func (c *curves) refine(i int, steep bool) {
	longest := longestStep
	if steep {
		longest = longestSteepStep
	}
	low, high := c.fs[i], c.fs[i+1]
	if high > negligibleF && (high-low)/high > longest {
		c.coarse = append(c.coarse, i)
	}
}

const (
	// leastRowsPerGap cuts a step that is too long to a third, or less.
	leastRowsPerGap = 2
	// leastExtendedF saves a grid that ends near zero from many doublings.
	leastExtendedF = 0.1
)

// wanted returns the values of F to simulate next.
func (c *curves) wanted() []float64 {
	var fs []float64
	slices.Sort(c.coarse)
	gaps := slices.Compact(c.coarse)
	for _, i := range gaps {
		// Whole vectors cost no more than part of one.
		rowsPerGap := wholeVectors(leastRowsPerGap*len(gaps)) / len(gaps)
		withEnds := solve.Linear(c.fs[i], c.fs[i+1], rowsPerGap+2)
		fs = append(fs, withEnds[1:rowsPerGap+1]...)
	}
	if c.tooShort && c.lastF() < perrecruit.MaxF {
		top := min(max(2*c.lastF(), leastExtendedF), perrecruit.MaxF)
		fs = append(fs, extension(c.lastF(), top, cohort.Width)...)
	}
	return fs
}

// extension returns n even steps that carry a grid on from its last F to a new top.
func extension(last, top float64, n int) []float64 { return solve.Linear(last, top, n+1)[1:] }
