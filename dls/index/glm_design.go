package index

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A design is a design matrix as the product of an orthonormal basis and a triangle.
// Fitting in the basis makes the fit blind to the units of the covariates.
type design struct {
	columns []column
	// aliased names the columns that were left out, as sums of multiples of earlier ones.
	aliased []string
	// basis has a row for each column, and a column for each tow.
	basis *mat.Dense
	// toColumns turns coefficients of the basis into those of the columns.
	toColumns *mat.TriDense
}

const (
	// mostColumns keeps a fit within seconds. More is a sign of a covariate given as a factor.
	mostColumns = 1000
	// aliasTolerance is the share of a column's length that must be its own.
	aliasTolerance = 1e-9
)

// design returns that of some rows. It fails if their years cannot be compared.
func (t terms) design(rows []int) (design, error) {
	candidates := t.columns(distinct(t.years, rows))
	if len(candidates) > mostColumns {
		return design{}, check.TooLarge("the model has %d coefficients; the limit is %d", len(candidates), mostColumns)
	}
	const copies = 3 // the basis, and those that a step of the fit makes
	if err := check.Memory("the model", copies*float64(len(candidates))*float64(len(rows))); err != nil {
		return design{}, err
	}

	var d design
	basis := mat.NewDense(len(candidates), len(rows), nil)
	inverse := mat.NewTriDense(len(candidates), mat.Upper, nil)
	for _, c := range candidates {
		kept := len(d.columns)
		values := stats.Map(rows, c.ofTow)
		length := floats.Norm(values, 2)
		shared := takeOut(values, basis, kept)
		own := floats.Norm(values, 2)

		// The multiples of the earlier columns that come nearest to this one.
		multiples := make([]float64, kept)
		for i := range multiples {
			for j := i; j < kept; j++ {
				multiples[i] += inverse.At(i, j) * shared[j]
			}
		}
		if own <= aliasTolerance*length {
			if d.involvesYears(multiples, length/math.Sqrt(float64(len(rows)))) {
				return design{}, check.Undefined("the effect of %s cannot be told from those of the years, "+
					"as no year compares it with the rest; leave it out, or merge levels", c.name)
			}
			d.aliased = append(d.aliased, c.name)
			continue
		}

		floats.ScaleTo(basis.RawRowView(kept), 1/own, values)
		for i, multiple := range multiples {
			inverse.SetTri(i, kept, -multiple/own)
		}
		inverse.SetTri(kept, kept, 1/own)
		d.columns = append(d.columns, c)
	}

	rank := len(d.columns)
	d.basis = mat.NewDense(rank, len(rows), basis.RawMatrix().Data[:rank*len(rows)])
	d.toColumns = mat.NewTriDense(rank, mat.Upper, nil)
	d.toColumns.Copy(inverse)
	return d, nil
}

// takeOut removes from the values their parts along the first rows of a basis, and
// returns the sizes of those parts. It is the method of Gram and Schmidt.
func takeOut(values []float64, basis *mat.Dense, rows int) []float64 {
	const passes = 2 // the second removes what rounding left
	parts := make([]float64, rows)
	for range passes {
		for i := range parts {
			part := floats.Dot(basis.RawRowView(i), values)
			floats.AddScaled(values, -part, basis.RawRowView(i))
			parts[i] += part
		}
	}
	return parts
}

// involvesYears reports whether an aliased column, whose values are of some size, is
// made partly of the years' columns. If so, the data cannot fix the trend.
func (d design) involvesYears(multiples []float64, size float64) bool {
	const rounding = 1e-6
	for i, c := range d.columns {
		if c.isYear && math.Abs(multiples[i]) > rounding*size {
			return true
		}
	}
	return false
}

// row returns the row of a prediction, in the basis.
func (d design) row(year int, c cell) *mat.VecDense {
	values := stats.Map(d.columns, func(col column) float64 { return col.ofCell(year, c) })
	row := mat.NewVecDense(len(values), values)
	row.MulVec(d.toColumns.T(), row)
	return row
}

// predictors returns each tow's linear predictor.
func (d design) predictors(coefficients mat.Vector) []float64 {
	var predictors mat.VecDense
	predictors.MulVec(d.basis.T(), coefficients)
	return predictors.RawVector().Data
}

// project returns the coefficients of the least-squares fit to a value for each tow.
func (d design) project(values []float64) *mat.VecDense {
	var coefficients mat.VecDense
	coefficients.MulVec(d.basis, mat.NewVecDense(len(values), values))
	return &coefficients
}

// information factorises the cross-product of the basis under a weight for each tow.
// It reports false if that is singular.
func (d design) information(weights []float64) (*mat.Cholesky, bool) {
	roots := stats.Map(weights, math.Sqrt)
	weighted := mat.DenseCopyOf(d.basis)
	for i := range d.columns {
		floats.Mul(weighted.RawRowView(i), roots)
	}
	var product mat.SymDense
	product.SymOuterK(1, weighted)
	var factor mat.Cholesky
	return &factor, factor.Factorize(&product)
}
