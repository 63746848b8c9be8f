package main

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/internal/base/format"
)

// memberWeights takes a weight for each path, which its members share, or one for each member.
func memberWeights(app *cli.App, given []float64, members int) ([]float64, error) {
	if len(given) == 0 || len(app.Paths) == 0 {
		return given, nil
	}
	var holdings []string
	for i, path := range app.Paths {
		holdings = append(holdings, fmt.Sprintf("%d of %s", app.EntriesByPath[i], path))
	}

	switch len(given) {
	case len(app.Paths):
		var weights []float64
		var pairs []string
		for i, count := range app.EntriesByPath {
			weights = append(weights, slices.Repeat([]float64{given[i] / float64(count)}, count)...)
			pairs = append(pairs, fmt.Sprintf("%g to %s", given[i], app.Paths[i]))
		}
		app.Assume("-weights gives %s; the members of a path share its weight equally", format.List(pairs))
		return weights, nil
	case members:
		app.Assume("-weights gives one weight to each member, in this order: %s", format.List(holdings))
		return given, nil
	default:
		return nil, fmt.Errorf("-weights has %d values; give one for each path (%d), or one for each member (%s)",
			len(given), len(app.Paths), format.List(holdings))
	}
}
