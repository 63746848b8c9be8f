// Package solve finds roots and optima of functions.
package solve

import "math"

// Root returns x between a and b at which f is zero, to about 14 figures. The
// signs of f(a) and f(b) must differ. The method is that of Chandrupatla
// (1997): inverse quadratic interpolation where it is safe, else bisection.
func Root(f func(float64) float64, a, b float64) float64 {
	fa, fb := f(a), f(b)
	if fa == 0 {
		return a
	}
	t := fa / (fa - fb)
	if !(t > 0.01 && t < 0.99) {
		t = 0.5
	}
	for range 200 {
		if fb == 0 {
			return b
		}
		x := a + t*(b-a)
		fx := f(x)
		c, fc := a, fa
		if (fx > 0) != (fa > 0) {
			c, fc, b, fb = b, fb, a, fa
		}
		a, fa = x, fx
		best := a
		if math.Abs(fb) < math.Abs(fa) {
			best = b
		}
		limit := (4e-15*math.Abs(best) + 1e-300) / math.Abs(b-a)
		if fa == 0 || limit > 0.5 {
			return best
		}
		xi, phi := (a-b)/(c-b), (fa-fb)/(fc-fb)
		t = 0.5
		if phi*phi < xi && (1-phi)*(1-phi) < 1-xi {
			t = fa/(fb-fa)*fc/(fb-fc) + (c-a)/(b-a)*fa/(fc-fa)*fb/(fc-fb)
		}
		t = min(max(t, limit), 1-limit)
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
	for low, high := 0.0, min(first, limit); low < limit; low, high = high, min(high*factor, limit) {
		if y := f(high); y == 0 || (y > 0) != (atZero > 0) {
			return Root(f, low, high), true
		}
	}
	return 0, false
}
