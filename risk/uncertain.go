package risk

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Uncertain is a quantity over many draws, in some of which it may not exist.
type Uncertain struct {
	// Distribution is over the draws that have the quantity. It is nil if none do.
	Distribution *fishref.Distribution `json:"distribution"`
	// Defined counts those draws, and Undefined the others.
	Defined   int `json:"defined,omitempty"`
	Undefined int `json:"undefined"`
	// Draws are the values themselves, and Weights their weights where those
	// differ. They are left out of JSON for their size.
	Draws   []float64 `json:"-"`
	Weights []float64 `json:"-"`
}

// Median returns the median, which is undefined if most draws are.
func (u Uncertain) Median() fishref.Value {
	defined := max(u.Defined, len(u.Draws))
	isCounted := defined > 0 // the first release stored no count
	if u.Distribution == nil || (isCounted && u.Undefined > defined) {
		return fishref.Undefined("it is undefined in most draws")
	}
	return fishref.Defined(u.Distribution.Median)
}

// uncertain takes nil weights for equal ones. A draw of no weight is not counted.
func uncertain(values []fishref.Value, weights []float64) Uncertain {
	var u Uncertain
	for i, v := range values {
		if weights != nil && weights[i] == 0 {
			continue
		}
		x, ok := v.Get()
		if !ok {
			u.Undefined++
			continue
		}
		u.Draws = append(u.Draws, x)
		if weights != nil {
			u.Weights = append(u.Weights, weights[i])
		}
	}
	u.Defined = len(u.Draws)
	switch {
	case len(u.Weights) > 0:
		u.Distribution = new(stats.SummariseWeighted(u.Draws, u.Weights))
	case len(u.Draws) > 0:
		u.Distribution = new(stats.Summarise(u.Draws))
	}
	return u
}

// DistributionOf summarises values of your own, such as one from each replicate.
func DistributionOf(values []float64) (fishref.Distribution, error) {
	if len(values) == 0 {
		return fishref.Distribution{}, check.Undefined("there are no values")
	}
	if err := check.Each("values", values, check.Finite); err != nil {
		return fishref.Distribution{}, err
	}
	return stats.Summarise(values), nil
}
