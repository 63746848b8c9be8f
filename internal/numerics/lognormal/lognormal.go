// Package lognormal draws correlated lognormal errors.
package lognormal

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/random"
)

// rounding is the error of a correlation in a matrix that was inverted or printed.
const rounding = 1e-4

// DefaultDraws is as many as a simulation has replicates by default.
const DefaultDraws = 1000

// Draws returns so many rows about the medians, whose logs have the covariance. It may
// be singular. A row does not depend on how many are drawn.
func Draws(medians []float64, covariance [][]float64, count int, seed uint64) ([][]float64, error) {
	size := len(medians)
	if err := Validate(covariance, size); err != nil {
		return nil, err
	}
	const perRow = 8 // the slices that are cut from a row
	if err := check.Memory("the draws", float64(count)*float64(size+perRow)); err != nil {
		return nil, err
	}
	root, err := correlationRoot(covariance)
	if err != nil {
		return nil, err
	}

	independent := mat.NewVecDense(size, nil)
	correlated := mat.NewVecDense(size, nil)
	rows := make([][]float64, count)
	for i := range rows {
		rng := random.Stream(seed, random.Resample, i)
		for j := range size {
			independent.SetVec(j, rng.NormFloat64())
		}
		correlated.MulVec(root, independent)
		rows[i] = make([]float64, size)
		for j, median := range medians {
			rows[i][j] = median * math.Exp(math.Sqrt(covariance[j][j])*correlated.AtVec(j))
		}
	}
	return rows, nil
}

// Validate requires a symmetric matrix of a size, with no correlation beyond 1.
func Validate(covariance [][]float64, size int) error {
	if len(covariance) != size {
		return check.Invalid("the covariance has %d rows, for %d values of N and F", len(covariance), size)
	}
	for i, row := range covariance {
		name := fmt.Sprintf("the covariance[%d]", i)
		if len(row) != size {
			return check.Invalid("%s has %d values, for %d of N and F", name, len(row), size)
		}
		if err := check.Each(name, row, check.Finite); err != nil {
			return err
		}
		if err := check.NonNegative(fmt.Sprintf("%s[%d]", name, i), row[i]); err != nil {
			return err
		}
		for j, x := range row[:i] {
			most := math.Sqrt(row[i] * covariance[j][j])
			if math.Abs(x-covariance[j][i]) > rounding*most {
				return check.Invalid("%s[%d] is %g, but [%[2]d][%[4]d] is %g", name, j, x, i, covariance[j][i])
			}
			if math.Abs(x) > (1+rounding)*most {
				return check.Invalid("%s[%d] is %g, which is a correlation beyond 1", name, j, x)
			}
		}
	}
	return nil
}

// correlationRoot returns the symmetric square root of the correlation matrix. Unlike
// Cholesky's factor, it exists and is unique where the matrix is singular.
func correlationRoot(covariance [][]float64) (*mat.Dense, error) {
	size := len(covariance)
	correlation := mat.NewSymDense(size, nil)
	for i, row := range covariance {
		if err := check.LogSD(fmt.Sprintf("the root of the covariance[%d][%[1]d]", i), math.Sqrt(row[i])); err != nil {
			return nil, err
		}
		for j, x := range row[:i+1] {
			if scale := math.Sqrt(row[i] * covariance[j][j]); scale > 0 {
				correlation.SetSym(i, j, x/scale)
			}
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(correlation, true) {
		return nil, check.NotConverged("the eigenvalues of the covariance could not be found")
	}

	// The root of a zero's rounding error would part values that are tied.
	const negligible = 1e-12
	roots := eigen.Values(nil)
	for i, value := range roots {
		if value < -rounding*float64(size) {
			return nil, check.Invalid("the covariance is that of no distribution: "+
				"its correlations have an eigenvalue of %.3g", value)
		}
		roots[i] = 0
		if value > negligible {
			roots[i] = math.Sqrt(value)
		}
	}
	var vectors, root mat.Dense
	eigen.VectorsTo(&vectors)
	root.Product(&vectors, mat.NewDiagDense(size, roots), vectors.T())
	return &root, nil
}
