// Package montecarlo measures the error of a simulated figure by balanced half-samples
// (McCarthy 1969), and says how many replicates a precision needs.
//
// The replicates are dealt into groups. A half-sample counts half of the groups twice
// and the others not at all, so a figure moves in it by about its own error.
package montecarlo

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// Groups gives a standard error that is itself good to about 9%.
	Groups = 64
	// HalfSamples is the rows of a Hadamard matrix of that order, less the row of ones.
	HalfSamples = Groups - 1
	// FewestGroups is the least that say anything of an error.
	FewestGroups = 8
)

// Totals holds one number for each group.
type Totals [Groups]float64

// Deviations returns how far the ratio of two totals moves in each half-sample, to first
// order. It returns nil if too few groups have any weight.
func Deviations(sums, weights *Totals) []float64 {
	var sum, weight, filled float64
	for g := range Groups {
		sum += sums[g]
		weight += weights[g]
		if weights[g] > 0 {
			filled++
		}
	}
	if filled < FewestGroups {
		return nil
	}

	// The half-samples allow for one degree of freedom lost among all the groups.
	forEmptyGroups := math.Sqrt(filled / (filled - 1) * HalfSamples / Groups)
	parts := make([]float64, Groups)
	for g := range parts {
		parts[g] = forEmptyGroups * (sums[g] - weights[g]*(sum/weight)) / weight
	}

	// The fast Walsh-Hadamard transform adds them up under every row's signs.
	for span := 1; span < Groups; span *= 2 {
		for g := range parts {
			if g&span == 0 {
				a, b := parts[g], parts[g+span]
				parts[g], parts[g+span] = a+b, a-b
			}
		}
	}
	return parts[1:]
}

// StandardError is the root mean square of some deviations.
func StandardError(deviations []float64) float64 {
	return floats.Norm(deviations, 2) / math.Sqrt(float64(len(deviations)))
}

// Needed returns how many replicates to run next, when so many left a relative error
// above the precision. An error that is unknown is infinite.
func Needed(replicates int, relativeError, precision float64, most int) int {
	const (
		// margin allows for the error of the error, so that one more run nearly always serves.
		margin = 1.3
		// blindGrowth serves where the error is unknown.
		blindGrowth = 4
		// A run that is so near the cap would leave too little for another.
		nearlyMost = 0.7
	)
	excess := relativeError / precision
	growth := margin * excess * excess
	if math.IsInf(relativeError, 1) {
		growth = blindGrowth
	}
	needed := math.Ceil(max(float64(replicates)*max(growth, margin), Groups))
	if needed > nearlyMost*float64(most) {
		return most
	}
	return int(needed)
}
