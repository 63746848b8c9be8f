package perrecruit_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
)

var (
	oneSex   = []perrecruit.SexName{perrecruit.BothSexes}
	twoSexes = []perrecruit.SexName{perrecruit.Females, perrecruit.Males}

	allBases = []perrecruit.FBasis{
		perrecruit.MeanF, perrecruit.NumbersWeightedF, perrecruit.BiomassWeightedF,
		perrecruit.PooledF, perrecruit.ApicalF, perrecruit.SumOfApicalF,
	}
)

func TestLikeSexesAndSplitFleetsAreASchedule(t *testing.T) {
	cases := []struct {
		name   string
		sexes  []perrecruit.SexName
		shares []float64
		// flat is the tolerance of a peak or a slope, which the last bit of selectivity moves.
		flat float64
	}{
		{name: "one of each", sexes: oneSex, shares: []float64{1}, flat: 1e-12},
		{name: "two sexes", sexes: twoSexes, shares: []float64{1}, flat: 1e-12},
		{name: "halves", sexes: oneSex, shares: []float64{0.5, 0.5}, flat: 1e-12},
		{name: "two sexes and halves", sexes: twoSexes, shares: []float64{0.5, 0.5}, flat: 1e-12},
		{name: "unequal parts", sexes: twoSexes, shares: []float64{0.3, 0.7}, flat: 1e-7},
	}
	s := toy.Grown(1, 12, 0.2)
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			f := toy.AsFishery(s, c.sexes, c.shares...)
			want, err := s.At(0.3)
			require.NoError(t, err)
			got, err := f.At(0.3)
			require.NoError(t, err)
			require.InEpsilon(t, want.YPR, got.YPR, 1e-12)
			require.InEpsilon(t, want.SPR, got.SPR, 1e-12)
			require.InEpsilon(t, want.BPR, got.BPR, 1e-12)
			require.InEpsilon(t, want.SpawnerAge, got.SpawnerAge, 1e-12)

			f40, err := perrecruit.FPercentSPR(s, 40)
			require.NoError(t, err)
			got, err = f.AtPercentSPR(40)
			require.NoError(t, err)
			require.InEpsilon(t, f40, got.F, 1e-12)

			f01, err := perrecruit.F01(s)
			require.NoError(t, err)
			got, err = f.AtF01()
			require.NoError(t, err)
			require.InEpsilon(t, f01, got.F, c.flat)

			fmax, err := perrecruit.Fmax(s)
			require.NoError(t, err)
			got, err = f.AtFmax()
			require.NoError(t, err)
			require.InEpsilon(t, fmax, got.F, c.flat)
		})
	}
}

func withBycatch(f float64) perrecruit.Fishery {
	fishery := toy.AsFishery(toy.Schedule(), oneSex, 1, 1)
	fishery.Fleets[1].FixedF = fishref.Defined(f)
	return fishery
}

func TestFixedBycatch(t *testing.T) {
	p, err := withBycatch(0.1).AtPercentSPR(40)
	require.NoError(t, err)
	require.InDelta(t, 0.1199, p.F, 5e-5)
	require.InDelta(t, 0.4*12.731236, p.SPR, 1e-6)

	// The two fleets are alike, so they share the yield at an F of 0.3 as 2 to 1.
	p, err = withBycatch(0.1).At(0.2)
	require.NoError(t, err)
	require.InDelta(t, 1.184646*2/3, p.YPR, 1e-6)
	require.InDelta(t, 1.184646/3, p.Bycatch, 1e-6)
	require.InDelta(t, 1.184646, p.Catch, 1e-6)

	_, err = withBycatch(0.3).AtPercentSPR(40)
	require.ErrorIs(t, err, fishref.ErrUndefined)
	require.ErrorContains(t, err, "only the fixed fleets")
}

