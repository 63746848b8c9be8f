package stats

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Correlation returns Pearson's correlation, and false if either variable is
// constant to within rounding.
func Correlation(xs, ys []float64) (float64, bool) {
	if len(xs) < 2 {
		return 0, false
	}
	mx, my := Mean(xs), Mean(ys)
	var xx, yy, xy float64
	for i, x := range xs {
		dx, dy := x-mx, ys[i]-my
		xx, yy, xy = xx+dx*dx, yy+dy*dy, xy+dx*dy
	}
	if xx <= 1e-26*mx*mx || yy <= 1e-26*my*my {
		return 0, false
	}
	return min(max(xy/math.Sqrt(xx)/math.Sqrt(yy), -1), 1), true
}

// CorrelationP returns the two-sided p-value of a correlation r that has df
// degrees of freedom.
func CorrelationP(r float64, df int) float64 {
	if math.Abs(r) >= 1 {
		return 0
	}
	nu := float64(max(df, 1))
	return 2 * distuv.StudentsT{Sigma: 1, Nu: nu}.CDF(-math.Abs(r)*math.Sqrt(nu/(1-r*r)))
}

// Polynomial returns the least-squares coefficients of 1, x, x² and so on up
// to the degree, and false if the points cannot determine them.
func Polynomial(xs, ys []float64, degree int) ([]float64, bool) {
	if len(xs) <= degree {
		return nil, false
	}
	design := mat.NewDense(len(xs), degree+1, nil)
	for i, x := range xs {
		for j, power := 0, 1.0; j <= degree; j, power = j+1, power*x {
			design.Set(i, j, power)
		}
	}
	var c mat.VecDense
	if err := c.SolveVec(design, mat.NewVecDense(len(ys), ys)); err != nil {
		return nil, false
	}
	return c.RawVector().Data, true
}

// Horner evaluates a polynomial from [Polynomial].
func Horner(coefficients []float64, x float64) float64 {
	var y float64
	for i := len(coefficients) - 1; i >= 0; i-- {
		y = y*x + coefficients[i]
	}
	return y
}
