package ices

import (
	"fmt"
	"math"

	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
)

// A stock looks short-lived below both of these.
const (
	// shortGeneration is in years. Sandeel come to 3.7; whiting, and cod that die
	// as fast as sandeel do, are older when they spawn.
	shortGeneration = 4
	// lowSpawnerSurvival lies between that of sandeel, up to 0.55, and that of
	// sardine, from 0.59, which spawn as young.
	lowSpawnerSurvival = 0.57
)

// A Lifespan is the evidence on whether a stock is short-lived.
type Lifespan struct {
	ShortLived bool `json:"short_lived"`
	// GenerationTime is the mean age of the unfished spawning biomass, and
	// SpawnerSurvival the share of that biomass whose fish live another year.
	GenerationTime  float64 `json:"generation_time"`
	SpawnerSurvival float64 `json:"spawner_survival"`
	// Reason gives both in words.
	Reason string `json:"reason"`
}

// LifespanOf says whether a stock looks short-lived: with no fishing, its spawners
// are under 4 years old on average, and under 57% of them live another year. Each
// year's SSB then hangs on one or two year classes, and ICES leaves an escapement
// where it would otherwise fish at Fmsy; see [DeriveEscapement].
//
// Without a plus group, fish die after the last age, as capelin do on spawning.
func LifespanOf(s perrecruit.Schedule) (Lifespan, error) {
	generationTime, err := perrecruit.GenerationTime(s)
	if err != nil {
		return Lifespan{}, err
	}
	survival, err := spawnerSurvival(s)
	if err != nil {
		return Lifespan{}, err
	}
	return Lifespan{
		ShortLived:      edge.Below(generationTime, shortGeneration) && edge.Below(survival, lowSpawnerSurvival),
		GenerationTime:  generationTime,
		SpawnerSurvival: survival,
		Reason: fmt.Sprintf("unfished, its spawners are %s years old on average, and %s%% of them live another year",
			format.Fixed(generationTime, 1), format.Fixed(100*survival, 0)),
	}, nil
}

// spawnerSurvival averages exp(-M) over the unfished spawning biomass.
func spawnerSurvival(s perrecruit.Schedule) (float64, error) {
	year, err := dynamics.YearOf(s, s)
	if err != nil {
		return 0, err
	}
	numbers := make([]float64, len(year.Ages))
	year.PerRecruit(numbers, 0)

	var spawners, survivors float64
	for a, age := range year.Ages {
		biomass := numbers[a] * age.SpawningWeight
		spawners += biomass
		if s.PlusGroup || a < len(numbers)-1 {
			survivors += biomass * math.Exp(-age.M)
		}
	}
	return survivors / spawners, nil
}
