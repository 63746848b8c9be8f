package flstock_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/rsave"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

// inSeasons cuts the year into halves. The fish are mature in both, and spawn in the first.
func inSeasons(o *robject.Object) *robject.Object {
	f := o.Attr("harvest").Numbers
	survival := func(i int) float64 { return math.Exp(-(f[i] + 0.2) / 2) }
	half := scaled(scaled(o, 0.5, "harvest", "m"), 0.5, "catch", "landings", "discards")
	first := changed(half, func(i int, x float64) float64 { return x / (1 + survival(i)) },
		"catch.n", "landings.n", "discards.n")
	second := changed(first, func(i int, x float64) float64 { return x * survival(i) },
		"stock.n", "catch.n", "landings.n", "discards.n")
	return bound(season, []string{"1", "2"},
		scaled(first, 2, "harvest.spwn", "m.spwn"), scaled(second, 0, "harvest.spwn", "m.spwn"))
}

func TestOneStockCutIntoPartsIsThatStock(t *testing.T) {
	o := mini(t)
	want := read(t, o, stock.ReadOptions{})
	share := func(x float64) *robject.Object { return scaled(o, x, fishSlots...) }
	fleet := func(x float64) *robject.Object { return scaled(scaled(o, x, caughtSlots...), x, "harvest") }
	fleets := bound(area, []string{"A", "B"}, fleet(0.75), fleet(0.25))
	sexes := bound(unit, []string{"F", "M"}, share(0.5), share(0.5))

	for name, c := range map[string]struct {
		stock         *robject.Object
		note          string
		sexes, fleets int
	}{
		"equal sexes":            {stock: sexes, note: "2 sexes are joined", sexes: 2, fleets: 1},
		"one M for both sexes":   {stock: rsave.With(sexes, "m", o.Attr("m")), note: "2 sexes", sexes: 2, fleets: 1},
		"areas":                  {stock: bound(area, []string{"N", "S"}, share(0.3), share(0.7)), note: "2 areas"},
		"equal areas":            {stock: bound(area, []string{"N", "S"}, share(0.5), share(0.5)), note: "2 areas"},
		"seasons":                {stock: inSeasons(o), note: "2 seasons are joined"},
		"fleets with N repeated": {stock: fleets, note: "taken as fleets", sexes: 1, fleets: 2},
		"fleets with one N": {
			stock: rsave.With(fleets, "stock.n", o.Attr("stock.n")), note: "taken as fleets", sexes: 1, fleets: 2,
		},
		"fleets with N in the first": {
			stock: bound(unit, []string{"A", "B"}, fleet(0.5), emptied(fleet(0.5), "stock.n")),
			note:  "taken as fleets", sexes: 1, fleets: 2,
		},
		"fleets with one F": {
			stock: rsave.With(fleets, "harvest", o.Attr("harvest")), note: "taken as fleets", sexes: 1, fleets: 2,
		},
		"sexes in seasons": {
			stock: bound(season, []string{"1", "2"}, halfOf(o, 0), halfOf(o, 1)),
			note:  "2 sexes and 2 seasons", sexes: 2, fleets: 1,
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, c.stock, stock.ReadOptions{})
			require.Contains(t, notesOf(s), c.note)
			require.Len(t, s.Sexes, c.sexes)
			for _, sex := range s.Sexes {
				require.Len(t, sex.Fleets, c.fleets)
			}
			expect.InDeltaSlice(t, miniSSB, historyOf(t, s).SSB.Values, 1e-6)
			expect.InDeltaSlice(t, want.N.Values[3], s.N.Values[3], 1e-9)
			expect.InDeltaSlice(t, want.F.Values[3], s.F.Values[3], 1e-12)
			expect.InDeltaSlice(t, want.M.Values[3], s.M.Values[3], 1e-12)
			expect.InDeltaSlice(t, want.Landings.Numbers.Values[3], s.Landings.Numbers.Values[3], 1e-9)
			expect.InDeltaSlice(t, want.Landings.Weight.Values[3], s.Landings.Weight.Values[3], 1e-9)
			expect.InDeltaSlice(t, want.Summary.Catch.Values, s.Summary.Catch.Values, 1e-9)
		})
	}
}

