// Package solve finds roots and optima of functions.
package solve

import "math"

// maxIterations ends a search that does not settle. Bisection alone would by then
// have narrowed its bracket by sixty orders of magnitude.
const maxIterations = 200

// Root returns x between a and b at which f is zero, to about 14 figures. The
// signs of f(a) and f(b) must differ. The method is that of Chandrupatla
// (1997): inverse quadratic interpolation where it is safe, else bisection.
func Root(f func(float64) float64, a, b float64) float64 {
	const (
		relativeTolerance = 4e-15  // about twenty times the spacing of floats
		absoluteTolerance = 1e-300 // ends the search for a root at zero
		endMargin         = 0.01   // a first step nearer than this to an end gains little
		bisection         = 0.5
	)
	fa, fb := f(a), f(b)
	if fa == 0 {
		return a
	}

	// Each step goes a share t of the way from a to b. The first follows the secant.
	t := fa / (fa - fb)
	if !(t > endMargin && t < 1-endMargin) {
		t = bisection
	}
	for range maxIterations {
		if fb == 0 {
			return b
		}
		x := a + t*(b-a)
		fx := f(x)

		// Keep the root between a, the newest point, and b. c is the point dropped.
		c, fc := a, fa
		if (fx > 0) != (fa > 0) {
			c, fc = b, fb
			b, fb = a, fa
		}
		a, fa = x, fx

		// Stop when the bracket has no room for a step as long as the tolerance.
		best := a
		if math.Abs(fb) < math.Abs(fa) {
			best = b
		}
		shortest := (relativeTolerance*math.Abs(best) + absoluteTolerance) / math.Abs(b-a)
		if fa == 0 || shortest > bisection {
			return best
		}

		// Interpolate if the inverse quadratic through the three points is monotone.
		xi := (a - b) / (c - b)
		phi := (fa - fb) / (fc - fb)
		t = bisection
		if phi*phi < xi && (1-phi)*(1-phi) < 1-xi {
			t = fa/(fb-fa)*fc/(fb-fc) + (c-a)/(b-a)*fa/(fc-fa)*fb/(fc-fb)
		}
		t = min(max(t, shortest), 1-shortest)
	}
	return a
}

// FirstRoot returns the lowest root of f from 0 to limit, looking at first and
// then at points that grow by the factor. It reports false if f keeps its sign.
func FirstRoot(f func(float64) float64, first, factor, limit float64) (float64, bool) {
	atZero := f(0)
	if atZero == 0 {
		return 0, true
	}
	low, high := 0.0, min(first, limit)
	for low < limit {
		atHigh := f(high)
		if atHigh == 0 || (atHigh > 0) != (atZero > 0) {
			return Root(f, low, high), true
		}
		low = high
		high = min(high*factor, limit)
	}
	return 0, false
}
