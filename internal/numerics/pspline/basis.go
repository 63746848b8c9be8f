// Package pspline fits a cubic spline that never rises (Pya and Wood 2015).
//
// The B-spline coefficients fall by exp(b[j]) from one to the next, and the
// penalty is on squared differences of b. The knots are even over [0, 1].
package pspline

// basis returns the four B-splines that are not zero at x, and the first's index.
func basis(x float64, count int) (first int, values [4]float64) {
	position := x * float64(count-3)
	first = min(int(position), count-4)
	t := position - float64(first)
	u := 1 - t
	return first, [4]float64{u * u * u / 6, (4 - 3*t*t*(1+u)) / 6, (4 - 3*u*u*(1+t)) / 6, t * t * t / 6}
}

// At evaluates a spline, which goes on straight outside [0, 1].
func At(coefficients []float64, x float64) float64 {
	count, inside := len(coefficients), 0.0
	if x > 0 {
		inside = min(x, 1)
	}
	first, b := basis(inside, count)
	c := coefficients[first : first+4]
	y := b[0]*c[0] + b[1]*c[1] + b[2]*c[2] + b[3]*c[3]
	switch perUnit := float64(count-3) / 2; {
	case x < 0:
		y += x * perUnit * (c[2] - c[0])
	case x > 1:
		y += (x - 1) * perUnit * (c[3] - c[1])
	}
	return y
}
