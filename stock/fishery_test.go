package stock_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
	"github.com/fishref/fishref/stock/sample"
)

func TestAFisheryOfOneSetOfTablesIsItsSchedule(t *testing.T) {
	stocks := map[string]stock.Stock{"varied": toy.Varied(), "cod": sample.Cod(), "herring": sample.Herring()}
	for name, s := range stocks {
		for _, yield := range []perrecruit.Yield{perrecruit.Landings, perrecruit.Catch} {
			t.Run(name+" "+string(yield), func(t *testing.T) {
				schedule, _, err := s.Schedule(stock.ScheduleOptions{Fill: true, Yield: yield})
				require.NoError(t, err)
				want, err := schedule.At(0.3)
				require.NoError(t, err)
				f, _, err := s.Fishery(stock.FisheryOptions{Fill: true, Yield: yield})
				require.NoError(t, err)
				got, err := f.At(0.3)
				require.NoError(t, err)
				require.InEpsilon(t, want.YPR, got.YPR, 1e-12)
				require.InEpsilon(t, want.SPR, got.SPR, 1e-12)
				require.InEpsilon(t, want.Catch, got.Catch, 1e-12)
			})
		}
	}
}

func TestLikeSexesOfAStockAreItsSchedule(t *testing.T) {
	s := toy.Detailed()
	years := fishref.Range{First: 2001, Last: 2005}
	schedule, notes, err := s.Schedule(stock.ScheduleOptions{Years: years})
	require.NoError(t, err)
	require.True(t, notes.Has(fishref.NoteApproximate))
	want, err := schedule.At(0.3)
	require.NoError(t, err)

	f, notes, err := s.Fishery(stock.FisheryOptions{Years: years, FBasis: perrecruit.MeanF})
	require.NoError(t, err)
	require.False(t, notes.Has(fishref.NoteApproximate))
	got, err := f.At(0.3)
	require.NoError(t, err)
	require.InEpsilon(t, want.SPR, got.SPR, 1e-12)
	require.InEpsilon(t, want.Catch, got.Catch, 1e-12)
	require.InEpsilon(t, want.Catch/4, got.Discards, 1e-12)
	require.InEpsilon(t, want.Catch/4, got.Fleets[1].Landings, 1e-12)
}

func TestEachPartOfAFisheryHasTheFilesOwnYears(t *testing.T) {
	// Biology is of 2006-2010, selectivity of 2008-2010 and effort of 2010.
	s := toy.Detailed()
	row := func(table stock.Table, year int) []float64 { return table.Values[year-table.Years.First] }
	for _, sex := range s.Sexes {
		for year := 2005; year <= 2010; year++ {
			row(sex.M, year)[0] = float64(year-2000) / 10
			line := row(sex.Fleets[1].Landings.F, year)
			clear(line)
			line[7] = float64(year - 2000)
			line[6] = line[7] * float64(year-2000) / 10
		}
	}
	row(s.Sexes[0].N, 2006)[0] *= 3

	f, _, err := s.Fishery(stock.FisheryOptions{})
	require.NoError(t, err)
	require.InDelta(t, 0.8, f.Sexes[1].M[0], 1e-12)
	require.InDelta(t, (0.75+4*0.5)/5, f.Sexes[0].Share, 1e-12)
	expect.InDeltaSlice(t, []float64{0, 0, 0, 0, 0, 0, 9, 10}, f.Fleets[1].BySex[0].Selectivity, 1e-12)
	require.Equal(t, perrecruit.NumbersWeightedF, f.FBasis)

	// BAM takes the geometric mean of the years of effort.
	s.Format = stock.FormatBAM
	s.Reported.Points.EffortYears.First = 2009
	f, _, err = s.Fishery(stock.FisheryOptions{})
	require.NoError(t, err)
	require.InDelta(t, math.Sqrt(9*10), f.Fleets[1].BySex[0].Selectivity[7], 1e-12)

	s.Reported.Points.Years.Last = 2030
	_, notes, err := s.Fishery(stock.FisheryOptions{})
	require.NoError(t, err)
	require.True(t, notes.Has(fishref.NoteApproximate))
}

func TestBycatchIsHeldAtItsOwnF(t *testing.T) {
	s := toy.Steady(1)
	table := func(x float64) stock.Table {
		made, err := stock.NewTable(s.F.Ages, s.F.Years, x)
		require.NoError(t, err)
		return made
	}
	s.Bycatch = stock.Removals{F: table(toy.SteadyF / 4), Weight: table(1)}
	f, _, err := s.Fishery(stock.FisheryOptions{Fixed: []stock.FixedFleet{{Name: "bycatch"}}})
	require.NoError(t, err)
	p, err := f.At(0.2)
	require.NoError(t, err)
	z := toy.SteadyM + 0.2 + toy.SteadyF/4
	require.InEpsilon(t, 0.2/z, p.YPR, 1e-12)
	require.InEpsilon(t, toy.SteadyF/4/z, p.Bycatch, 1e-12)
}

func TestFleetsThatCannotBeHeld(t *testing.T) {
	for want, fixed := range map[string][]stock.FixedFleet{
		`the fleets are ["trawl" "line"]`: {{Name: "pots"}},
		"twice":                           {{Name: "line"}, {Name: "line"}},
		"every fleet":                     {{Name: "line"}, {Name: "trawl"}},
		"the fixed F of line":             {{Name: "line", F: fishref.Defined(-1)}},
	} {
		t.Run(want, func(t *testing.T) {
			_, _, err := toy.Detailed().Fishery(stock.FisheryOptions{Fixed: fixed})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, want)
		})
	}
}

func TestEveryFormOfCurve(t *testing.T) {
	const h, c, x = 0.7, 0.8, 0.5
	atSteep := math.Pow(0.2, c)
	// Each has R / R0 at x, from the form's definition.
	for form, want := range map[reported.CurveForm]float64{
		reported.Constant:     1,
		reported.BevertonHolt: 4 * h * x / (1 - h + (5*h-1)*x),
		reported.Ricker:       x * math.Pow(5*h, 1.25*(1-x)),
		reported.HockeyStick:  x / c,
		reported.RickerPower:  x * math.Pow(5*h, math.Pow((1-x)/0.8, c)),
		reported.Shepherd:     5 * h * (1 - atSteep) * x / (1 - 5*h*atSteep + (5*h-1)*math.Pow(x, c)),
		reported.Survival:     x * math.Pow(5*h, (1-math.Pow(x, c))/(1-atSteep)),
	} {
		t.Run(string(form), func(t *testing.T) {
			curve, err := stock.CurveOf(reported.Curve{
				Form:           form,
				R0:             100,
				B0:             900,
				Steepness:      fishref.Defined(h),
				Shape:          fishref.Defined(c),
				BiasCorrection: fishref.Defined(1.1),
			})
			require.NoError(t, err)
			require.InEpsilon(t, 110, curve.Recruitment(900), 1e-12)
			require.InEpsilon(t, 110*want, curve.Recruitment(900*x), 1e-12)
		})
	}
}

func TestCurvesThatCannotBeUsed(t *testing.T) {
	_, err := stock.CurveOf(reported.Curve{})
	require.ErrorIs(t, err, fishref.ErrUndefined)
	_, err = stock.CurveOf(reported.Curve{Form: reported.BevertonHolt, R0: 1, B0: 1})
	require.ErrorContains(t, err, "needs a Steepness")
	_, err = stock.CurveOf(reported.Curve{Form: reported.Survival, R0: 1, B0: 1, Steepness: fishref.Defined(0.5)})
	require.ErrorContains(t, err, "needs a Shape")
}
