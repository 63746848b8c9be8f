package solve

import "math"

// Minimum returns the lowest point of f between a and b, and its value, to a
// tolerance in x. It is the method of Brent (1973), and finds a local minimum.
func Minimum(f func(float64) float64, a, b, tolerance float64) (x, fx float64) {
	const golden = 0.3819660112501051
	x = a + golden*(b-a)
	fx = f(x)
	second, third, fSecond, fThird := x, x, fx, fx
	var step, earlier float64
	for range 200 {
		mid := (a + b) / 2
		if math.Abs(x-mid) <= 2*tolerance-(b-a)/2 {
			break
		}
		r, q := (x-second)*(fx-fThird), (x-third)*(fx-fSecond)
		trial := -((x-third)*q - (x-second)*r) / (2 * (q - r))
		if math.Abs(earlier) > tolerance && math.Abs(trial) < math.Abs(earlier)/2 && x+trial > a && x+trial < b {
			earlier, step = step, trial
			if u := x + step; u-a < 2*tolerance || b-u < 2*tolerance {
				step = math.Copysign(tolerance, mid-x)
			}
		} else {
			earlier = a - x
			if x < mid {
				earlier = b - x
			}
			step = golden * earlier
		}
		u := x + math.Copysign(max(math.Abs(step), tolerance), step)
		fu := f(u)
		if fu <= fx {
			if u < x {
				b = x
			} else {
				a = x
			}
			third, fThird, second, fSecond, x, fx = second, fSecond, x, fx, u, fu
			continue
		}
		if u < x {
			a = u
		} else {
			b = u
		}
		if fu <= fSecond || second == x {
			third, fThird, second, fSecond = second, fSecond, u, fu
		} else if fu <= fThird || third == x || third == second {
			third, fThird = u, fu
		}
	}
	return x, fx
}

// GridMinimum returns the lowest point of f over an ascending grid, refining
// every dip between its neighbours. If an end of the grid is lowest, it returns
// that end exactly.
func GridMinimum(f func(float64) float64, grid []float64) (x, fx float64) {
	values := make([]float64, len(grid))
	for i, g := range grid {
		values[i] = f(g)
	}
	return RefineGrid(f, grid, values)
}

// RefineGrid is [GridMinimum] for a grid on which f is already known.
func RefineGrid(f func(float64) float64, grid, values []float64) (x, fx float64) {
	x, fx = grid[0], math.Inf(1)
	last := len(grid) - 1
	for i, v := range values {
		left, right := max(i-1, 0), min(i+1, last)
		if !(i == 0 || v < values[left]) || v > values[right] {
			continue
		}
		u, fu := grid[i], v
		// An end from which f rises needs no search.
		if inward := grid[left] + grid[right] - u; (i > 0 && i < last) || f(u+1e-5*(inward-u)) < v {
			if w, fw := Minimum(f, grid[left], grid[right], 1e-7*(grid[right]-grid[left])); fw < v-1e-14*math.Abs(v) {
				u, fu = w, fw
			}
		}
		if fu < fx {
			x, fx = u, fu
		}
	}
	return x, fx
}

// Linear returns n evenly spaced points from a to b.
func Linear(a, b float64, n int) []float64 {
	grid := make([]float64, n)
	for i := range grid {
		grid[i] = a + (b-a)*float64(i)/float64(max(n-1, 1))
	}
	if n > 1 {
		grid[n-1] = b
	}
	return grid
}

// Geometric returns n points from a to b in constant ratio.
func Geometric(a, b float64, n int) []float64 {
	grid := Linear(math.Log(a), math.Log(b), n)
	for i, x := range grid {
		grid[i] = math.Exp(x)
	}
	grid[0], grid[n-1] = a, b
	return grid
}
