package srr

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// notePinned notes each parameter that the user's priors press against a bound, whether
// by its own prior or another's. The places are each draw's, along a sampler's coordinates.
func notePinned(x *extension, priors Priors, places [][]float64) (notes fishref.Notes, err error) {
	if len(priors.given()) == 0 {
		return nil, nil
	}
	unmoved, err := newSampler(x, priors)
	if err != nil {
		return nil, err
	}
	for j, c := range unmoved.coordinates {
		draws := stats.Map(places, func(place []float64) float64 { return place[j] })
		if isPinned(draws, c.low, c.get()) || isPinned(draws, c.high, c.get()) {
			notes = notes.With(fishref.NoteBoundary,
				"the priors press the %s curve's %s against a limit of its range, far from the fit without them; "+
					"the limit then sets its posterior, so check the priors and their units", x.name, c.name)
		}
	}
	return notes, nil
}

// isPinned reports whether draws are heaped against a bound, well away from the best
// value without the priors.
func isPinned(draws []float64, bound, best float64) bool {
	const (
		tail = 0.05
		// Where the density does not fall towards the bound, the near tail is about 5% as
		// far from it as the far tail is, or less.
		touching = 0.1
		wellAway = 2 // times as far as the far tail
	)
	distances := stats.Map(draws, func(x float64) float64 { return math.Abs(x - bound) })
	tails := stats.Quantiles(distances, tail, 1-tail)
	near, far := tails[0], tails[1]

	// A very steep prior holds the draws closer to the bound than the sampler resolves.
	const unresolved = 1e-6
	fromBest := math.Abs(best - bound)
	return (near <= touching*far || far < unresolved*fromBest) && fromBest > wellAway*far
}

// shapeName names one of the two parameters of a shape.
func (x *extension) shapeName(part int) string {
	switch {
	case x.Steepness.isSet():
		return [...]string{"R0", "steepness"}[part]
	case x.name == "shepherd":
		return [...]string{"threshold", "gamma"}[part]
	case x.name == "ricker":
		return "b"
	case x.name == "bevholt":
		return "half-saturation SSB"
	}
	return "breakpoint"
}
