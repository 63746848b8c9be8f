package mixed_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr/mixed"
	"github.com/fishref/fishref/internal/testsupport/expect"
)

// randomFishery has a first fleet that catches every stock, and others that catch some.
// A seed gives the same fishery in any unit of effort.
func randomFishery(seed uint64, effortUnit float64) mixed.Fishery {
	rng := rand.New(rand.NewPCG(seed, 1))
	positive := func() float64 { return 0.05 + 0.9*rng.Float64() }
	var f mixed.Fishery
	for s := range 1 + rng.IntN(5) {
		f.Stocks = append(f.Stocks, mixed.Stock{Name: fmt.Sprint("stock ", s), TargetF: fishref.Defined(positive())})
	}
	for i := range 1 + rng.IntN(6) {
		effort := []float64{positive() / effortUnit, positive() / effortUnit}
		fleet := mixed.Fleet{Name: fmt.Sprint("fleet ", i), Effort: fishref.NewSeries(2020, effort)}
		first := positive()
		for m, share := range []float64{first, 1 - first} {
			metier := mixed.Metier{Name: fmt.Sprint("métier ", m), EffortShare: share}
			for _, s := range f.Stocks {
				if i > 0 && rng.IntN(2) == 0 {
					continue
				}
				metier.Catches = append(metier.Catches, mixed.Catch{
					Stock:          s.Name,
					Catchability:   positive() * effortUnit,
					LandedFraction: fishref.Defined(positive()),
					Landings:       positive(),
					Revenue:        positive(),
				})
			}
			fleet.Metiers = append(fleet.Metiers, metier)
		}
		f.Fleets = append(f.Fleets, fleet)
	}
	return f
}

func TestProperties(t *testing.T) {
	const rounding = 1e-12
	for seed := range uint64(100) {
		f := randomFishery(seed, 1)
		r := forecast(t, f, mixed.Options{})
		least := fs(scenario(t, r, "min"))
		most := fs(scenario(t, r, "max"))
		for i, s := range f.Stocks {
			target := s.TargetF.Or(0)
			require.InDelta(t, target, fs(scenario(t, r, s.Name))[i], rounding, "a stock's scenario meets its target")
			require.LessOrEqual(t, least[i], target+rounding, "min overshoots nothing")
			require.GreaterOrEqual(t, most[i], target-rounding, "max undershoots nothing")
			require.LessOrEqual(t, fs(scenario(t, r, "capped_max"))[i], most[i]+rounding)
			require.LessOrEqual(t, fs(scenario(t, r, "val"))[i], most[i]+rounding)
			require.GreaterOrEqual(t, fs(scenario(t, r, "val"))[i], least[i]-rounding)
		}

		inOtherUnits := forecast(t, randomFishery(seed, 1e-7), mixed.Options{})
		for i, s := range r.Scenarios {
			expect.InDeltaSlice(t, fs(s), fs(inOtherUnits.Scenarios[i]), 1e-10)
		}
	}
}
