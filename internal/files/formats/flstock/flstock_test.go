package flstock_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/rsave"
	"github.com/fishref/fishref/stock"
)

func TestEachFileGivesTheStock(t *testing.T) {
	for name, assessment := range map[string]string{
		"flstock.rds": "", "ascii.rds": "", "flstocks.RData": "cod", "workspace.RData": "",
	} {
		t.Run(name, func(t *testing.T) {
			s, err := stock.Open(testdata+name, stock.ReadOptions{Assessment: assessment})
			require.NoError(t, err)
			require.Equal(t, stock.FormatFLStock, s.Format)
			require.Equal(t, "Mini cod", s.Name)
			require.Equal(t, fishref.Range{First: 2, Last: 3}, s.Fbar)
			require.True(t, s.PlusGroup)
			require.Equal(t, fishref.Defined(500), s.Reported.Points.Blim)
			require.Equal(t, fishref.Defined(0.3), s.Reported.Points.Fmsy)
			require.False(t, s.Reported.Points.Flim.IsDefined())
			require.Equal(t, []float64{0.4, 0.8, 1.6}, s.Discards.Weight.Values[0])
			require.Equal(t, 6, s.Summary.Landings.Len())
			require.Contains(t, notesOf(s), "stock.n in 1000, stock.wt in kg, catch in t")

			h := historyOf(t, s)
			expect.InDeltaSlice(t, miniSSB, h.SSB.Values, 1e-6)
			expect.InDeltaSlice(t, []float64{0.45, 0.495, 0.54, 0.585, 0.63, 0.675}, h.Fbar.Values, 1e-12)
		})
	}
}

func TestEveryNumberOfASlotCounts(t *testing.T) {
	o := mini(t)
	before := read(t, o, stock.ReadOptions{})
	for _, a := range o.Attributes {
		for at, x := range a.Value.Floats() {
			if !a.Value.Is("FLQuant") || math.IsNaN(x) {
				continue
			}
			nudged := changed(o, func(i int, x float64) float64 {
				if i == at {
					return 0.99*x + 0.001
				}
				return x
			}, a.Name)
			if nudged.Attr(a.Name).Numbers[at] != x {
				require.NotEqual(t, before, read(t, nudged, stock.ReadOptions{}), "%s[%d]", a.Name, at)
			}
		}
	}
}

func TestASubclassIsKnownByItsSlots(t *testing.T) {
	o := rsave.With(rsave.With(mini(t), "benchmark", nil), "class", rsave.Texts("FLStockR"))
	o = rsave.With(o, "refpts", rsave.Array([]float64{0.25, 450}, rsave.Texts("Fmsy", "Blim"), rsave.Texts("1")))
	s := read(t, rsave.With(o, "species", rsave.Texts("cod")), stock.ReadOptions{})
	require.Equal(t, fishref.Defined(450), s.Reported.Points.Blim)
	require.Contains(t, notesOf(s), "these slots were not read: species\n")
}

func TestAStockWithNoEstimates(t *testing.T) {
	for name, o := range map[string]*robject.Object{
		"NA":   emptied(mini(t), "stock.n", "harvest"),
		"zero": scaled(mini(t), 0, "stock.n", "harvest"),
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, o, stock.ReadOptions{})
			require.True(t, s.N.IsZero())
			require.True(t, s.F.IsZero())
			require.False(t, s.Catch.Numbers.IsZero())
			require.Contains(t, notesOf(s), "inputs of an assessment and no estimates")
		})
	}
}

