package solve

import "math"

// A point is an x and the function's value there.
type point struct{ x, y float64 }

// Minimum returns the lowest point of f between a and b, and its value, to a
// tolerance in x. It is the method of Brent (1973), and finds a local minimum.
func Minimum(f func(float64) float64, a, b, tolerance float64) (x, fx float64) {
	const golden = 0.3819660112501051 // (3 - √5) / 2, the smaller part of a golden section

	start := a + golden*(b-a)
	best := point{x: start, y: f(start)}
	second, third := best, best
	var step, earlierStep float64
	for range maxIterations {
		mid := (a + b) / 2
		if math.Abs(best.x-mid) <= 2*tolerance-(b-a)/2 {
			break
		}

		// Go to the vertex of the parabola if the steps are shrinking and it is inside
		// the bracket. Otherwise take a golden section of the larger side.
		toVertex := stepToVertex(best, second, third)
		vertex := best.x + toVertex
		shrinking := math.Abs(earlierStep) > tolerance && math.Abs(toVertex) < math.Abs(earlierStep)/2
		if shrinking && vertex > a && vertex < b {
			earlierStep = step
			step = toVertex
			if vertex-a < 2*tolerance || b-vertex < 2*tolerance {
				step = math.Copysign(tolerance, mid-best.x)
			}
		} else {
			earlierStep = a - best.x
			if best.x < mid {
				earlierStep = b - best.x
			}
			step = golden * earlierStep
		}
		next := best.x + math.Copysign(max(math.Abs(step), tolerance), step)
		trial := point{x: next, y: f(next)}

		// Narrow the bracket, and keep the three lowest points.
		if trial.y <= best.y {
			if trial.x < best.x {
				b = best.x
			} else {
				a = best.x
			}
			best, second, third = trial, best, second
			continue
		}
		if trial.x < best.x {
			a = trial.x
		} else {
			b = trial.x
		}
		switch {
		case trial.y <= second.y || second.x == best.x:
			second, third = trial, second
		case trial.y <= third.y || third.x == best.x || third.x == second.x:
			third = trial
		}
	}
	return best.x, best.y
}

// stepToVertex returns the step from best to the vertex of the parabola through
// the three points. It is not finite if they lie on a line.
func stepToVertex(best, second, third point) float64 {
	r := (best.x - second.x) * (best.y - third.y)
	q := (best.x - third.x) * (best.y - second.y)
	return -((best.x-third.x)*q - (best.x-second.x)*r) / (2 * (q - r))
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
	best := point{x: grid[0], y: math.Inf(1)}
	last := len(grid) - 1
	for i, value := range values {
		left, right := max(i-1, 0), min(i+1, last)
		fallsToHere := i == 0 || value < values[left]
		if !fallsToHere || value > values[right] {
			continue
		}
		dip := point{x: grid[i], y: value}
		inside := i > 0 && i < last
		if inside || fallsFromEnd(f, dip, grid[left], grid[right]) {
			dip = refine(f, dip, grid[left], grid[right])
		}
		if dip.y < best.y {
			best = dip
		}
	}
	return best.x, best.y
}

// fallsFromEnd reports whether f falls on leaving one end of the interval from a
// to b. An end from which f rises needs no search.
func fallsFromEnd(f func(float64) float64, end point, a, b float64) bool {
	const probe = 1e-5 // how far in to look, as a share of the interval
	otherEnd := a + b - end.x
	return f(end.x+probe*(otherEnd-end.x)) < end.y
}

// refine returns the minimum between a and b, or the dip if that is no lower.
func refine(f func(float64) float64, dip point, a, b float64) point {
	const (
		// As a share of the interval. A function is flat at its minimum, so only about
		// half of the digits of x can be found.
		tolerance = 1e-7
		// A smaller relative gain is rounding, which must not move a point off the grid.
		leastGain = 1e-14
	)
	x, y := Minimum(f, a, b, tolerance*(b-a))
	if y < dip.y-leastGain*math.Abs(dip.y) {
		return point{x: x, y: y}
	}
	return dip
}
