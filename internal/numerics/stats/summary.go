// Package stats holds the descriptive statistics that the library shares.
package stats

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/edge"
)

var (
	// standard holds the probabilities of a [fishref.Distribution], in its order.
	standard  = []float64{0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975}
	selectors = sync.Pool{New: func() any { return new(Selector) }}
)

// Quantiles returns type 7 quantiles of xs, which must not be empty.
func Quantiles(xs []float64, probabilities ...float64) []float64 {
	s, ok := selectors.Get().(*Selector)
	if !ok {
		s = new(Selector)
	}
	defer selectors.Put(s)
	q := make([]float64, len(probabilities))
	s.Quantiles(q, xs, probabilities)
	return q
}

// Quantile returns one type 7 quantile.
func Quantile(xs []float64, p float64) float64 { return Quantiles(xs, p)[0] }

// Median returns the middle value.
func Median(xs []float64) float64 { return Quantile(xs, 0.5) }

// Mean returns the arithmetic mean.
func Mean(xs []float64) float64 { return floats.Sum(xs) / float64(len(xs)) }

// Summarise returns the distribution of xs, with any extra quantiles.
func Summarise(xs []float64, extra ...float64) fishref.Distribution {
	return SummariseAbout(Mean(xs), xs, extra...)
}

// SummariseAbout is [Summarise] where the mean is known.
func SummariseAbout(mean float64, xs []float64, extra ...float64) fishref.Distribution {
	return distribution(mean, Quantiles(xs, slices.Concat(standard, extra)...))
}

// distribution takes the quantiles at the standard probabilities, then any extra.
func distribution(mean float64, q []float64) fishref.Distribution {
	d := fishref.Distribution{
		Mean:   mean,
		P025:   q[0],
		P05:    q[1],
		P25:    q[2],
		Median: q[3],
		P75:    q[4],
		P95:    q[5],
		P975:   q[6],
	}
	if len(q) > len(standard) {
		d.Extra = q[len(standard):]
	}
	return d
}

// Scale returns the distribution of the same values times a factor above zero.
func Scale(d fishref.Distribution, factor float64) fishref.Distribution {
	q := append([]float64{d.P025, d.P05, d.P25, d.Median, d.P75, d.P95, d.P975}, d.Extra...)
	floats.Scale(factor, q)
	return distribution(d.Mean*factor, q)
}

// TrimmedMean returns the mean of the values from the quantile at trim to that
// at 1 - trim.
func TrimmedMean(xs []float64, trim float64) float64 {
	q := Quantiles(xs, trim, 1-trim)
	low, high := q[0], q[1]
	var sum, n float64
	for _, x := range xs {
		if x >= low && x <= high {
			sum += x
			n++
		}
	}
	if n == 0 {
		return (low + high) / 2
	}
	return sum / n
}

// SummariseWeighted returns the distribution of values with positive weights.
// With equal weights its quantiles are those of [Summarise].
func SummariseWeighted(xs, weights []float64) fishref.Distribution {
	// Lay the values along a line, with the mean of their weights between neighbours.
	order := Order(xs)
	sorted := make([]float64, len(xs))
	positions := make([]float64, len(xs))
	for k, i := range order {
		sorted[k] = xs[i]
		if k > 0 {
			positions[k] = positions[k-1] + (weights[i]+weights[order[k-1]])/2
		}
	}

	length := positions[len(positions)-1]
	q := make([]float64, len(standard))
	for i, p := range standard {
		q[i] = Interpolate(positions, sorted, p*length)
	}
	mean := floats.Dot(xs, weights) / floats.Sum(weights)
	return distribution(mean, q)
}

// ShareAbove returns the fraction of xs that is over the limit by more than rounding.
func ShareAbove(xs []float64, limit float64) float64 {
	n := 0
	for _, x := range xs {
		if edge.Above(x, limit) {
			n++
		}
	}
	return float64(n) / float64(len(xs))
}

// ShareBelow returns the fraction of xs that is under the limit by more than rounding.
func ShareBelow(xs []float64, limit float64) float64 {
	return float64(CountBelow(xs, limit)) / float64(len(xs))
}

// CountBelow is [ShareBelow] as a count.
func CountBelow(xs []float64, limit float64) int {
	limit = edge.Floor(limit)
	n, done := countBelowVector(xs, limit)
	for _, x := range xs[done:] {
		n += oneIf(x < limit)
	}
	return n
}
