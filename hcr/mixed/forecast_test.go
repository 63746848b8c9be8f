package mixed_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr/mixed"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/perrecruit"
)

func TestScenariosByHand(t *testing.T) {
	managed := func(changes ...mixed.EffortChange) mixed.Options {
		return only(mixed.Scenario{Kind: mixed.EffortManagement, Changes: changes})
	}
	cases := []struct {
		name      string
		options   mixed.Options
		effort, f []float64
	}{
		{
			name:    "min",
			options: only(mixed.Scenario{Kind: mixed.Min}),
			effort:  []float64{100, 25},
			f:       []float64{0.2, 0.1},
		},
		{
			name:    "max",
			options: only(mixed.Scenario{Kind: mixed.Max}),
			effort:  []float64{300, 25},
			f:       []float64{0.5, 0.3},
		},
		{
			name:    "capped at the greatest of three years",
			options: only(mixed.Scenario{Kind: mixed.CappedMax}),
			effort:  []float64{250, 25},
			f:       []float64{0.425, 0.25},
		},
		{
			name:    "capped at the greater of two",
			options: mixed.Options{Scenarios: []mixed.Scenario{{Kind: mixed.CappedMax}}, CapYears: 2},
			effort:  []float64{200, 25},
			f:       []float64{0.35, 0.2},
		},
		{
			name:    "a fleet without the stock keeps its mean effort",
			options: only(mixed.Scenario{Kind: mixed.OneStock, Stock: "sole"}),
			effort:  []float64{300, 40},
			f:       []float64{0.53, 0.3},
		},
		{
			name:    "a fleet without revenue keeps its mean effort",
			options: only(mixed.Scenario{Kind: mixed.ValueWeighted}),
			effort:  []float64{(30*100 + 90*300) / 120, 40},
			f:       []float64{0.455, 0.25},
		},
		{
			name:    "status quo of the last year",
			options: only(mixed.Scenario{Kind: mixed.StatusQuo}),
			effort:  []float64{150, 50},
			f:       []float64{0.325, 0.15},
		},
		{
			name: "status quo as the mean of two years",
			options: mixed.Options{
				Scenarios: []mixed.Scenario{{Kind: mixed.StatusQuo}},
				StatusQuo: mixed.MeanEffort,
				Years:     fishref.Range{First: 2020, Last: 2021},
			},
			effort: []float64{225, 35},
			f:      []float64{0.4075, 0.225},
		},
		{
			name:    "closing a métier leaves the other as it was",
			options: managed(mixed.EffortChange{Metier: "otter"}),
			effort:  []float64{75, 50},
			f:       []float64{0.175, 0.15},
		},
		{
			name:    "cutting a fleet",
			options: managed(mixed.EffortChange{Fleet: "trawl", Factor: 0.8}),
			effort:  []float64{120, 50},
			f:       []float64{0.28, 0.12},
		},
		{
			name:    "under a landing obligation the discards count",
			options: mixed.Options{Scenarios: []mixed.Scenario{{Kind: mixed.Min}}, LandingObligation: true},
			effort:  []float64{0.75 * 0.2 / 0.0025, 25},
			f:       []float64{0.2, 0.06},
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			got := forecast(t, twoFleets(), c.options).Scenarios[0]
			expect.InDeltaSlice(t, c.effort, efforts(got), 1e-10)
			expect.InDeltaSlice(t, c.f, fs(got), 1e-12)
		})
	}
}

func TestChokeStocks(t *testing.T) {
	trawl := forecast(t, twoFleets(), mixed.Options{}).Fleets[0]
	require.Equal(t, "cod", trawl.Choke)
	require.Equal(t, "sole", trawl.LeastLimiting)
	require.InDelta(t, 0.75, trawl.Quotas[0].Share, 1e-15)
}

