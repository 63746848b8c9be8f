package length_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
)

func life() length.LBSPROptions { return length.LBSPROptions{Linf: 100, Lmat: 66, Lmat95: 70} }

func moderateFishing() length.Fishing { return length.Fishing{SL50: 50, SL95: 65, FOverM: 1} }

// byAge follows each group of a cohort through time, in units of 1/K, and returns its
// eggs and its catch in classes 5 wide. The model under test steps through length instead.
func byAge(f length.Fishing, mOverK float64) (eggs float64, catch []float64) {
	const dt = 0.002
	ogive := func(l, l50, l95 float64) float64 { return 1 / (1 + math.Pow(19, -(l-l50)/(l95-l50))) }
	o := life()
	catch = make([]float64, 26)
	for _, linf := range evenly(80, 40.0/12, 13) {
		alive := distuv.Normal{Mu: 100, Sigma: 10}.Prob(linf)
		for age := dt / 2; alive > 1e-8; age += dt {
			l := linf * (1 - math.Exp(-age))
			selected := ogive(l, f.SL50, f.SL95)
			half := math.Exp(-mOverK * (1 + f.FOverM*selected) * dt / 2)
			alive *= half
			eggs += alive * l * l * l * ogive(l, o.Lmat*linf/100, o.Lmat95*linf/100)
			catch[int((l-1e-9)/5)] += alive * selected
			alive *= half
		}
	}
	floats.Scale(1/floats.Sum(catch), catch)
	return eggs, catch
}

func TestEquilibriumAgreesWithACohortFollowedByAge(t *testing.T) {
	fishing := moderateFishing()
	fished, catch := byAge(fishing, 1.5)
	unfished, _ := byAge(length.Fishing{SL50: 50, SL95: 65}, 1.5)
	got := equilibrium(t, evenly(0, 5, 27), fishing, life())
	require.InDelta(t, fished/unfished, got.SPR, 1e-4)
	expect.InDeltaSlice(t, catch, got.Shares, 3e-4)
}

func TestOnlyTheRPackagesSPRDependsOnTheClasses(t *testing.T) {
	sprAt := func(width float64, o length.LBSPROptions) float64 {
		return equilibrium(t, evenly(0, width, int(130/width)+1), moderateFishing(), o).SPR
	}
	o := life()
	consistent := sprAt(5, o)
	require.InDelta(t, consistent, sprAt(10, o), 1e-4)

	o.LikeR = true
	require.InDelta(t, 0.2715, sprAt(5, o), 5e-5, "as the package gives it")
	require.Greater(t, sprAt(10, o), sprAt(5, o)+0.03)
	require.InDelta(t, consistent, sprAt(0.25, o), 0.003, "in narrow classes the two meet")
}

// exactData has the catch of a stock in balance, with no sampling error.
func exactData(t testing.TB, edges []float64, f length.Fishing, o length.LBSPROptions) length.Data {
	t.Helper()
	numbers := equilibrium(t, edges, f, o).Shares
	floats.Scale(1000, numbers)
	classes := length.ClassOptions{Edges: edges, Label: length.LowerEdge}
	return classify(t, edges[:len(edges)-1], numbers, classes)
}

func TestLBSPRRecoversAnyFishing(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	unequal := []float64{0, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 80, 90, 125}
	for trial := range 10 {
		f := length.Fishing{SL50: 25 + 40*rng.Float64(), FOverM: 0.1 + 3*rng.Float64()}
		f.SL95 = f.SL50 + 3 + 15*rng.Float64()
		o := life()
		o.MOverK = 0.6 + 2*rng.Float64()
		edges := evenly(0, 4, 32)
		if trial%2 == 0 {
			edges = unequal
		}
		y := lbspr(t, exactData(t, edges, f, o), o).Years[0]
		require.InEpsilon(t, f.FOverM, y.FOverM.Value.Or(0), 2e-3, "%+v", f)
		require.InEpsilon(t, f.SL50, y.SL50.Value.Or(0), 1e-3, "%+v", f)
		require.InDelta(t, equilibrium(t, edges, f, o).SPR, y.SPR.Value.Or(0), 1e-3, "%+v", f)
	}
}

// sampled draws fish from shares in classes 5 wide.
func sampled(t testing.TB, shares []float64, fish int, seed uint64, o length.ClassOptions) length.Data {
	t.Helper()
	class := distuv.NewCategorical(shares, rand.NewPCG(seed, 7))
	numbers := make([]float64, len(shares))
	for range fish {
		numbers[int(class.Rand())]++
	}
	return classify(t, evenly(2.5, 5, len(shares)), numbers, o)
}