func TestPlusGroup(t *testing.T) {
	plus := mini(t)
	n, f := plus.Attr("stock.n").Numbers, plus.Attr("harvest").Numbers
	trueAge := changed(plus, func(i int, x float64) float64 {
		const ages = 3
		if i%ages == ages-1 && i > ages {
			return n[i-ages-1] * math.Exp(-f[i-ages-1]-0.2)
		}
		return x
	}, "stock.n")

	for name, c := range map[string]struct {
		stock  *robject.Object
		stated float64
		isPlus bool
		note   string
	}{
		"named":                 {stock: plus, stated: 3, isPlus: true},
		"not named, but is one": {stock: plus, stated: math.NaN(), isPlus: true, note: "numbers are those of one\n"},
		"not named, and none":   {stock: trueAge, stated: math.NaN(), note: "fish die after age 3"},
		"cut off":               {stock: trueAge, stated: 10, note: "those of one cohort"},
		"named against N":       {stock: trueAge, stated: 3, isPlus: true, note: "set NoPlusGroup"},
		"named too young":       {stock: plus, stated: 2, isPlus: true, note: "set PlusAge"},
		"not named, with no N": {
			stock: emptied(plus, "stock.n"), stated: math.NaN(), isPlus: true, note: "is taken as a plus group",
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, withRange(c.stock, "plusgroup", c.stated), stock.ReadOptions{})
			require.Equal(t, c.isPlus, s.PlusGroup)
			require.Contains(t, notesOf(s), c.note)
			require.Equal(t, c.note != "", strings.Contains(notesOf(s), "plus group"))
		})
	}
}

func TestFbarAges(t *testing.T) {
	for name, c := range map[string]struct {
		first float64
		want  fishref.Range
		note  string
	}{
		"FLR's default": {first: 1, want: fishref.Range{First: 1, Last: 3}, note: "all the ages"},
		"outside":       {first: 0, note: "given as 0 to 3, but the ages are 1-3"},
		"missing":       {first: math.NaN()},
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, withRange(mini(t), "minfbar", c.first), stock.ReadOptions{})
			require.Equal(t, c.want, s.Fbar)
			require.Contains(t, notesOf(s), c.note)
		})
	}
}

func TestAHarvestRateBecomesF(t *testing.T) {
	rates := changed(mini(t), func(_ int, f float64) float64 { return 1 - math.Exp(-f) }, "harvest")
	s := read(t, withUnits(rates, "harvest", "hr"), stock.ReadOptions{})
	expect.InDeltaSlice(t, []float64{0.2, 0.4, 0.5}, s.F.Values[0], 1e-12)
}

func TestMixedUnitsAreBroughtToThoseOfSSB(t *testing.T) {
	o := mini(t)
	want := read(t, o, stock.ReadOptions{})
	for name, c := range map[string]struct {
		stock *robject.Object
		note  string
	}{
		"numbers": {
			stock: scaled(o, 1000, "catch.n", "landings.n", "discards.n"),
			note:  "landings.n is multiplied by 0.001",
		},
		"weights": {
			stock: withUnits(scaled(o, 1000, "catch.wt"), "catch.wt", "g"),
			note:  "catch.wt is multiplied by 0.001",
		},
		"totals": {stock: scaled(o, 1e-3, "catch", "landings", "discards"), note: "total catch is multiplied by 1000"},
	} {
		t.Run(name, func(t *testing.T) {
			s := read(t, c.stock, stock.ReadOptions{})
			require.Contains(t, notesOf(s), c.note)
			expect.InDeltaSlice(t, want.Catch.Numbers.Values[0], s.Catch.Numbers.Values[0], 1e-9)
			expect.InDeltaSlice(t, want.Catch.Weight.Values[0], s.Catch.Weight.Values[0], 1e-9)
			expect.InDeltaSlice(t, want.Summary.Discards.Values, s.Summary.Discards.Values, 1e-9)
		})
	}
	for name, o := range map[string]*robject.Object{
		"a placeholder for discards": scaled(o, 1e-3, "discards"),
		"weights said to be alike":   scaled(o, 1000, "catch.wt", "catch"),
	} {
		t.Run(name, func(t *testing.T) {
			require.NotContains(t, notesOf(read(t, o, stock.ReadOptions{})), "multiplied")
		})
	}
}

