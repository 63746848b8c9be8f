package srr

import (
	"math"
	"slices"
)

// kolmogorov tests whether probabilities are uniform, with the small-sample
// correction of Stephens (1970).
func kolmogorov(probabilities []float64) Test {
	const stephensOffset, stephensScale = 0.12, 0.11

	// The largest gap lies just before or just after a step of the empirical curve.
	n := float64(len(probabilities))
	var gap float64
	for i, p := range slices.Sorted(slices.Values(probabilities)) {
		before, after := float64(i)/n, float64(i+1)/n
		gap = max(gap, p-before, after-p)
	}
	lambda := (math.Sqrt(n) + stephensOffset + stephensScale/math.Sqrt(n)) * gap
	return Test{Statistic: gap, PValue: kolmogorovTail(lambda)}
}

// kolmogorovTail returns the chance that Kolmogorov's distribution exceeds lambda:
// 2 Σ (-1)^(k-1) exp(-2k²λ²).
func kolmogorovTail(lambda float64) float64 {
	const (
		// Below this the chance is 1 to twelve places, and the series is slow.
		leastLambda = 0.2
		// From there up, this many terms are ample.
		terms = 200
	)
	if lambda < leastLambda {
		return 1
	}
	var sum float64
	factor := 2.0
	for k := 1.0; k <= terms; k++ {
		sum += factor * math.Exp(-2*k*k*lambda*lambda)
		factor = -factor
	}
	return min(max(sum, 0), 1)
}
