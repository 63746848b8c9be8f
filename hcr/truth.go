package hcr

import (
	"slices"

	"github.com/fishref/fishref/risk"
)

// trueState returns a copy of the stock at the start of year t.
func (r *replicate) trueState(t int) (Estimate, error) {
	curve, err := r.stock.Curve(r.index)
	if err != nil {
		return Estimate{}, err
	}
	// Enough past SSB for the recruits to come, and for the last data year.
	wanted := max(r.stock.Lag, 1)
	simulatedSSB := tail(r.truth.SSB[:t], wanted)
	earlierSSB := tail(r.start.PastSSB, wanted-len(simulatedSSB))

	return Estimate{
		Start: risk.Start{
			Year:    r.start.Year + t,
			Numbers: slices.Clone(r.numbers[t]),
			F:       r.truth.F[t-1],
			PastSSB: slices.Concat(earlierSSB, simulatedSSB),
		},
		Schedule:    r.stock.Mean.Clone(),
		Recruitment: curve,
		ExtraLag:    r.stock.ExtraLag,
	}, nil
}

// tail returns the last n values, or all if there are fewer.
func tail(values []float64, n int) []float64 {
	return values[max(0, len(values)-n):]
}
