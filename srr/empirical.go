package srr

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Empirical is recruitment from the distribution of past year classes: their type 7
// quantile at a uniform draw. It is AGEPRO's model 14, and with two stanzas its model 15.
type Empirical struct {
	Recruits []float64 `json:"recruits"`
	// LowRecruits, if given, take their place unless the parents' SSB exceeds Cutoff.
	// Two stanzas serve projections and closed loops, but not scans.
	LowRecruits []float64 `json:"low_recruits,omitempty"`
	Cutoff      float64   `json:"cutoff,omitempty"`
}

// Draw returns the process, for simulation. Its curve is the median of each stanza.
func (e Empirical) Draw() (Draw, error) {
	if err := e.validate(); err != nil {
		return Draw{}, err
	}
	e.Recruits = slices.Clone(e.Recruits)
	e.LowRecruits = slices.Clone(e.LowRecruits)
	high := stats.Median(e.Recruits)
	d := Draw{Model: "empirical", Curve: Constant{Recruits: high}, Errors: e}
	if len(e.LowRecruits) > 0 {
		low := stats.Median(e.LowRecruits)
		const nearlyNone = 1e-20 // of the cut-off; a tabulated curve runs to the origin from there
		d.Curve = Tabulated{
			SSB:      []float64{nearlyNone * e.Cutoff, e.Cutoff, math.Nextafter(e.Cutoff, math.Inf(1))},
			Recruits: []float64{low, low, high},
		}
	}
	return d, nil
}

// Multipliers implements [Errors], about the median. Those of two stanzas depend on
// SSB, and are refused.
func (e Empirical) Multipliers(dst []float64, rng *rand.Rand) error {
	if err := cmp.Or(needGenerator(rng), e.validate()); err != nil {
		return err
	}
	if len(e.LowRecruits) > 0 {
		return check.Invalid("empirical recruitment in two stanzas serves only projections and closed loops")
	}
	for i := range dst {
		dst[i] = rng.Float64()
	}
	median := stats.Median(e.Recruits)
	for i, recruits := range stats.Quantiles(e.Recruits, dst...) {
		dst[i] = recruits / median
	}
	return nil
}

func (e Empirical) validate() error {
	if len(e.Recruits) == 0 {
		return check.Invalid("empirical recruitment has no Recruits")
	}
	if (len(e.LowRecruits) > 0) != (e.Cutoff != 0) {
		return check.Invalid("a second stanza of empirical recruitment needs both LowRecruits and a Cutoff")
	}
	return cmp.Or(
		check.Each("Recruits", e.Recruits, check.Positive),
		check.Each("LowRecruits", e.LowRecruits, check.Positive),
		check.NonNegative("Cutoff", e.Cutoff),
	)
}
