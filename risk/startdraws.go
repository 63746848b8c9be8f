package risk

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/lognormal"
	"github.com/fishref/fishref/internal/population/dynamics"
)

// DrawOptions are the settings of [Start.Drawn].
type DrawOptions struct {
	// Replicates is 1000 by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
}

// Drawn returns the start with lognormal draws of its Numbers and of F at age, whose
// medians those are. The covariance is of log N at each age and then log F at each age,
// and may be singular. With a nil f, it is of log N alone.
func (s Start) Drawn(f []float64, covariance [][]float64, o DrawOptions) (Start, error) {
	ages := len(s.Numbers)
	if len(s.NumberDraws) > 0 || len(s.FDraws) > 0 || len(s.LastSSBDraws) > 0 {
		return Start{}, check.Invalid("the start has draws already")
	}
	if len(f) > 0 && len(f) != ages {
		return Start{}, check.Invalid("F has %d ages, but the start has %d", len(f), ages)
	}
	if err := cmp.Or(
		check.Size("the number of ages", ages, 1, check.MaxAges),
		dynamics.Start(s).Validate(ages, 0),
		check.Each("F", f, check.NonNegative),
		check.Count("Replicates", &o.Replicates, lognormal.DefaultDraws, check.MaxReplicates),
	); err != nil {
		return Start{}, err
	}
	rows, err := lognormal.Draws(slices.Concat(s.Numbers, f), covariance, o.Replicates, o.Seed)
	if err != nil {
		return Start{}, err
	}

	s = Start(dynamics.Start(s).Clone())
	for _, row := range rows {
		s.NumberDraws = append(s.NumberDraws, slices.Clip(row[:ages]))
		if len(f) > 0 {
			s.FDraws = append(s.FDraws, row[ages:])
		}
	}
	return s, nil
}

// Adjusted returns the start with its numbers, and each draw of them, multiplied by a factor
// at each age. The retrospective adjustment is 1 / (1 + rho), with Mohn's rho of those
// numbers or of SSB. F and past SSB stay as they are.
func (s Start) Adjusted(factors []float64) (Start, error) {
	s = Start(dynamics.Start(s).Clone())
	if len(s.Numbers) == 0 && len(s.NumberDraws) == 0 {
		return Start{}, check.Invalid("the start has no numbers")
	}
	rows := slices.Clip(s.NumberDraws)
	if len(s.Numbers) > 0 {
		rows = append(rows, s.Numbers)
	}
	ages := len(rows[len(rows)-1])
	if len(factors) != ages {
		return Start{}, check.Invalid("there are %d factors for %d ages", len(factors), ages)
	}
	if err := cmp.Or(
		check.Each("factors", factors, check.Positive),
		dynamics.Start(s).Validate(len(s.Numbers), 0),
		dynamics.ValidateRows("NumberDraws", s.NumberDraws, ages),
	); err != nil {
		return Start{}, err
	}
	for _, row := range rows {
		floats.Mul(row, factors)
	}
	return s, nil
}