func TestAStaleBiomassIsOnlyAColumn(t *testing.T) {
	s := read(t, changed(mini(t), func(int, float64) float64 { return 1111 }, "stock"), stock.ReadOptions{})
	require.InDelta(t, 1000*0.5+600*1+400*2, historyOf(t, s).Biomass.Values[0], 1e-9)
	require.Equal(t, "stock", s.Columns[0].Name)
	require.Contains(t, notesOf(s), "kept only as a column")
}

func TestAnOptionReplacesAFaultyTable(t *testing.T) {
	o := scaled(mini(t), 14, "harvest.spwn")
	_, err := tryRead(o, stock.ReadOptions{})
	require.ErrorContains(t, err, "F before spawning at age 1 in 2001 is 1.4")

	s := read(t, o, stock.ReadOptions{FBeforeSpawning: fishref.Defined(0.1)})
	expect.InDeltaSlice(t, miniSSB, historyOf(t, s).SSB.Values, 1e-6)
}

func TestIterations(t *testing.T) {
	one := mini(t)
	o := bound(iter, []string{"1", "2", "5"}, one, scaled(one, 2, fishSlots...), scaled(one, 0.5, "harvest"))
	o = rsave.With(o, "m", one.Attr("m"))

	_, err := tryRead(o, stock.ReadOptions{})
	require.ErrorContains(t, err, "3 iterations; set Iteration")
	_, err = tryRead(o, stock.ReadOptions{Iteration: 3})
	require.ErrorContains(t, err, "no iteration 3; they run from 1 to 5")
	_, err = tryRead(one, stock.ReadOptions{Iteration: 2})
	require.ErrorContains(t, err, "no iteration 2")

	s := read(t, o, stock.ReadOptions{Iteration: 2})
	expect.InDeltaSlice(t, times(2, miniSSB), historyOf(t, s).SSB.Values, 1e-5)
	require.Empty(t, s.Reported.Uncertainty.Draws)

	u := pooled(t, o, stock.ReadOptions{}).Reported.Uncertainty
	require.Equal(t, 2006, u.Year)
	require.Equal(t, s.Ages(), u.Ages)
	require.Len(t, u.Draws, 3)
	expect.InDeltaSlice(t, []float64{3000, 1732.6, 1294.88}, u.Draws[1].N, 1e-9)
	expect.InDeltaSlice(t, []float64{0.15, 0.3, 0.375}, u.Draws[2].F, 1e-12)

	t.Run("copies need no choice", func(t *testing.T) {
		s := read(t, bound(iter, []string{"1", "2"}, one, one), stock.ReadOptions{})
		require.Empty(t, s.Reported.Uncertainty.Draws)
	})
	t.Run("one that failed", func(t *testing.T) {
		s := pooled(t, bound(iter, []string{"1", "2", "3"}, one, emptied(one, "stock.n"), scaled(one, 2, fishSlots...)),
			stock.ReadOptions{})
		require.Len(t, s.Reported.Uncertainty.Draws, 2)
		require.Contains(t, notesOf(s), "1 of the 3 iterations are left out")
	})
	t.Run("under options", func(t *testing.T) {
		s := pooled(t, o, stock.ReadOptions{LastYear: 2004, PlusAge: 2, Fbar: fishref.Range{First: 1, Last: 2}})
		whole := read(t, one, stock.ReadOptions{}).N.Values[3]
		want := []float64{2 * whole[0], 2 * (whole[1] + whole[2])}
		expect.InDeltaSlice(t, want, s.Reported.Uncertainty.Draws[1].N, 1e-9)
	})
	t.Run("of a harvest rate that only the last shows", func(t *testing.T) {
		rates := changed(bound(iter, []string{"1", "2"}, scaled(one, 2, "harvest"), one),
			func(_ int, f float64) float64 { return -math.Expm1(-f) }, "harvest")
		s := pooled(t, withUnits(rates, "harvest", "hr"), stock.ReadOptions{})
		expect.InDeltaSlice(t, []float64{0.6, 1.2, 1.5}, s.Reported.Uncertainty.Draws[0].F, 1e-12)
	})
	t.Run("of two sexes", func(t *testing.T) {
		sexes := bound(unit, []string{"F", "M"}, one, one)
		both := bound(iter, []string{"1", "2"}, sexes, scaled(sexes, 3, fishSlots...))
		s := pooled(t, both, stock.ReadOptions{})
		require.Len(t, s.Sexes, 2)
		expect.InDeltaSlice(t, times(6, []float64{1500, 866.3, 647.44}), s.Reported.Uncertainty.Draws[1].N, 1e-9)
		expect.InDeltaSlice(t, []float64{0.3, 0.6, 0.75}, s.Reported.Uncertainty.Draws[1].F, 1e-12)
	})
}