// halfOf returns one half of the year for two equal sexes.
func halfOf(o *robject.Object, half int) *robject.Object {
	year := inSeasons(scaled(o, 0.5, fishSlots...))
	part := year
	for _, a := range year.Attributes {
		if a.Value.Is("FLQuant") {
			q := withLabels(a.Value, season, rsave.Texts("all"))
			size := len(q.Numbers) / 2
			q.Numbers = q.Numbers[half*size : (half+1)*size]
			part = rsave.With(part, a.Name, q)
		}
	}
	return bound(unit, []string{"F", "M"}, part, part)
}

func TestFleetsKeepTheirShares(t *testing.T) {
	o := mini(t)
	fleets := bound(unit, []string{"trawl", "nets"}, scaled(o, 0.75, caughtSlots...), scaled(o, 0.25, caughtSlots...))
	nets := read(t, fleets, stock.ReadOptions{}).Sexes[0].Fleets[1]
	require.Equal(t, "nets", nets.Name)
	expect.InDeltaSlice(t, []float64{0.025, 0.1, 0.125}, nets.Landings.F.Values[0], 1e-12)
	expect.InDeltaSlice(t, []float64{0.025, 0, 0}, nets.Discards.F.Values[0], 1e-12)
}

func TestImmatureMalesLeaveTheFemalesSSB(t *testing.T) {
	o := mini(t)
	males := scaled(scaled(o, 0, "mat"), 2, "harvest")
	s := read(t, bound(unit, []string{"male", "female"}, males, o), stock.ReadOptions{})
	require.Equal(t, reported.FemaleBiomass, s.Reported.SSBBasis)
	expect.InDeltaSlice(t, miniSSB, historyOf(t, s).SSB.Values, 1e-6)
	require.InDelta(t, -math.Log((math.Exp(-0.2)+math.Exp(-0.4))/2), s.F.Values[0][0], 1e-12)
}

func TestSSBIsOfOneSeason(t *testing.T) {
	const cells = 18
	inSecond := func(i int, x float64) float64 { return x * float64(i/cells) }
	year := scaled(inSeasons(mini(t)), 0, "harvest.spwn", "m.spwn")
	const atStart = 600*0.5*1 + 400*1*2
	midYear := 600*0.5*math.Exp(-0.3) + 400*2*math.Exp(-0.35)
	for name, c := range map[string]struct {
		stock *robject.Object
		want  float64
	}{
		"the first of equals":      {stock: year, want: atStart},
		"the one with mature fish": {stock: changed(year, inSecond, "mat"), want: midYear},
		"the one with a time": {
			stock: changed(year, func(i int, _ float64) float64 { return []float64{math.NaN(), 0}[i/cells] }, "m.spwn"),
			want:  midYear,
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, c.stock, stock.ReadOptions{})
			require.InDelta(t, c.want, historyOf(t, s).SSB.Values[0], 1e-9)
			require.Equal(t, c.want == atStart, strings.Contains(notesOf(s), "mature in 2 seasons"))
		})
	}
}

func TestInputsByAreaAreAddedUp(t *testing.T) {
	o := emptied(mini(t), "stock.n", "harvest")
	one := read(t, o, stock.ReadOptions{})
	s := read(t, bound(area, []string{"N", "S"}, o, scaled(scaled(o, 3, caughtSlots...), 2, "landings.wt")),
		stock.ReadOptions{})
	require.True(t, s.N.IsZero())
	require.True(t, s.F.IsZero())
	expect.InDeltaSlice(t, times(4, one.Catch.Numbers.Values[0]), s.Catch.Numbers.Values[0], 1e-9)
	expect.InDeltaSlice(t, times(1.75, one.Landings.Weight.Values[0]), s.Landings.Weight.Values[0], 1e-9)
	expect.InDeltaSlice(t, one.M.Values[0], s.M.Values[0], 1e-12)
	expect.InDeltaSlice(t, one.Maturity.Values[0], s.Maturity.Values[0], 1e-12)
}

func TestFleetsThatEachHaveTheWholeCatch(t *testing.T) {
	o := mini(t)
	fleets := bound(unit, []string{"A", "B"}, scaled(o, 0.75, "harvest"), scaled(o, 0.25, "harvest"))
	require.Contains(t, notesOf(read(t, fleets, stock.ReadOptions{})), "add up to 2 times those that N and F give")
}
