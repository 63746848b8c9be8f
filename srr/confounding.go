package srr

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A covariate's correlation with recruitment is refused above the first, which only a
// rounded copy reaches, and noted above the second, which the environment seldom does.
const (
	sameAsRecruits  = 0.9999
	closeToRecruits = 0.95
)

// likenessToRecruits returns the strongest correlation of a covariate with recruits or
// recruits per spawner, logged or not. Following SSB alone does not count.
func (c Covariate) likenessToRecruits(d Data) (strongest float64) {
	perSpawner := floats.DivTo(make([]float64, d.Len()), d.Recruits, d.SSB)
	for _, ofSSB := range [][]float64{d.SSB, stats.Logs(d.SSB)} {
		if r, _ := stats.Correlation(c.Values, ofSSB); math.Abs(r) > sameAsRecruits {
			return 0
		}
	}
	for _, measure := range [][]float64{d.Recruits, perSpawner, stats.Logs(d.Recruits), stats.Logs(perSpawner)} {
		r, _ := stats.Correlation(c.Values, measure) // zero if it is constant
		strongest = max(strongest, math.Abs(r))
	}
	return strongest
}

// reviewConfounding refuses a covariate whose effect the model's other parameters can
// mimic, and notes one whose effect they nearly can.
func (e estimate) reviewConfounding() (notes fishref.Notes, err error) {
	const (
		// These are shares of a covariate's variance that the rest leaves unexplained.
		onlyRounding = 1e-6
		little       = 0.1 // the customary variance inflation factor of 10
	)
	if len(e.Covariates) == 0 {
		return nil, nil
	}
	rows := e.rows()
	linear := make([][]float64, e.levels+len(e.Covariates))
	for j := range linear {
		linear[j] = stats.Map(rows, func(row []float64) float64 { return row[j] })
	}
	ofShapes := e.shapeGradients()

	for j, c := range e.Covariates {
		own := e.levels + j
		left := unexplained(linear[own], slices.Concat(linear[:own], linear[own+1:], ofShapes))
		share := floats.Dot(left, left) / float64(len(left)-1) // its column has a variance of 1
		switch {
		case share < onlyRounding:
			return nil, check.Invalid("the effect of covariate %q cannot be told from %s; leave it out",
				c.Name, e.rivalsOfCovariate())
		case share < little:
			notes = notes.With(fishref.NoteUninformative,
				"the effect of covariate %q is hard to tell from %s: only %.2g%% of its variance is its own, "+
					"so neither is well known", c.Name, e.rivalsOfCovariate(), 100*share)
		}
	}
	return notes, nil
}

// rivalsOfCovariate names what else in the model could do a covariate's work.
func (e estimate) rivalsOfCovariate() string {
	rivals := "that of SSB in the " + e.name + " curve"
	if e.Regimes.Level || e.Regimes.Shape {
		rivals += ", or the regimes"
	}
	if len(e.Covariates) > 1 {
		rivals += ", or the other covariates"
	}
	return rivals
}

// shapeGradients returns how the pairs' log residuals move with each parameter of the shapes.
func (e estimate) shapeGradients() (gradients [][]float64) {
	const step = 1e-6 // of the parameter's range

	here := slices.Clone(e.responseAt(e.shapes, e.logR))
	for i, f := range e.families {
		for j, grid := range f.grids {
			low, high := grid[0], grid[len(grid)-1]
			inwards := math.Copysign(high-low, (low+high)/2-e.shapes[i][j])
			moved := slices.Clone(e.shapes)
			moved[i][j] += step * inwards
			gradients = append(gradients, floats.SubTo(make([]float64, len(here)), e.responseAt(moved, e.logR), here))
		}
	}
	return gradients
}

// unexplained returns the residuals of a regression on some columns, which may be collinear.
func unexplained(y []float64, columns [][]float64) []float64 {
	const negligible = 1e-7 // of a column's length, left by the columns before it

	var basis [][]float64
	lessBasis := func(column []float64) []float64 {
		left := slices.Clone(column)
		for _, unit := range basis {
			floats.AddScaled(left, -floats.Dot(left, unit), unit)
		}
		return left
	}
	for _, column := range columns {
		left := lessBasis(column)
		if length := floats.Norm(left, 2); length > negligible*floats.Norm(column, 2) {
			floats.Scale(1/length, left)
			basis = append(basis, left)
		}
	}
	return lessBasis(y)
}