// A ledger is what a recruit gives, found by following it for many years with no plus group.
type ledger struct {
	spawning           map[perrecruit.Spawning]float64
	f                  map[perrecruit.FBasis]float64
	landings, discards [3]float64
}

func fraction(values []float64, i int, byDefault float64) float64 {
	if values == nil {
		return byDefault
	}
	return values[i]
}

var fecundity = []float64{0, 10, 50}

// follow takes the multiple of the directed selectivities of a fishery like toy.Fishery.
func follow(f perrecruit.Fishery, multiple float64) ledger {
	l := ledger{spawning: map[perrecruit.Spawning]float64{}, f: map[perrecruit.FBasis]float64{}}
	var apical, spared, left [3]float64
	var numbers, biomass float64
	for s, sex := range f.Sexes {
		n := sex.Share
		for year := range 400 {
			i := min(year, 2)
			var landed, discarded [3]float64
			var total, directed float64
			for k, fleet := range f.Fleets {
				c := fleet.BySex[s%len(fleet.BySex)]
				caught := fleet.FixedF.Or(multiple) * c.Selectivity[i]
				landed[k] = caught * fraction(c.Retention, i, 1)
				discarded[k] = (caught - landed[k]) * fraction(c.DiscardMortality, i, 1)
				total += landed[k] + discarded[k]
				if !fleet.FixedF.IsDefined() {
					directed += landed[k] + discarded[k]
					apical[k] = max(apical[k], landed[k]+discarded[k])
				}
			}
			z := sex.M[i] + total
			for k, fleet := range f.Fleets {
				c := fleet.BySex[s%len(fleet.BySex)]
				l.landings[k] += n * landed[k] / z * (1 - math.Exp(-z)) * fraction(c.LandedWeight, i, 0)
				l.discards[k] += n * discarded[k] / z * (1 - math.Exp(-z)) * fraction(c.DiscardWeight, i, 0)
			}
			early := total*fraction(sex.FBeforeSpawning, i, 0) + sex.M[i]*fraction(sex.MBeforeSpawning, i, 0)
			mature := n * sex.Maturity[i] * math.Exp(-early)
			l.spawning[perrecruit.MatureBiomass] += mature * sex.StockWeight[i]
			if sex.Name == perrecruit.Females {
				l.spawning[perrecruit.FemaleBiomass] += mature * sex.StockWeight[i]
				l.spawning[perrecruit.Eggs] += mature * fecundity[i]
			}
			l.f[perrecruit.ApicalF] = max(l.f[perrecruit.ApicalF], directed)
			if i > 0 {
				numbers += n
				biomass += n * sex.StockWeight[i]
				l.f[perrecruit.NumbersWeightedF] += n * directed
				l.f[perrecruit.BiomassWeightedF] += n * sex.StockWeight[i] * directed
				spared[i] += n * math.Exp(directed-z)
				left[i] += n * math.Exp(-z)
			}
			n *= math.Exp(-z)
		}
	}
	l.f[perrecruit.NumbersWeightedF] /= numbers
	l.f[perrecruit.BiomassWeightedF] /= biomass
	l.f[perrecruit.SumOfApicalF] = apical[0] + apical[1]
	l.f[perrecruit.MeanF] = (math.Log(spared[1]/left[1]) + math.Log(spared[2]/left[2])) / 2
	l.f[perrecruit.PooledF] = math.Log((spared[1] + spared[2]) / (left[1] + left[2]))
	return l
}

