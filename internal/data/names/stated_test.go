package names_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/data/names"
)

func TestUnitsAgreeHoweverTheyAreSpelt(t *testing.T) {
	cases := []struct {
		header, other string
		agree         bool
	}{
		{header: "landings (t)", other: "Landings_tonnes", agree: true},
		{header: "landings (t)", other: "landings [1000 kg]", agree: true},
		{header: "landings (t, 2019-2021)", other: "landings (in tonnes)", agree: true},
		{header: "numbers ('000s)", other: "recruits (x10^3)", agree: true},
		{header: "effort (kW days)", other: "effort (kWdays)", agree: true},
		{header: "cpue (kg/h)", other: "cpue (kg per hour)", agree: true},
		{header: "landings (t)", other: "landingsKg"},
		{header: "numbers (individuals)", other: "recruits (millions)"},
		{header: "effort (days)", other: "effort (hours)"},
		{header: "revenue (€)", other: "revenue (£)"},
		{header: "cpue (n/hook)", other: "cpue (n/1000 hooks)"},
	}
	for _, c := range cases {
		t.Run(c.header+" and "+c.other, func(t *testing.T) {
			require.Equal(t, c.agree, names.UnitOf(c.header).Agrees(names.UnitOf(c.other)))
		})
	}
}
