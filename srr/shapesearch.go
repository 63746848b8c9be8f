package srr

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"
)

// bestShapes returns the shapes of least loss. One shape is found by a search of its
// whole range. Several are each searched so in turn.
func (l *likelihood) bestShapes() []shape {
	if len(l.families) == 1 {
		trial := make([]shape, 1)
		best := l.searchFamily(0).bestShape(func(p shape) float64 {
			trial[0] = p
			return l.loss(trial)
		})
		return []shape{best}
	}

	// Regimes that share nothing but a sigma do not bear on each other's shapes.
	areApart := l.Regimes.Level && !l.AR1 && len(l.Covariates) == 0 && (l.Regimes.Sigma || l.Errors != NormalErrors)
	if areApart {
		shapes := l.shapesAlong(0.5)
		l.searchEach(shapes)
		return shapes
	}

	// Otherwise the turns can end on a lower peak, so they start from several places.
	var best []shape
	least := math.Inf(1)
	for _, share := range []float64{0, 0.25, 0.5, 0.75, 1} {
		shapes := l.shapesAlong(share)
		loss := l.descend(shapes)
		if loss < least {
			best = shapes
			least = loss
		}
	}
	return best
}

// searchFamily returns a regime's family with grids that miss no dip. A hockey stick's
// loss bends at each SSB, so it is also tried just either side of each: that shows
// whether it falls on entering the span to the next.
func (l *likelihood) searchFamily(regime int) *family {
	const probe = 1e-4 // as a share of the way to the middle of the span

	f := *l.families[regime]
	if l.shapeSize == 0 || (l.name != "hockey" && l.name != "smooth_hockey") {
		return &f
	}
	// The family's grid has each SSB and then the middle of the span.
	coarse := f.grids[0]
	grid := []float64{coarse[0]}
	for i := 2; i < len(coarse); i += 2 {
		low, middle, high := coarse[i-2], coarse[i-1], coarse[i]
		step := probe * (middle - low)
		grid = append(grid, low+step, middle, high-step, high)
	}
	f.grids = [][]float64{grid}
	return &f
}

// shapesAlong returns the shapes that lie a share of the way along their grids.
func (l *likelihood) shapesAlong(share float64) []shape {
	shapes := make([]shape, len(l.families))
	for i, f := range l.families {
		for j, grid := range f.grids {
			shapes[i][j] = grid[int(share*float64(len(grid)-1))]
		}
	}
	return shapes
}

// searchEach moves each shape in turn to its best, given the others.
func (l *likelihood) searchEach(shapes []shape) {
	trial := slices.Clone(shapes)
	for i := range l.families {
		trial[i] = l.searchFamily(i).bestShape(func(p shape) float64 {
			trial[i] = p
			return l.loss(trial)
		})
		if l.loss(trial) <= l.loss(shapes) {
			shapes[i] = trial[i]
		}
		trial[i] = shapes[i]
	}
}

// descend improves the shapes until they settle, and returns their loss.
func (l *likelihood) descend(shapes []shape) float64 {
	const (
		mostRounds = 20
		leastGain  = 1e-7
	)
	loss := l.loss(shapes)
	for round := range mostRounds {
		before := loss
		l.searchEach(shapes)
		loss = l.loss(shapes)
		if round > 0 && before-loss < leastGain {
			break
		}
		loss = l.moveTogether(shapes, loss)
	}
	return loss
}

// moveTogether follows a ridge that no one shape can climb alone, and returns the new loss.
func (l *likelihood) moveTogether(shapes []shape, loss float64) float64 {
	const (
		leastGain       = 1e-10
		patience        = 25
		mostEvaluations = 1000
	)
	// The search is over places on the grids, which have no units.
	var start []float64
	for i, f := range l.families {
		for j, grid := range f.grids {
			start = append(start, placeOn(grid, shapes[i][j]))
		}
	}
	trial := slices.Clone(shapes)
	lossAt := func(places []float64) float64 {
		for i, f := range l.families {
			for j, grid := range f.grids {
				trial[i][j] = valueAt(grid, places[i*l.shapeSize+j])
			}
		}
		return l.loss(trial)
	}
	settings := optimize.Settings{
		FuncEvaluations: mostEvaluations,
		Converger:       &optimize.FunctionConverge{Absolute: leastGain, Iterations: patience},
	}
	problem := optimize.Problem{Func: lossAt}
	result, err := optimize.Minimize(problem, start, &settings, &optimize.NelderMead{SimplexSize: 1})
	if err != nil || !(lossAt(result.X) < loss-leastGain) {
		return loss // the shapes stay where the turns left them
	}
	copy(shapes, trial)
	return result.F
}

// placeOn returns the index of a value within a grid, with a fraction.
func placeOn(grid []float64, value float64) float64 {
	above, _ := slices.BinarySearch(grid, value)
	above = min(max(above, 1), len(grid)-1)
	step := grid[above] - grid[above-1]
	if step == 0 {
		return float64(above)
	}
	return float64(above) - (grid[above]-value)/step
}

// valueAt undoes placeOn. A place beyond the grid gives its end.
func valueAt(grid []float64, place float64) float64 {
	last := len(grid) - 1
	if !(place > 0) {
		return grid[0]
	}
	if place >= float64(last) {
		return grid[last]
	}
	below := int(place)
	return grid[below] + (place-float64(below))*(grid[below+1]-grid[below])
}