func TestAFisheryAgainstFollowingEachYear(t *testing.T) {
	for _, basis := range allBases {
		t.Run(string(basis), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			for range 20 {
				f := toy.Fishery()
				f.FBasis = basis
				f.Fleets[2].FixedF = fishref.Defined(rng.Float64())
				f.Fleets[1].BySex[1].Selectivity[1] = rng.Float64()
				f.Sexes[0].M[2] += rng.Float64()
				want := follow(f, 0.01+rng.Float64())
				for spawning, spr := range want.spawning {
					f.Spawning = spawning
					f.Sexes[0].Fecundity = nil
					if spawning == perrecruit.Eggs {
						f.Sexes[0].Fecundity = fecundity
					}
					got, err := f.At(want.f[basis])
					require.NoError(t, err)
					require.InEpsilon(t, want.f[basis], got.F, 1e-10)
					require.InEpsilon(t, spr, got.SPR, 1e-10, spawning)
					require.InEpsilon(t, want.landings[0]+want.landings[1], got.YPR, 1e-10)
					require.InEpsilon(t, want.discards[0], got.Discards, 1e-10)
					require.InEpsilon(t, want.discards[2], got.Bycatch, 1e-10)
					require.InEpsilon(t, want.landings[1], got.Fleets[1].Landings, 1e-10)
				}
			}
		})
	}
}

func TestTheBasisOfFMovesNoPoint(t *testing.T) {
	want, err := toy.Fishery().AtF01()
	require.NoError(t, err)
	for _, basis := range allBases {
		t.Run(string(basis), func(t *testing.T) {
			f := toy.Fishery()
			f.FBasis = basis
			got, err := f.AtF01()
			require.NoError(t, err)
			require.InEpsilon(t, want.SPR, got.SPR, 1e-7)
		})
	}
}

func TestAWeightedFHasALimit(t *testing.T) {
	// Age 1 is not fished, so it comes to outweigh the rest.
	f := toy.AsFishery(toy.Schedule(), oneSex, 1)
	f.Fleets[0].BySex[0].Selectivity[0] = 0
	f.FBasis = perrecruit.PooledF
	_, err := f.At(2)
	require.ErrorIs(t, err, fishref.ErrUndefined)
}

func TestFaultyFisheries(t *testing.T) {
	type fishery = perrecruit.Fishery
	cases := []struct {
		want  string
		spoil func(*fishery)
	}{
		{want: "number of sexes", spoil: func(f *fishery) { f.Sexes = nil }},
		{want: "add up to 1.1", spoil: func(f *fishery) { f.Sexes[0].Share = 0.7 }},
		{want: "must be named", spoil: func(f *fishery) { f.Sexes[1].Name = perrecruit.Females }},
		{want: `sex "male": `, spoil: func(f *fishery) { f.Sexes[1].M = []float64{0.2} }},
		{want: "spawning output is a biomass", spoil: func(f *fishery) {
			f.Spawning = perrecruit.FemaleBiomass
			f.Sexes[0].Fecundity = []float64{1, 1, 1}
		}},
		{want: "males lay no eggs", spoil: func(f *fishery) { f.Sexes[1].Fecundity = []float64{1, 1, 1} }},
		{want: "StockWeight is zero at age 2", spoil: func(f *fishery) { f.Sexes[0].StockWeight[1] = 0 }},
		{want: "Retention at age 3", spoil: func(f *fishery) { f.Fleets[0].BySex[0].Retention[2] = 2 }},
		{want: "no Retention", spoil: func(f *fishery) { f.Fleets[0].BySex[0].Retention = nil }},
		{want: "DiscardWeight is zero", spoil: func(f *fishery) { f.Fleets[2].BySex[0].DiscardWeight = nil }},
		{want: `fleet 2 ("line")`, spoil: func(f *fishery) { f.Fleets[1].BySex[1].LandedWeight[2] = 0 }},
		{want: "FixedF", spoil: func(f *fishery) { f.Fleets[2].FixedF = fishref.Defined(-1) }},
		{want: "every fleet is held", spoil: func(f *fishery) { f.Fleets = f.Fleets[2:] }},
		{want: "Fbar is", spoil: func(f *fishery) { f.Fbar = fishref.Range{} }},
	}
	for _, c := range cases {
		t.Run(c.want, func(t *testing.T) {
			f := toy.Fishery()
			c.spoil(&f)
			_, err := f.At(0.1)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}
