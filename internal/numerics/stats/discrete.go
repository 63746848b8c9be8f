package stats

import (
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// SummariseDiscrete takes the values as the only ones possible, with chances in proportion
// to their positive weights. A quantile is the least value with so much of the weight at or
// below it, or midway to the next if it has exactly that much, as in R's type 2.
func SummariseDiscrete(xs, weights []float64) fishref.Distribution {
	order := Order(xs)
	total := floats.Sum(weights)
	quantile := func(p float64) float64 {
		var reached float64
		for k, i := range order[:len(order)-1] {
			reached += weights[i] / total
			if edge.On(reached, p) {
				return (xs[i] + xs[order[k+1]]) / 2
			}
			if reached > p {
				return xs[i]
			}
		}
		return xs[order[len(order)-1]]
	}
	return distribution(floats.Dot(xs, weights)/total, Map(standard[:], quantile))
}