func TestAwkwardFisheries(t *testing.T) {
	cases := []struct {
		name, scenario string
		change         func(*mixed.Fishery)
		effort         []float64
		note           string
	}{
		{
			name:     "zero advice stops only the fleets that land the stock",
			scenario: "min",
			change:   func(f *mixed.Fishery) { f.Stocks[1].TargetF = fishref.Defined(0) },
			effort:   []float64{0, 25},
			note:     "is zero, so in min every fleet that lands one stops: sole",
		},
		{
			name:     "a stock with no target allows the mean effort",
			scenario: "max",
			change:   func(f *mixed.Fishery) { f.Stocks[1].TargetF = fishref.Value{} },
			effort:   []float64{200, 25},
			note:     "their mean effort: sole",
		},
		{
			name:     "so do landings with no catchability",
			scenario: "min",
			change:   func(f *mixed.Fishery) { f.Fleets[1].Metiers[0].Catches[0].Catchability = 0 },
			effort:   []float64{100, 40},
			note:     "nets for cod",
		},
		{
			name:     "a stock that was never landed is no limit",
			scenario: "min",
			change:   func(f *mixed.Fishery) { f.Fleets[1].Metiers[0].Catches[0].Landings = 0 },
			effort:   []float64{0.2 / 0.0015, 40},
			note:     "is not limited by it: nets for cod",
		},
		{
			name:     "a fleet's own cap",
			scenario: "capped_max",
			change:   func(f *mixed.Fishery) { f.Fleets[1].EffortCap = fishref.Defined(10) },
			effort:   []float64{250, 10},
			note:     "stop at their cap: trawl, nets",
		},
		{
			name:     "a fleet that lacks the last year",
			scenario: "sq_E",
			change:   func(f *mixed.Fishery) { f.Fleets[1].Effort = fishref.NewSeries(2020, []float64{30, 45}) },
			effort:   []float64{150, 45},
			note:     "lack some of the years 2020-2022",
		},
		{
			name:     "a tie",
			scenario: "min",
			change:   func(f *mixed.Fishery) { f.Stocks[1].TargetF = fishref.Defined(0.1) },
			effort:   []float64{100, 25},
			note:     "the first is the choke: trawl",
		},
		{
			name:     "a negative revenue cannot take val below min",
			scenario: "val",
			change:   func(f *mixed.Fishery) { f.Fleets[0].Metiers[1].Catches[1].Revenue = -1 },
			effort:   []float64{100, 40},
			note:     "negative revenue",
		},
		{
			name:     "revenues that are all negative still weigh the stocks",
			scenario: "val",
			change:   func(f *mixed.Fishery) { f.Fleets[1].Metiers[0].Catches[0].Revenue = -1 },
			effort:   []float64{250, 25},
			note:     "as given: nets",
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			f := twoFleets()
			c.change(&f)
			r := forecast(t, f, mixed.Options{})
			expect.InDeltaSlice(t, c.effort, efforts(scenario(t, r, c.scenario)), 1e-10)
			requireNote(t, r.Notes, c.note)
		})
	}
}

func TestWithNoTargetsOnlyTheStatusQuoIsRun(t *testing.T) {
	f := twoFleets()
	f.Stocks = []mixed.Stock{{Name: "cod"}, {Name: "sole"}}
	r := forecast(t, f, mixed.Options{})
	require.Len(t, r.Scenarios, 1)
	requireNote(t, r.Notes, "no stock has a target")
}

// halfLanded has two ages that are fully selected. Half of each is landed.
func halfLanded() *mixed.Population {
	return &mixed.Population{
		Numbers:      []float64{1000, 500},
		NextRecruits: fishref.Defined(800),
		Schedule: perrecruit.Schedule{
			FirstAge:        1,
			PlusGroup:       true,
			Fbar:            fishref.Range{First: 1, Last: 2},
			M:               []float64{0.2, 0.2},
			Maturity:        []float64{0.5, 1},
			StockWeight:     []float64{1, 3},
			Landings:        perrecruit.Fleet{Selectivity: []float64{7, 7}, Weight: []float64{2, 4}},
			Discards:        perrecruit.Fleet{Selectivity: []float64{7, 7}, Weight: []float64{1, 2}},
			FBeforeSpawning: []float64{0.25, 0.25},
		},
	}
}

func TestAStockByAge(t *testing.T) {
	// The Baranov catch in numbers, for each fish alive.
	caught := func(f float64) float64 { return f / (f + 0.2) * (1 - math.Exp(-f-0.2)) }
	const landedWeight, discardedWeight = 0.5 * (1000*2 + 500*4), 0.5 * (1000*1 + 500*2)
	f := twoFleets()
	f.Stocks[0].Population = halfLanded()

	t.Run("a landings F of 0.5 is a total F of 1", func(t *testing.T) {
		cod := forecast(t, f, only(mixed.Scenario{Kind: mixed.Max})).Scenarios[0].Stocks[0]
		require.InDelta(t, 1, cod.Fbar.Or(0), 1e-12)
		require.InDelta(t, caught(1)*landedWeight, cod.Landings.Or(0), 1e-9)
		require.InDelta(t, caught(1)*(landedWeight+discardedWeight), cod.Catch.Or(0), 1e-9)
		require.InDelta(t, (caught(1)-caught(0.4))*landedWeight, cod.Overshoot.Or(0), 1e-9)
		require.InDelta(t, (800*0.5+1500*math.Exp(-1.2)*3)*math.Exp(-0.25), cod.NextSSB.Or(0), 1e-9)
	})
	t.Run("under a landing obligation the overshoot is of catch", func(t *testing.T) {
		o := mixed.Options{Scenarios: []mixed.Scenario{{Kind: mixed.Max}}, LandingObligation: true}
		cod := forecast(t, f, o).Scenarios[0].Stocks[0]
		const total = 300*0.0025 + 25*0.002
		require.InDelta(t, total, cod.Fbar.Or(0), 1e-12)
		require.InDelta(t, (caught(total)-caught(0.2))*(landedWeight+discardedWeight), cod.Overshoot.Or(0), 1e-9)
	})
	t.Run("what is not given is not guessed", func(t *testing.T) {
		f := twoFleets()
		f.Stocks[0].Population = halfLanded()
		f.Stocks[0].Population.NextRecruits = fishref.Value{}
		f.Stocks[0].Population.Schedule.Discards.Weight = []float64{0, 0}
		r := forecast(t, f, mixed.Options{})
		require.InDelta(t, caught(0.4)*landedWeight, r.Advice[0].Landings.Or(0), 1e-9)
		require.False(t, r.Advice[0].NextSSB.IsDefined())
		require.False(t, r.Advice[0].Catch.IsDefined())
		requireNote(t, r.Notes, "no recruits are given: cod")
		requireNote(t, r.Notes, "have no weights: cod")
	})
}

