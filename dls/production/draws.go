package production

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Draw is one sample of a posterior: a set of parameters, and the biomass that goes
// with them. Bmsy is K/2, and Fmsy is R/2.
type Draw struct {
	// Chain counts from 0.
	Chain     int     `json:"chain"`
	K         float64 `json:"k"`
	R         float64 `json:"r"`
	MSY       float64 `json:"msy"`
	ProcessSD float64 `json:"process_sd"`
	// Q and ObservationSD have a value for each index, in the order of the data.
	Q             []float64 `json:"q"`
	ObservationSD []float64 `json:"observation_sd"`
	// Depletion is 1 unless it has a prior, and the next two are 0 with no predator.
	Depletion      float64 `json:"depletion"`
	MaxPredation   float64 `json:"max_predation"`
	HalfSaturation float64 `json:"half_saturation"`
	// Biomass is at the start of each year, and runs one past the catch.
	Biomass fishref.Series `json:"biomass"`
}

// Draws returns a copy of the samples that the posterior summarises. The chains take
// turns, and each is in the order in which it was sampled. The posterior must come
// from [StateSpace], as one read from JSON has no draws.
func (p Posterior) Draws() ([]Draw, error) {
	if p.model == nil {
		return nil, check.Invalid("only a posterior from StateSpace has draws")
	}
	return stats.Map(p.draws, p.model.describe), nil
}

// describe puts a draw on the scales that users know.
func (m *model) describe(d draw) Draw {
	at := m.parametersAt(d.theta)
	biomass := stats.Map(d.logP, func(logP float64) float64 { return at.k * math.Exp(logP) })
	described := Draw{
		Chain:          d.chain,
		K:              at.k,
		R:              at.r,
		MSY:            at.msy(),
		ProcessSD:      processSD(d.theta),
		Depletion:      1,
		MaxPredation:   at.maxPredation,
		HalfSaturation: at.halfSaturation,
		Biomass:        fishref.NewSeries(m.years.First, biomass),
	}
	for i := range m.series {
		described.Q = append(described.Q, math.Exp(d.theta[atQK(i)]-d.theta[atK]))
		described.ObservationSD = append(described.ObservationSD, math.Exp(-d.theta[atPrecision(i)]/2))
	}
	if m.hasDepletion() {
		described.Depletion = math.Exp(d.theta[m.atDepletion])
	}
	return described
}
