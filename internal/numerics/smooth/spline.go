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
	n := len(x)
	differences, bands := mat.NewDense(n-2, n, nil), mat.NewDense(n-2, n-2, nil)
	for j := range n - 2 {
		left, right := x[j+1]-x[j], x[j+2]-x[j+1]
		for k, v := range [...]float64{1 / left, -1/left - 1/right, 1 / right} {
			differences.Set(j, j+k, v/math.Sqrt(weights[j+k]))
		}
		if bands.Set(j, j, (left+right)/3); j > 0 {
			bands.Set(j, j-1, left/6)
			bands.Set(j-1, j, left/6)
		}
	}
	var solved, penalty, vectors mat.Dense
	if solved.Solve(bands, differences) != nil {
		return nil, false
	}
	penalty.Mul(differences.T(), &solved)
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(n, penalty.RawMatrix().Data), true) {
		return nil, false
	}
	eigen.VectorsTo(&vectors)
	roughness := eigen.Values(nil)
	roughness[0], roughness[1] = 0, 0 // straight lines, but for rounding
	kept := func(logLambda float64, i int) float64 {
		return 1 / (1 + math.Exp(logLambda)*math.Abs(roughness[i])/roughness[n-1])
	}
	logLambda := solve.Root(func(logLambda float64) (trace float64) {
		for i := range n {
			trace += kept(logLambda, i)
		}
		return trace - df
	}, -60, 90)
	scaled, parts := mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
	for i := range n {
		scaled.SetVec(i, y[i]*math.Sqrt(weights[i]))
	}
	parts.MulVec(vectors.T(), scaled)
	for i := range n {
		parts.SetVec(i, parts.AtVec(i)*kept(logLambda, i))
	}
	scaled.MulVec(&vectors, parts)
	fitted := make([]float64, n)
	for i := range fitted {
		fitted[i] = scaled.AtVec(i) / math.Sqrt(weights[i])
	}
	return fitted, true
}
