package dynamics

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
)

func TestYearOfSharesTheCatchAmongTheFleets(t *testing.T) {
	// Weights come from the biology year, and shares from the fishery year.
	biology := toy.Schedule()
	biology.Landings = perrecruit.Fleet{Selectivity: []float64{1, 1, 1}, Weight: []float64{4, 4, 4}}
	biology.Discards = perrecruit.Fleet{Selectivity: []float64{1, 1, 1}, Weight: []float64{2, 2, 2}}
	biology.Bycatch = perrecruit.Fleet{Selectivity: []float64{1, 1, 1}, Weight: []float64{1, 1, 1}}
	fishery := toy.Schedule()
	fishery.Landings.Selectivity = []float64{5, 10, 0}
	fishery.Discards.Selectivity = []float64{3, 0, 0}
	fishery.Bycatch.Selectivity = []float64{2, 0, 0}
	year, err := YearOf(biology, fishery)
	require.NoError(t, err)

	cases := []struct {
		name           string
		age            int
		landed, caught float64
	}{
		{name: "all three fleets", age: 0, landed: 0.5 * 4, caught: 0.5*4 + 0.3*2 + 0.2*1},
		{name: "landings alone", age: 1, landed: 4, caught: 4},
		{name: "not fished", age: 2, landed: 0, caught: 0},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			require.InDelta(t, c.landed, year.Ages[c.age].LandedWeight, 1e-12)
			require.InDelta(t, c.caught, year.Ages[c.age].CaughtWeight, 1e-12)
		})
	}
}
