package refpoints_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

// A world is a stock of six ages that spawns mid-year, to be run with or without fishing.
type world struct {
	firstAge, extraLag int
	curve              srr.Curve
	// priorF is the F of the centuries before 2001. A steady world keeps it, and has no noise.
	priorF   float64
	isSteady bool
}

// run returns the years from 2001 to 2020 under a multiple of F, and their SSB.
func (w world) run(effort float64) (years []perrecruit.Year, ssb []float64) {
	const ages, before, after, m, early = 6, 600, 20, 0.3, 0.5
	random := rand.New(rand.NewPCG(1, 2))
	all := func(x float64) []float64 { return slices.Repeat([]float64{x}, ages) }
	n := all(10)
	for t := range before + after {
		f := w.priorF
		deviation := 1.0
		if t >= before && !w.isSteady {
			f = random.Float64()
			deviation = math.Exp(random.NormFloat64() / 2)
		}
		s := perrecruit.Schedule{
			FirstAge: w.firstAge, PlusGroup: true, M: all(m),
			Maturity: []float64{0, 0.5, 1, 1, 1, 1}, StockWeight: []float64{1, 2, 3, 4, 5, 6},
			FBeforeSpawning: all(early), MBeforeSpawning: all(early),
		}
		var spawning float64
		for a := range n {
			fAtAge := effort * f * float64(a+1) / ages
			s.Landings.Selectivity = append(s.Landings.Selectivity, fAtAge)
			spawning += n[a] * s.Maturity[a] * s.StockWeight[a] * math.Exp(-early*(fAtAge+m))
		}
		ssb = append(ssb, spawning)
		n[0] = deviation * w.curve.Recruitment(ssb[max(0, t-w.firstAge-w.extraLag)])
		years = append(years, perrecruit.Year{Year: 2001 + t - before, Schedule: s, N: n})
		next := make([]float64, ages)
		for a := range n {
			next[min(a+1, ages-1)] += n[a] * math.Exp(-s.Landings.Selectivity[a]-m)
		}
		n = next
	}
	return years[before:], ssb[before:]
}

var saturating = toy.Func(func(ssb float64) float64 { return 100 * ssb / (200 + ssb) })

func TestDynamicB0IsTheSameWorldUnfished(t *testing.T) {
	constant := srr.Constant{Recruits: 100}
	virgin := fishref.Defined(0)
	cases := []struct {
		name      string
		world     world
		withCurve bool
		prior     fishref.Value
	}{
		{name: "recruits as estimated", world: world{firstAge: 1, curve: constant}, prior: virgin},
		{name: "age 0", world: world{curve: saturating}, withCurve: true, prior: virgin},
		{name: "age 0 with a lag", world: world{extraLag: 1, curve: saturating}, withCurve: true, prior: virgin},
		{name: "age 3", world: world{firstAge: 3, curve: saturating}, withCurve: true, prior: virgin},
		{
			name:      "a dome",
			world:     world{firstAge: 1, curve: srr.Ricker{A: 0.8, B: 0.003}},
			withCurve: true,
			prior:     virgin,
		},
		{name: "fished before", world: world{firstAge: 1, curve: constant, priorF: 0.5, isSteady: true}},
		{
			name:      "fished before, with a curve",
			world:     world{firstAge: 2, curve: saturating, priorF: 0.5, isSteady: true},
			withCurve: true,
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			years, ssb := c.world.run(1)
			_, unfished := c.world.run(0)
			var curve srr.Curve
			if c.withCurve {
				curve = c.world.curve
			}
			o := refpoints.DynamicOptions{PriorFishing: c.prior, ExtraLag: c.world.extraLag}
			d, err := refpoints.DynamicB0(years, curve, o)
			require.NoError(t, err)
			require.InEpsilonSlice(t, ssb, d.SSB.Values, 1e-12)
			require.InEpsilonSlice(t, unfished, d.B0.Values, 1e-8)
			require.InEpsilon(t, ssb[19]/unfished[19], d.Depletion.Values[19], 1e-8)
			require.False(t, d.Notes.Has(fishref.NoteCapped))
		})
	}
}

