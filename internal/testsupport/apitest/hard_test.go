package apitest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// hardFixtures stand in for those fixtures under which a setting would not bind. The
// stock is depleted, has discards and a gap, and its data say little.
func hardFixtures(t *testing.T) []any {
	t.Helper()
	varied := toy.Varied()
	in, err := ices.Prepare(varied, ices.DataOptions{})
	require.NoError(t, err)
	varied.StockWeight.Values[36][4] = math.NaN() // in 2007, one of the years of biology

	curve := srr.HockeyStick{Slope: 1, Breakpoint: 900}
	model := in.Model
	model.Recruitment = []srr.Draw{{Curve: curve, Sigma: 0.5}}
	model.ExtraLag = 1
	start := risk.Start{
		Year:    1,
		Numbers: []float64{60, 40, 25, 12, 6, 3, 2, 1},
		F:       0.5,
		PastSSB: []float64{90, 70},
	}
	situation := hcr.Situation{
		Year:     2,
		Estimate: hcr.Estimate{Start: start, Schedule: in.Schedule, Recruitment: curve},
		Advice:   fishref.NewSeries(1, []float64{40}),
		Data:     hcr.Observations{Catch: fishref.NewSeries(-2, []float64{40, 40, 40})},
	}
	flatPairs := toy.Pairs(1, 25, srr.Constant{Recruits: 100}, 0.5)
	past := dls.History{
		Catch:      in.History.Catch,
		Index:      fallingIndex(in.History.Catch.Len()),
		MeanLength: toyHistory(t).Biomass,
	}

	data := []any{
		varied, in.Schedule,
		model, start, curve,
		flatPairs,
		past,
		situation, &situation,
	}
	return slices.Concat(data, hardRules(), hardOptions())
}

func fallingIndex(years int) fishref.Series {
	var index []float64
	for year := range years {
		noise := 30 * math.Sin(float64(year*year))
		index = append(index, 500-10*float64(year)+noise)
	}
	return fishref.NewSeries(1971, index)
}

func hardRules() []any {
	rule := hcr.ICESRule{Fmsy: 0.3, Btrigger: 200, Blim: 10}
	return []any{
		rule,
		hcr.ChangeLimit{Rule: rule, Down: fishref.Defined(0.1), FreeBelow: 5, FullAbove: 400},
		hcr.MultiYear{Rule: rule, Years: 1},
		&hcr.HandOver{Rebuilding: rule, LongTerm: hcr.ConstantF{F: 0.4}, Target: 300},
		hcr.Escapement{Blim: 30, SD: 0.2},
		hcr.PStar{Flimit: 0.3, P: 0.4, Sigma: 0.3},
		hcr.HarvestRate{Rate: 0.1},
		dls.Category2{Btrigger: 900},
		hcr.Ramp{F: 0.3, Lower: 20, Upper: 300},
		dls.FproxyRule{},
		dls.TrendRule{Interval: true},
		hcr.Procedure{Rule: rule, Assessment: &hcr.Shortcut{Error: hcr.Noise{SD: 0.2}}},
	}
}

func hardOptions() []any {
	loop := hcr.Options{Years: 6, Replicates: 4, Blim: 100, KeepRuns: true}
	filled := ices.DataOptions{Fill: true}
	oneYear := []risk.Target{{Quantity: risk.F, Value: 0.3}}
	return []any{
		loop,
		hcr.TuneOptions{Evaluation: loop, Low: 0.01, High: 3, Goal: hcr.MaxYield},
		stock.ScheduleOptions{Fill: true},
		stock.FisheryOptions{Fill: true},
		filled,
		ices.Options{Replicates: 4, Data: filled},
		ices.PrecautionaryOptions{Replicates: 4, Data: filled},
		ices.ScenarioOptions{Fill: true, Years: fishref.Range{First: 2006, Last: 2008}},
		slices.Repeat(oneYear, 6),
		risk.ForecastOptions{Intermediate: slices.Repeat(oneYear, 4)},
		production.Options{Replicates: 3},
		distuv.LogNormal{Mu: 0, Sigma: 0.1},
		[]srr.Model{srr.RickerModel{}},
		rand.New(rand.NewPCG(1, 1)),
	}
}