func TestRefusals(t *testing.T) {
	o := mini(t)
	m := o.Attr("m")
	pair := bound(unit, []string{"F", "M"}, o, o)
	three := bound(unit, []string{"a", "b", "c"}, o, o, o)
	lengths := rsave.With(m.Attr("dimnames"), "names", rsave.Texts("len"))
	byLength := rsave.With(o, "stock.n", rsave.With(m, "dimnames", lengths))
	empty := rsave.With(&robject.Object{Kind: robject.S4}, "class", o.Attr("class"))
	equilibrium := rsave.With(rsave.With(o, "fbar.obs", m), "class", rsave.Texts("FLBRP"))
	withAges := func(ages ...string) *robject.Object {
		return rsave.With(o, "m", withLabels(m, 0, rsave.Texts(ages...)))
	}
	for phrase, o := range map[string]*robject.Object{
		"the slot m does not hold numbers":             rsave.With(o, "m", rsave.Texts("0.2")),
		"the slot m has 18 values, but its dimensions": withAges("1", "2", "3", "4"),
		"the slot m is 18, but an FLQuant has six":     rsave.With(o, "m", rsave.Numbers(m.Numbers...)),
		`the slot m has "old" among its ages`:          withAges("1", "2", "old"),
		"slot m: age 2 in 2001 was given before":       withAges("1", "2", "2"),
		"the slot m has no labels for its years":       rsave.With(o, "m", rsave.With(m, "dimnames", nil)),
		"the slot m has 2 units, but":                  rsave.With(three, "m", pair.Attr("m")),
		"slot catch.n, age 1 in 2001: -":               scaled(o, -1, "catch.n"),
		"FLStock by length":                            byLength,
		"harvest rate in each of several units":        withUnits(pair, "harvest", "hr"),
		"this FLStock is empty":                        empty,
		"of class FLBRP":                               equilibrium,
	} {
		t.Run(phrase, func(t *testing.T) {
			_, err := tryRead(rsave.With(o, "benchmark", nil), stock.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, phrase)
		})
	}
}

func TestLabelsFarApartAreTooLarge(t *testing.T) {
	o := mini(t)
	m := withLabels(o.Attr("m"), 1, rsave.Texts("1", "2", "3", "4", "5", "2000000000"))
	_, err := tryRead(rsave.With(o, "m", m), stock.ReadOptions{})
	require.ErrorIs(t, err, fishref.ErrTooLarge)
}

func FuzzFLStock(f *testing.F) {
	o := mini(f)
	sexes := bound(unit, []string{"F", "M"}, o, scaled(o, 0.5, "mat"))
	fleets := bound(area, []string{"A", "B"}, o, scaled(o, 0.5, "harvest"))
	iterations := bound(iter, []string{"1", "2"}, o, scaled(o, 2, "stock.n"))
	seeds := []*robject.Object{o, sexes, fleets, inSeasons(o), iterations}
	conformance.FuzzText(f, "s.rds", stock.ReadOptions{Iteration: 1},
		stats.Map(seeds, func(o *robject.Object) string { return string(rsave.RDS(o)) })...)
}
