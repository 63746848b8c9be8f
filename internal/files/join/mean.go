package join

import (
	"math"

	"github.com/fishref/fishref/internal/data/assessed"
)

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}

// A mean is a weighted one. It is worked out from the first value, so that values which
// are all alike stay exact. A value with no weight may be missing.
type mean struct{ first, excess, weight float64 }

func (m *mean) add(x, weight float64) {
	if weight == 0 {
		return
	}
	if m.weight == 0 {
		m.first = x
	}
	m.excess += assessed.Times(weight, x-m.first)
	m.weight += weight
}

// value is missing if nothing had any weight.
func (m *mean) value() float64 {
	if m.weight == 0 {
		return math.NaN()
	}
	if m.excess == 0 {
		return m.first
	}
	return m.first + m.excess/m.weight
}

// joinRates returns the M that leaves as many survivors as the parts' own would with no
// fishing, and the F that is the rest of their Z.
func joinRates(fish, natural, fishing []float64) (m, f float64) {
	if sum(fish) == 0 {
		return 0, 0
	}
	m = joinRate(fish, natural)
	spared := make([]float64, len(fish))
	for i, n := range fish {
		spared[i] = n
		if !math.IsNaN(m) {
			spared[i] = assessed.Times(n, math.Exp(m-natural[i]))
		}
	}
	return m, joinRate(spared, fishing)
}

// joinRate returns the one rate that leaves as many survivors as each part's own.
func joinRate(fish, rates []float64) float64 {
	lowest := math.Inf(1)
	highest := 0.0
	for i, rate := range rates {
		if fish[i] != 0 {
			lowest = min(lowest, rate)
			highest = max(highest, rate)
		}
	}
	var loss mean
	for i, rate := range rates {
		loss.add(math.Expm1(lowest-rate), fish[i])
	}
	return min(lowest-math.Log1p(max(loss.value(), -1)), highest)
}
