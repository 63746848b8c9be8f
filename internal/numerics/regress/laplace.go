package regress

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A crossing is where one residual passes through zero along a line of coefficients.
type crossing struct {
	step, weight float64
	observation  int
}

// leastAbsolute sets the coefficients with the least weighted sum of absolute residuals.
// The best fit passes through as many observations as it has coefficients. Each move
// lets go of one of them and holds the rest, as the simplex method does.
func (p *Problem) leastAbsolute(response []float64) {
	const leastShare = 1e-13 // a smaller fall in the sum is rounding

	coefficients := p.best.Coefficients
	width := len(coefficients)
	clear(coefficients)
	copy(p.residuals, response)
	directions := make([][]float64, width)
	for j := range directions {
		directions[j] = make([]float64, width)
		directions[j][j] = 1
	}

	// Intercepts alone are medians, and the middle one of several is taken.
	if width == p.Intercepts {
		for j, direction := range directions {
			low, high := p.medianCrossings(direction)
			coefficients[j] = (low.step + high.step) / 2
		}
		return
	}

	least := math.Inf(1)
	for range mostIterations {
		for j, direction := range directions {
			best, _ := p.medianCrossings(direction)
			floats.AddScaled(coefficients, best.step, direction)
			p.residualsIn(p.residuals, response, coefficients)
			holdObservation(directions, j, p.Rows[best.observation])
		}
		var sum float64
		for i, r := range p.residuals {
			sum += p.weights[i] * math.Abs(r)
		}
		if !(sum < least*(1-leastShare)) {
			return
		}
		least = sum
	}
}

// holdObservation turns all directions but one so that they leave a row's residual alone.
func holdObservation(directions [][]float64, free int, row []float64) {
	floats.Scale(1/dot(row, directions[free]), directions[free])
	for j, direction := range directions {
		if j != free {
			floats.AddScaled(direction, -dot(row, direction), directions[free])
		}
	}
}

// medianCrossings returns the ends of the range of steps along a direction that leave
// the least sum. That is a weighted median, so the two are usually the same.
func (p *Problem) medianCrossings(direction []float64) (low, high crossing) {
	const (
		leastRate = 1e-10 // a residual that moves more slowly is being held
		tie       = 1e-12 // as a share of the total weight
	)
	p.crossings = p.crossings[:0]
	var total float64
	for i, row := range p.Rows {
		rate := dot(row, direction)
		if p.weights[i] > 0 && math.Abs(rate) > leastRate {
			c := crossing{step: p.residuals[i] / rate, weight: p.weights[i] * math.Abs(rate), observation: i}
			p.crossings = append(p.crossings, c)
			total += c.weight
		}
	}
	slices.SortFunc(p.crossings, func(a, b crossing) int { return cmp.Compare(a.step, b.step) })

	var passed float64
	for i, c := range p.crossings {
		passed += c.weight
		if passed > total*(0.5+tie) {
			return c, c
		}
		if passed > total*(0.5-tie) {
			return c, p.crossings[i+1]
		}
	}
	return crossing{}, crossing{} // the weights are not numbers, and nor will the likelihood be
}