func TestLBSPRIsTheSameInAnyUnit(t *testing.T) {
	shares := equilibrium(t, evenly(0, 5, 27), moderateFishing(), life()).Shares
	inCM := lbspr(t, sampled(t, shares, 500, 1, length.ClassOptions{}), life()).Years[0]
	inMM := lbspr(t, sampled(t, shares, 500, 1, length.ClassOptions{Scale: 10}),
		length.LBSPROptions{Linf: 1000, Lmat: 660, Lmat95: 700}).Years[0]
	require.InDelta(t, inCM.SPR.Value.Or(0), inMM.SPR.Value.Or(1), 1e-5)
	require.InDelta(t, inCM.SPR.Interval.Upper.Or(0), inMM.SPR.Interval.Upper.Or(1), 1e-5)
	require.InDelta(t, 10*inCM.SL50.Value.Or(0), inMM.SL50.Value.Or(1), 1e-2)
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	const trials = 80
	o := life()
	o.Groups = 5 // for speed
	fishing := moderateFishing()
	truth := equilibrium(t, evenly(0, 5, 27), fishing, o)
	covered := map[string]float64{}
	count := func(name string, e length.Estimate, want float64) {
		if e.Interval.Lower.Or(want) < want && want < e.Interval.Upper.Or(want) {
			covered[name]++
		}
	}
	for seed := range uint64(trials) {
		y := lbspr(t, sampled(t, truth.Shares, 500, seed, length.ClassOptions{}), o).Years[0]
		count("SPR", y.SPR, truth.SPR)
		count("F/M", y.FOverM, fishing.FOverM)
		count("SL50", y.SL50, fishing.SL50)
	}
	require.Len(t, covered, 3)
	for name, n := range covered {
		require.InDelta(t, 0.9, n/trials, 0.08, name)
	}
}

func TestRaisingTheNumbersDoesNotNarrowTheIntervals(t *testing.T) {
	shares := equilibrium(t, evenly(0, 5, 27), moderateFishing(), life()).Shares
	d := sampled(t, shares, 500, 2, length.ClassOptions{})
	floats.Scale(12345.6, d.Samples[0].Numbers)
	size := lbspr(t, d, life()).Years[0].SampleSize.Or(0)
	require.InDelta(t, math.Log(500), math.Log(size), math.Log(2.5))
}

func TestLBSPRAtItsLimits(t *testing.T) {
	t.Run("more large fish than with no fishing", func(t *testing.T) {
		longLived := life()
		longLived.MOverK = 1
		r := lbspr(t, exactData(t, evenly(0, 5, 27), length.Fishing{SL50: 40, SL95: 50}, longLived), life())
		require.InDelta(t, 1, r.Years[0].SPR.Value.Or(0), 1e-3)
		require.Contains(t, conformance.NoteText(r.Notes), "F/M is zero")
	})
	t.Run("too few classes", func(t *testing.T) {
		r := lbspr(t, classify(t, evenly(50, 10, 3), []float64{50, 90, 20}, length.ClassOptions{}), life())
		require.False(t, r.Years[0].SPR.Value.IsDefined())
		require.True(t, r.Notes.Has(fishref.NoteUninformative))
	})
	t.Run("F/M without limit", func(t *testing.T) {
		d := exactData(t, evenly(0, 1, 126), length.Fishing{SL50: 50, SL95: 55, FOverM: 400}, life())
		r := lbspr(t, d, life())
		require.False(t, r.Years[0].FOverM.Value.IsDefined())
		require.True(t, r.Notes.Has(fishref.NoteBoundary))
	})
	t.Run("a catch that begins at a size limit", func(t *testing.T) {
		d := exactData(t, evenly(0, 5, 27), length.Fishing{SL50: 40, SL95: 40.01, FOverM: 1}, life())
		clear(d.Samples[0].Numbers[:8])
		d.Samples[0].Size = 500
		y := lbspr(t, d, life()).Years[0]
		require.InDelta(t, 1, y.FOverM.Value.Or(0), 0.01)
		require.InDelta(t, 0.8, y.FOverM.Interval.Lower.Or(0), 0.15)
	})
}

func BenchmarkLBSPR(b *testing.B) {
	shares := equilibrium(b, evenly(0, 5, 27), moderateFishing(), life()).Shares
	d := sampled(b, shares, 1000, 1, length.ClassOptions{})
	for b.Loop() {
		lbspr(b, d, life())
	}
}