func TestAnUnfishedStockIsUndepletedWhateverItsNoise(t *testing.T) {
	years, _ := world{firstAge: 1, curve: saturating}.run(0)
	random := rand.New(rand.NewPCG(3, 4))
	for _, y := range years {
		for a := range y.N {
			y.N[a] *= math.Exp(random.NormFloat64() / 3)
		}
	}
	d, err := refpoints.DynamicB0(years, saturating, refpoints.DynamicOptions{})
	require.NoError(t, err)
	require.InEpsilonSlice(t, slices.Repeat([]float64{1}, len(years)), d.Depletion.Values, 1e-12)
	require.True(t, d.Notes.Has(fishref.NoteAssumed))
}

// flatYear is the toy stock in balance under F 0.3, with so many ages, all alike from 3.
func flatYear(year, ages int) perrecruit.Year {
	const f, z = 0.3, 0.5
	s := perrecruit.Schedule{FirstAge: 1, PlusGroup: true, Fbar: fishref.Range{First: 1, Last: 3}}
	var n []float64
	for a := range ages {
		s.M = append(s.M, z-f)
		s.Maturity = append(s.Maturity, float64(min(a, 1)))
		s.StockWeight = append(s.StockWeight, float64(min(a+1, 3)))
		s.Landings.Selectivity = append(s.Landings.Selectivity, f)
		n = append(n, math.Exp(-z*float64(a)))
	}
	n[ages-1] /= 1 - math.Exp(-z)
	s.Landings.Weight = slices.Clone(s.StockWeight)
	return perrecruit.Year{Year: year, Schedule: s, N: n}
}

func TestDynamicB0FollowsAPlusGroupThatMoves(t *testing.T) {
	years := []perrecruit.Year{flatYear(1, 3), flatYear(2, 6), flatYear(3, 6), flatYear(4, 4), flatYear(5, 5)}
	d, err := refpoints.DynamicB0(years, nil, refpoints.DynamicOptions{})
	require.NoError(t, err)
	require.InEpsilonSlice(t, slices.Repeat([]float64{4.017952}, 5), d.SSB.Values, 1e-6)
	require.InEpsilonSlice(t, slices.Repeat([]float64{12.731236}, 5), d.B0.Values, 1e-6)
}

func TestAnOverstatedPlusGroupDoesNotCompound(t *testing.T) {
	var years []perrecruit.Year
	for year := range 200 {
		y := flatYear(year, 3)
		y.N[2] *= 10
		years = append(years, y)
	}
	d, err := refpoints.DynamicB0(years, nil, refpoints.DynamicOptions{})
	require.NoError(t, err)
	require.InEpsilon(t, d.B0.Values[150], d.B0.Values[199], 1e-9)
	require.True(t, d.Notes.Has(fishref.NoteCapped))
}

func TestDynamicB0Refusals(t *testing.T) {
	cases := []struct {
		name, want string
		spoil      func([]perrecruit.Year)
	}{
		{name: "a gap", want: "through 2", spoil: func(y []perrecruit.Year) { y[1].N = nil }},
		{name: "disorder", want: "must ascend", spoil: func(y []perrecruit.Year) { y[2].Year = 1 }},
		{name: "negative N", want: "N at age 2", spoil: func(y []perrecruit.Year) { y[0].N[1] = -1 }},
		{name: "short M", want: "for 2 ages", spoil: func(y []perrecruit.Year) { y[0].Schedule.M = []float64{1, 1} }},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			years := []perrecruit.Year{flatYear(1, 3), flatYear(2, 3), flatYear(3, 3)}
			c.spoil(years)
			_, err := refpoints.DynamicB0(years, nil, refpoints.DynamicOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}
