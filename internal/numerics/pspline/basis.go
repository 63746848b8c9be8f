// Package pspline fits a cubic spline that never rises (Pya and Wood 2015).
//
// The B-spline coefficients fall by exp(b[j]) from one to the next, and the
// penalty is on squared differences of b. The knots are even over [0, 1].
package pspline

// degree is that of a cubic. [0, 1] has this many fewer intervals than B-splines.
const degree = 3

// basis returns the four B-splines that are not zero at x, and the first's index.
func basis(x float64, count int) (first int, values [degree + 1]float64) {
	position := x * float64(count-degree)
	first = min(int(position), count-(degree+1))

	// t is the share of its interval that lies below x, and u the share above.
	t := position - float64(first)
	u := 1 - t
	return first, [...]float64{
		u * u * u / 6,
		(4 - 3*t*t*(1+u)) / 6,
		(4 - 3*u*u*(1+t)) / 6,
		t * t * t / 6,
	}
}

// At evaluates a spline, which goes on straight outside [0, 1].
func At(coefficients []float64, x float64) float64 {
	var inside float64 // the nearest point of [0, 1]
	if x > 0 {
		inside = min(x, 1)
	}
	count := len(coefficients)
	first, b := basis(inside, count)
	c := coefficients[first : first+len(b)]
	y := b[0]*c[0] + b[1]*c[1] + b[2]*c[2] + b[3]*c[3]

	// The slope at a knot is the difference of the coefficients on either side,
	// over the two intervals between them.
	perUnit := float64(count-degree) / 2
	switch {
	case x < 0:
		y += x * perUnit * (c[2] - c[0])
	case x > 1:
		y += (x - 1) * perUnit * (c[3] - c[1])
	}
	return y
}
