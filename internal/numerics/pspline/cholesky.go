package pspline

import "math"

// cholesky factors the lower triangle in place. It is written out because at
// this size gonum's checks and condition estimate cost more than the work.
func cholesky(a []float64, n int) bool {
	for j := range n {
		row := a[j*n:][:j+1]
		for k := range row {
			sum := row[k]
			for i, v := range a[k*n:][:k] {
				sum -= v * row[i]
			}
			switch {
			case k < j:
				row[k] = sum / a[k*n+k]
			case sum > 0:
				row[k] = math.Sqrt(sum)
			default:
				return false
			}
		}
	}
	return true
}

// substitute solves with a Cholesky factor, in place.
func substitute(factor, x []float64) {
	n := len(x)
	// Forward, through the factor.
	for j := range n {
		sum := x[j]
		for k, v := range factor[j*n:][:j] {
			sum -= v * x[k]
		}
		x[j] = sum / factor[j*n+j]
	}
	// Back, through its transpose.
	for j := n - 1; j >= 0; j-- {
		x[j] /= factor[j*n+j]
		for k, v := range factor[j*n:][:j] {
			x[k] -= v * x[j]
		}
	}
}
