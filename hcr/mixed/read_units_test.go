package mixed_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr/mixed"
)

// splitCatches puts each fleet's catches in a file of its own, under some headers.
func splitCatches(trawl, nets string) folder {
	return folder{
		"c.csv":  "fleet,metier,stock," + trawl + "\ntrawl,otter,cod,0.004,20\ntrawl,beam,sole,0.002,5\n",
		"c2.csv": "fleet,metier,stock," + nets + "\nnets,gill,cod,0.002,10\n",
	}
}

// codByAge gives cod ages and sole a biomass, in some units.
func codByAge(numbers, recruits, landingsWeight, stockWeight, biomass string) folder {
	return folder{
		"d.csv": fmt.Sprintf("stock,target_f,fbar_min,fbar_max,recruits (%s),biomass (%s)\n", recruits, biomass) +
			"cod,0.2,1,2,9,\nsole,0.3,,,,500\n",
		"e.csv": fmt.Sprintf("stock,age,numbers (%s),m,selectivity,landings_weight (%s),stock_weight (%s),maturity\n",
			numbers, landingsWeight, stockWeight) + "cod,1,9,0.2,1,1,1,0\ncod,2,5,0.2,1,2,2,1\n",
	}
}

func TestUnitsThatDisagreeAreRefused(t *testing.T) {
	const different = "state different units"
	cases := []struct {
		name    string
		changes folder
		want    string
	}{
		{name: "landings", changes: splitCatches("q,landings (t)", "q,landings (kg)"), want: different},
		{name: "a row of units", changes: splitCatches("q,landings_t", "q,landings\n,,,,kg"), want: different},
		{name: "a column of units", want: different, changes: folder{
			"a.csv": "fleet,year,effort,unit\ntrawl,2021,200,days\ntrawl,2022,4800,hours\nnets,2022,5,days\n",
		}},
		{name: "effort", want: different, changes: folder{
			"a.csv":  "fleet,year,effort (kW days)\ntrawl,2021,200\nnets,2021,5\n",
			"a2.csv": "fleet,year,effort (1000 kW days)\ntrawl,2022,0.2\n",
		}},
		{name: "effort and catchability", want: different, changes: splitCatches("q (per hour),landings", "q,landings").
			with(folder{"a.csv": "fleet,year,effort (days)\ntrawl,2021,200\nnets,2021,5\n"})},
		{name: "revenue", want: different, changes: folder{
			"c.csv":  "fleet,metier,stock,q,landings,revenue (EUR)\ntrawl,otter,cod,0.004,20,20\n",
			"c2.csv": "fleet,metier,stock,q,landings,revenue (GBP)\ntrawl,beam,sole,0.002,5,90\n",
		}},
		{name: "recruits", changes: codByAge("thousands", "millions", "kg", "kg", "t"), want: different},
		{name: "weights", changes: codByAge("thousands", "thousands", "kg", "g", "t"), want: different},
		{name: "biomass", changes: codByAge("thousands", "thousands", "kg", "kg", "kt"), want: "not in the unit of"},
		{name: "a percentage", changes: folder{"d.csv": "stock,target_f (%)\ncod,8\nsole,9\n"}, want: "is scaled"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, _, err := twoFleetsFolder().with(c.changes).read(mixed.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}

func TestUnitsThatAgreeOrNeverMeetAreRead(t *testing.T) {
	cases := []struct {
		name    string
		changes folder
		note    string
	}{
		{name: "two spellings", changes: splitCatches("q,landings (t)", "q,landings (1000 kg)")},
		{name: "thousands of kilograms", changes: codByAge("'000", "thousands at age 1", "kg", "kg", "tonnes")},
		{name: "each fleet its own effort", changes: folder{
			"a.csv": "fleet,year,effort,unit\ntrawl,2022,4800,hours\nnets,2022,5,days\n",
		}},
		{
			name:    "one is silent",
			changes: splitCatches("q,landings (t)", "q,landings"),
			note:    `"landings" in c2.csv states no unit`,
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, notes, err := twoFleetsFolder().with(c.changes).read(mixed.ReadOptions{})
			require.NoError(t, err)
			requireNote(t, notes, c.note)
		})
	}
}

func TestALabelledTargetSuitsOneKindOfQuota(t *testing.T) {
	cases := []struct {
		file, text string
		basis      mixed.TargetBasis
	}{
		{file: "d.csv", text: "stock,target_f\ncod,0.2\n"},
		{file: "d.csv", text: "stock,target_landings_f\ncod,0.2\n", basis: mixed.LandingsF},
		{file: "d.csv", text: "stock,Target F (landings)\ncod,0.2\n", basis: mixed.LandingsF},
		{file: "d.csv", text: "stock,target_catch_f\ncod,0.2\n", basis: mixed.CatchF},
		{file: "d.json", text: `{"target_landings_f": {"cod": 0.2}}`, basis: mixed.LandingsF},
		{file: "d.json", text: `{"target_total_f": {"cod": 0.2}}`, basis: mixed.CatchF},
	}
	for _, c := range cases {
		t.Run(c.text, func(t *testing.T) {
			f, _, err := twoFleetsFolder().with(folder{"d.csv": ""}).with(folder{c.file: c.text}).read(mixed.ReadOptions{})
			require.NoError(t, err)
			require.Equal(t, fishref.Defined(0.2), f.Stocks[0].TargetF)
			require.Equal(t, c.basis, f.Stocks[0].TargetBasis)

			_, err = mixed.Forecast(f, mixed.Options{})
			require.Equal(t, c.basis == mixed.CatchF, err != nil, err)
			_, err = mixed.Forecast(f, mixed.Options{LandingObligation: true})
			require.Equal(t, c.basis == mixed.LandingsF, err != nil, err)
		})
	}
}

func TestAPercentageForAFactorIsNoted(t *testing.T) {
	f, _, err := twoFleetsFolder().read(mixed.ReadOptions{})
	require.NoError(t, err)
	managed := mixed.Scenario{Kind: mixed.EffortManagement, Changes: []mixed.EffortChange{{Metier: "beam", Factor: 80}}}
	r := forecast(t, f, mixed.Options{Scenarios: []mixed.Scenario{managed}})
	requireNote(t, r.Notes, "multiplied by 80")
	requireNote(t, r.Notes, "sole in Ef_mgt (12)") // 80 x 150 x 0.5 x 0.002
}