func TestAHarvestRateIsLinear(t *testing.T) {
	f := twoFleets()
	f.Stocks[0].Biomass = fishref.Defined(1000)
	cod := forecast(t, f, only(mixed.Scenario{Kind: mixed.Max})).Scenarios[0].Stocks[0]
	require.InDelta(t, 500, cod.Landings.Or(0), 1e-9)
	require.InDelta(t, 800, cod.Catch.Or(0), 1e-9)
	require.InDelta(t, 300, cod.Overshoot.Or(0), 1e-9)
}

func TestAResultSurvivesJSON(t *testing.T) {
	f := twoFleets()
	f.Stocks[0].Population = halfLanded()
	first, err := json.Marshal(forecast(t, f, mixed.Options{}))
	require.NoError(t, err)
	var restored mixed.Result
	require.NoError(t, json.Unmarshal(first, &restored))
	second, err := json.Marshal(forecast(t, f, restored.Settings))
	require.NoError(t, err)
	require.JSONEq(t, string(first), string(second))
}

func TestFaultyFisheries(t *testing.T) {
	cases := []struct {
		name, want string
		change     func(*mixed.Fishery)
	}{
		{name: "no fleets", want: "number of fleets", change: func(f *mixed.Fishery) { f.Fleets = nil }},
		{name: "a fleet twice", want: "given twice", change: func(f *mixed.Fishery) { f.Fleets[1].Name = "trawl" }},
		{
			name:   "an unknown stock",
			want:   `fleet "trawl": métier "beam": it catches "sole"`,
			change: func(f *mixed.Fishery) { f.Stocks = f.Stocks[:1] },
		},
		{
			name:   "too much effort",
			want:   "sum to 1.4",
			change: func(f *mixed.Fishery) { f.Fleets[0].Metiers[0].EffortShare = 0.9 },
		},
		{
			name:   "a catch for a target",
			want:   "not a catch",
			change: func(f *mixed.Fishery) { f.Stocks[0].TargetF = fishref.Defined(4500) },
		},
		{
			name:   "a target that a calculation left undefined",
			want:   "no peak",
			change: func(f *mixed.Fishery) { f.Stocks[0].TargetF = fishref.Undefined("no peak") },
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			f := twoFleets()
			c.change(&f)
			_, err := mixed.Forecast(f, mixed.Options{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}

func TestFaultyOptions(t *testing.T) {
	managed := func(changes ...mixed.EffortChange) mixed.Options {
		return only(mixed.Scenario{Kind: mixed.EffortManagement, Changes: changes})
	}
	cases := []struct {
		name, want string
		options    mixed.Options
	}{
		{name: "no kind", want: "Kind", options: only(mixed.Scenario{})},
		{name: "no such stock", want: "ling", options: only(mixed.Scenario{Kind: mixed.OneStock, Stock: "ling"})},
		{name: "a stock in vain", want: "cod", options: only(mixed.Scenario{Kind: mixed.Min, Stock: "cod"})},
		{name: "no changes", want: "at least one", options: managed()},
		{name: "no such métier", want: "covers no", options: managed(mixed.EffortChange{Metier: "pots"})},
		{
			name:    "changes that overlap",
			want:    `two changes of effort cover métier "beam"`,
			options: managed(mixed.EffortChange{Metier: "beam"}, mixed.EffortChange{Fleet: "trawl"}),
		},
		{name: "other years", want: "2020-2022", options: mixed.Options{Years: fishref.Range{First: 2019, Last: 2021}}},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, err := mixed.Forecast(twoFleets(), c.options)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}
