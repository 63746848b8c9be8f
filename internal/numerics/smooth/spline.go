package smooth

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref/internal/numerics/solve"
)

// Spline returns the natural cubic smoothing spline at each x, which must ascend
// strictly, with df degrees of freedom between 2 and len(x). It diagonalises the
// roughness penalty of Green and Silverman (1994), so each smoothing is cheap.
func Spline(x, y, weights []float64, df float64) ([]float64, bool) {
	// The log of the smoothing parameter is sought from next to no smoothing, to so
	// much that only a straight line is left.
	const leastLogLambda, mostLogLambda = -60, 90

	penalty, ok := roughnessPenalty(x, weights)
	if !ok {
		return nil, false
	}

	// Its eigenvectors are components of the data, from the smoothest up.
	var eigen mat.EigenSym
	if !eigen.Factorize(penalty, true) {
		return nil, false
	}
	var components mat.Dense
	eigen.VectorsTo(&components)
	roughness := eigen.Values(nil)
	roughness[0], roughness[1] = 0, 0 // straight lines, but for rounding

	// Smoothing keeps a share of each component, and the shares sum to df.
	n := len(x)
	kept := func(logLambda float64, i int) float64 {
		return 1 / (1 + math.Exp(logLambda)*math.Abs(roughness[i])/roughness[n-1])
	}
	excessDF := func(logLambda float64) float64 {
		var trace float64
		for i := range n {
			trace += kept(logLambda, i)
		}
		return trace - df
	}
	logLambda := solve.Root(excessDF, leastLogLambda, mostLogLambda)

	// Split the weighted data into components, shrink each, and add them up again.
	weighted := mat.NewVecDense(n, nil)
	for i := range n {
		weighted.SetVec(i, y[i]*math.Sqrt(weights[i]))
	}
	amounts := mat.NewVecDense(n, nil)
	amounts.MulVec(components.T(), weighted)
	for i := range n {
		amounts.SetVec(i, amounts.AtVec(i)*kept(logLambda, i))
	}
	weighted.MulVec(&components, amounts)
	fitted := make([]float64, n)
	for i := range fitted {
		fitted[i] = weighted.AtVec(i) / math.Sqrt(weights[i])
	}
	return fitted, true
}

// roughnessPenalty returns Green and Silverman's K = Q R⁻¹ Qᵀ, for values that
// are multiplied by the square roots of their weights.
func roughnessPenalty(x, weights []float64) (*mat.SymDense, bool) {
	n := len(x)
	differences := mat.NewDense(n-2, n, nil) // Qᵀ, which takes second differences
	bands := mat.NewDense(n-2, n-2, nil)     // R
	for j := range n - 2 {
		left, right := x[j+1]-x[j], x[j+2]-x[j+1]
		differences.Set(j, j, 1/left/math.Sqrt(weights[j]))
		differences.Set(j, j+1, (-1/left-1/right)/math.Sqrt(weights[j+1]))
		differences.Set(j, j+2, 1/right/math.Sqrt(weights[j+2]))
		bands.Set(j, j, (left+right)/3)
		if j > 0 {
			bands.Set(j, j-1, left/6)
			bands.Set(j-1, j, left/6)
		}
	}

	var solved, penalty mat.Dense
	if err := solved.Solve(bands, differences); err != nil {
		return nil, false
	}
	penalty.Mul(differences.T(), &solved)
	return mat.NewSymDense(n, penalty.RawMatrix().Data), true
}
