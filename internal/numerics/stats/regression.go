package stats

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Correlation returns Pearson's correlation, and false if either variable is
// constant to within rounding.
func Correlation(xs, ys []float64) (float64, bool) {
	// Deviations of 1e-13 of the mean are rounding, and this is their square.
	const rounding = 1e-26
	if len(xs) < 2 {
		return 0, false
	}
	meanX, meanY := Mean(xs), Mean(ys)
	var xx, yy, xy float64
	for i, x := range xs {
		dx, dy := x-meanX, ys[i]-meanY
		xx += dx * dx
		yy += dy * dy
		xy += dx * dy
	}
	if xx <= rounding*meanX*meanX || yy <= rounding*meanY*meanY {
		return 0, false
	}
	r := xy / math.Sqrt(xx) / math.Sqrt(yy)
	return min(max(r, -1), 1), true
}

// CorrelationP returns the two-sided p-value of a correlation r that has df
// degrees of freedom.
func CorrelationP(r float64, df int) float64 {
	if math.Abs(r) >= 1 {
		return 0
	}
	nu := float64(max(df, 1))
	t := math.Abs(r) * math.Sqrt(nu/(1-r*r))
	return 2 * distuv.StudentsT{Sigma: 1, Nu: nu}.CDF(-t)
}

// Polynomial returns the least-squares coefficients of 1, x, x² and so on up
// to the degree, and false if the points cannot determine them.
func Polynomial(xs, ys []float64, degree int) ([]float64, bool) {
	if len(xs) <= degree {
		return nil, false
	}
	design := mat.NewDense(len(xs), degree+1, nil)
	for i, x := range xs {
		power := 1.0
		for j := range degree + 1 {
			design.Set(i, j, power)
			power *= x
		}
	}
	var coefficients mat.VecDense
	if err := coefficients.SolveVec(design, mat.NewVecDense(len(ys), ys)); err != nil {
		return nil, false
	}
	return coefficients.RawVector().Data, true
}

// Horner evaluates a polynomial from [Polynomial].
func Horner(coefficients []float64, x float64) float64 {
	var y float64
	for i := len(coefficients) - 1; i >= 0; i-- {
		y = y*x + coefficients[i]
	}
	return y
}
