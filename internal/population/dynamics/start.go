package dynamics

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/random"
)

// Start has the fields of risk.Start, which converts to it.
type Start struct {
	Year            int
	Numbers         []float64
	CV              []float64
	F               float64
	PastSSB         []float64
	AssumedRecruits bool

	NumberDraws      [][]float64
	FDraws           [][]float64
	LastSSBDraws     []float64
	DrawnSelectivity bool
	LastResidual     fishref.Value
}

// Validate checks a start for a stock with so many ages and such a lag.
func (s Start) Validate(ages, lag int) error {
	if len(s.Numbers) != ages || (len(s.CV) > 0 && len(s.CV) != ages) {
		return check.Invalid("the start has numbers for %d ages and CVs for %d, but the stock has %d ages",
			len(s.Numbers), len(s.CV), ages)
	}
	// The first year's recruits are among the numbers, so their parents are not needed.
	if needed := lag - 1; len(s.PastSSB) < needed {
		return check.Invalid("recruits come %d years after spawning, "+
			"so the start needs the SSB of %d past years, and it has %d", lag, needed, len(s.PastSSB))
	}
	err := cmp.Or(
		check.Each("Numbers", s.Numbers, check.NonNegative),
		check.Each("CV", s.CV, check.LogSD),
		check.Each("PastSSB", s.PastSSB, check.NonNegative),
		check.NonNegative("F", s.F),
		check.Between("Year", s.Year, -check.MaxYear, check.MaxYear),
	)
	return check.In("the start", err)
}

// Populate returns a replicate's population. Its numbers have independent
// lognormal errors whose median is the estimate. Recruits that were only assumed
// take the first year's deviation, as those of any later year do.
func (s *Stock) Populate(start Start, first Conditions, seed uint64, replicate int) (*Population, error) {
	curve, err := s.Curve(replicate)
	if err != nil {
		return nil, err
	}
	p := NewPopulation(start, curve, s.Lag)
	rng := random.Stream(seed, random.Start, replicate)
	for a, cv := range start.CV {
		p.N[a] *= math.Exp(random.LogSD(cv) * rng.NormFloat64())
	}
	if start.AssumedRecruits {
		parents := math.Inf(1) // if they are unknown, the usual stanza holds
		if s.Lag > 0 && len(start.PastSSB) >= s.Lag {
			parents = p.past[0]
		}
		p.N[0] *= first.deviationAt(parents)
	}
	return p, nil
}
