package refpoints_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func TestPublishedCod(t *testing.T) {
	s, d := must.First(sample.Cod().Schedule(stock.ScheduleOptions{})), must.First(sample.Cod().Pairs(stock.PairOptions{}))
	hockey, ricker := must.Get(srr.FitHockeyStick(d)).Curve, must.Get(srr.FitRicker(d)).Curve
	require.InDeltaSlice(t, []float64{0.8226106, 0.7798624, 0.4012904, 0.8451407, 0.4012904, 0.4012904 * 2 / 3}, []float64{
		must.Get(refpoints.Flim(s, hockey, hockey.Breakpoint)), must.Get(refpoints.Fmed(s, d)), must.Get(refpoints.MSY(s, ricker)).F,
		must.Get(refpoints.Fcrash(s, ricker)), must.Get(refpoints.Fcomfie(s, d, ricker)), must.Get(refpoints.TwoThirdsFmsy(s, ricker)),
	}, 2e-7)
	require.Less(t, must.Get(refpoints.Flow(s, d)), 0.7798624)
	require.Greater(t, must.Get(refpoints.Fhigh(s, d)), 0.7798624)
	// Below the break, the replacement line is the rising limb itself.
	require.InDelta(t, 0.8226106, must.Get(refpoints.Floss(s, d, hockey)), 2e-7)
	require.InDelta(t, (0.6975+0.4895+0.2325)/3, must.Get(refpoints.FEqualsM(s)), 1e-12)
}

func TestPublishedSerebryakov(t *testing.T) {
	require.InEpsilonSlice(t, []float64{66201.55, 100678.2, 97937.72}, []float64{
		must.Get(refpoints.Serebryakov(sample.CodPairs(), 0.5)), must.Get(refpoints.Serebryakov(sample.SaithePairs(), 0.5)), must.Get(refpoints.Serebryakov(sample.HakePairs(), 0.5)),
	}, 1e-6)
}

func TestAgainstFLBRP(t *testing.T) {
	type point struct{ F, Yield, Recruits, SSB float64 }
	for _, name := range []string{"herNS", "ple4", "saiNS", "solKA"} {
		want := conformance.JSON[struct {
			Schedule                         map[string]any
			Ricker                           srr.Ricker
			Unfished, MSY, Crash, F01, SPR30 point
			Fmax                             *point
		}](t, "perrecruit", name+".json")
		v := func(key string) (xs []float64) {
			values, _ := want.Schedule[key].([]any)
			for _, value := range values {
				x, _ := value.(float64)
				xs = append(xs, x)
			}
			return xs
		}
		s := perrecruit.Schedule{
			FirstAge: int(v("ages")[0]), PlusGroup: true, Fbar: fishref.Range{First: int(v("fbar_ages")[0]), Last: int(v("fbar_ages")[1])},
			M: v("m"), Maturity: v("maturity"), StockWeight: v("stock_weight"), FBeforeSpawning: v("f_before_spawning"), MBeforeSpawning: v("m_before_spawning"),
			Landings: perrecruit.Fleet{Selectivity: v("landings_selectivity"), Weight: v("landings_weight")},
			Discards: perrecruit.Fleet{Selectivity: v("discards_selectivity"), Weight: v("discards_weight")},
		}
		msy, fmax := must.Get(refpoints.MSY(s, want.Ricker)), -1.0
		if want.Fmax != nil {
			fmax = want.Fmax.F
		}
		require.InDeltaSlice(t, []float64{want.MSY.F, want.Crash.F, want.F01.F, want.SPR30.F, fmax}, []float64{
			msy.F, must.Get(refpoints.Fcrash(s, want.Ricker)), must.Get(perrecruit.F01(s)), must.Get(perrecruit.FPercentSPR(s, 30)), fishref.ValueOf(perrecruit.Fmax(s)).Or(-1),
		}, 2e-4, name)
		require.InEpsilonSlice(t, []float64{want.MSY.Yield, want.MSY.SSB, want.MSY.Recruits, want.Unfished.SSB},
			[]float64{msy.Yield, msy.SSB, msy.Recruits, must.Get(refpoints.B0(s, want.Ricker))}, 1e-3, name)
	}
}

func TestSteepnessOneGivesFmax(t *testing.T) {
	c := must.Get(srr.BevertonHoltFromSteepness(1, 100, 12.731236))
	require.InDelta(t, 0.502558, must.Get(refpoints.MSY(toy.Schedule(), c)).F, 1e-6)
	_, err := refpoints.Fcrash(toy.Schedule(), c)
	require.ErrorIs(t, err, fishref.ErrUndefined)
}

func TestHockeyStickMSYAtTheCliff(t *testing.T) {
	msy := must.Get(refpoints.MSY(toy.Schedule(), srr.HockeyStick{Slope: 1 / 4.017952, Breakpoint: 50}))
	require.InDeltaSlice(t, []float64{0.3, 50}, []float64{msy.F, msy.SSB}, 1e-6)
}

func TestPointsScaleWithUnits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := toy.Grown(1, 10, rapid.Float64Range(0.1, 0.4).Draw(t, "m"))
		h, unit := rapid.Float64Range(0.3, 0.95).Draw(t, "h"), math.Pow10(rapid.IntRange(-6, 6).Draw(t, "unit"))
		spr0 := must.Get(s.At(0)).SPR
		c, scaled := must.Get(srr.BevertonHoltFromSteepness(h, 1, spr0)), must.Get(srr.BevertonHoltFromSteepness(h, unit, spr0))
		a, b := must.Get(refpoints.MSY(s, c)), must.Get(refpoints.MSY(s, toy.Func(scaled.Recruitment)))
		require.InEpsilonSlice(t, []float64{a.F, unit * a.SSB}, []float64{b.F, b.SSB}, 1e-5)
		fifth := must.Get(refpoints.FractionOfB0(s, c, 0.2))
		require.InEpsilonSlice(t, []float64{0.2 * spr0, h}, []float64{must.Get(refpoints.EquilibriumAt(s, c, fifth.F)).SSB, fifth.Recruits}, 1e-8)
		require.InEpsilon(t, 0.4*a.SSB, must.Get(refpoints.FractionOfBmsy(s, c, 0.4)).SSB, 1e-9)
	})
}

func TestBiomassPoints(t *testing.T) {
	d := srr.Data{SSB: []float64{10, 20, 30, 40, 50, 60, 70, 80}, Recruits: []float64{1, 6, 2, 7, 3, 50, 4, 8}}
	require.InDelta(t, 10, must.Get(refpoints.Bloss(d.SSB)), 0)
	require.InDelta(t, 40, must.Get(refpoints.EmpiricalBlim(d)), 1e-12)
	require.InDelta(t, 60, must.Get(refpoints.SpasmodicBlim(d, 0.95)), 0)
	require.InDelta(t, 20, must.Get(refpoints.SSB50(must.Get(srr.BevertonHoltFromAsymptote(100, 20)))), 1e-9)
	// The lower root of x exp(1 - x) = 1/2.
	require.InDelta(t, 23.196095, must.Get(refpoints.SSB50(srr.Ricker{A: 3, B: 0.01})), 1e-6)
	require.InDelta(t, 138.9578, must.Get(refpoints.Bpa(100, 0.2)), 1e-4)
	require.InDelta(t, 100, must.Get(refpoints.BlimFromBpa(138.9578, 0.2)), 1e-4)
	require.InDelta(t, 0.719643, must.Get(refpoints.Fpa(1, 0.2)), 1e-6)
	old, revised := fishref.NewSeries(1990, []float64{100, 200, 300}), fishref.NewSeries(1990, []float64{150, 300, 310, 5})
	require.InDelta(t, 210, must.Get(refpoints.Rescale(140, old, revised, fishref.Range{First: 1990, Last: 1991})), 1e-9)
	proxy := must.Get(refpoints.MSYProxy(toy.Schedule(), 100*4.017952/12.731236, 10))
	require.InDeltaSlice(t, []float64{0.3, 11.84646}, []float64{proxy.F, proxy.Yield}, 1e-5)
}

func TestZmbp(t *testing.T) {
	z := fishref.NewSeries(1, []float64{0.2, 0.4, 0.9})
	require.InDelta(t, 0.5, must.Get(refpoints.Zmbp(z, fishref.NewSeries(1, []float64{8, 6, 1}))), 1e-9)
	_, err := refpoints.Zmbp(z, z)
	require.ErrorIs(t, err, fishref.ErrUndefined)
}

func TestMohnsRho(t *testing.T) {
	rho := must.Get(refpoints.MohnsRho(fishref.NewSeries(2000, []float64{10, 10, 20, 30}),
		[]fishref.Series{fishref.NewSeries(2000, []float64{9, 9, 26}), fishref.NewSeries(2000, []float64{3, 9})}))
	require.InDeltaSlice(t, []float64{0.1, 0.2}, []float64{rho.Mean, rho.Sum}, 1e-12)
}

func TestMarginsDeliverTheirRisk(t *testing.T) {
	// Assessments overestimate SSB by 15% with an error of 25%, and F is off to match.
	const bias, sd, histories = 0.15, 0.25, 3000
	rng := rand.New(rand.NewPCG(1, 1))
	for _, years := range []int{9, 14, 25} {
		var aboveFlim, belowBlim float64
		for range histories {
			var past []refpoints.Realisation
			assessed, truth := make([]float64, years), make([]float64, years)
			for y := range years {
				e := math.Exp(bias + sd*rng.NormFloat64())
				assessed[y], truth[y] = 100*e, 100
				past = append(past, refpoints.Realisation{Year: y, Intended: 0.2, Realised: 0.2 * e}, refpoints.Realisation{Year: y, Intended: 0.9, Realised: 0.9 * e})
			}
			chance := func(ratio float64) float64 { return math.Erfc((math.Log(ratio)-bias)/sd/math.Sqrt2) / 2 / histories }
			aboveFlim += chance(0.6 / must.Get(refpoints.FpaFromRealised(0.6, past, 0.1)).Point)
			belowBlim += chance(must.Get(refpoints.BpaFromAssessed(50, fishref.NewSeries(0, assessed), fishref.NewSeries(0, truth), 0.1)).Point / 50)
		}
		require.InDeltaSlice(t, []float64{0.1, 0.1}, []float64{aboveFlim, belowBlim}, 0.012)
	}
	short := must.Get(refpoints.BpaFromAssessed(50, fishref.NewSeries(0, []float64{1, 2, 1.5}), fishref.NewSeries(0, []float64{1, 1, 1}), 0.05))
	require.InDeltaSlice(t, []float64{100, 0.25}, []float64{short.Point, short.Risk}, 1e-12)
	require.True(t, short.Notes.Has(fishref.NoteUninformative))
}

func TestStatus(t *testing.T) {
	v := fishref.Defined
	ices := refpoints.ICESPrecautionary{Blim: v(100), Bpa: v(140), Flim: v(0.8), Fpa: v(0.5)}
	nafo := refpoints.NAFO{Blim: v(100), Bbuf: v(140), Flim: v(0.5), Fbuf: v(0.4)}
	canada := refpoints.Canada{Bmsy: v(100), Fmsy: v(0.4)}
	for _, c := range []struct {
		framework refpoints.Framework
		ssb, f    float64
		want      string
	}{
		{ices, 140, 0.5, "{full reproductive capacity harvested sustainably within safe biological limits}"},
		{ices, 100, 0.81, "{increased risk harvested unsustainably outside safe biological limits}"},
		{refpoints.ICESPrecautionary{Bpa: v(140)}, 150, 1, "{full reproductive capacity unknown unknown}"},
		{refpoints.ICESMSY{Btrigger: v(140), Fmsy: v(0.3)}, 139, 0.3, "{below MSY Btrigger at or below Fmsy }"},
		{nafo, 99, 0.6, "{collapse overfishing collapse}"},
		{nafo, 120, 0.3, "{cautionary no overfishing cautionary}"},
		{nafo, 200, 0.45, "{target overfishing overfishing}"},
		{refpoints.US{MSST: v(must.Get(refpoints.MSST(100, 0.2))), MFMT: v(0.3)}, 79, 0.2, "{overfished no overfishing }"},
		{canada, 60, 0.21, "{cautious overfishing }"},
		{canada, 60, 0.19, "{cautious no overfishing }"},
		{canada, 39, 0, "{critical no overfishing }"},
	} {
		require.Equal(t, c.want, fmt.Sprint(must.Get(c.framework.Status(refpoints.State{SSB: c.ssb, F: c.f}))))
	}
	chances := must.Get(refpoints.StatusChances([]refpoints.State{{SSB: 90}, {SSB: 150}, {SSB: 160}, {SSB: 170}}, ices))
	require.Equal(t, refpoints.WithinLimits, chances[0].Overall)
	require.InDelta(t, 0.75, chances[0].Probability, 0)
}
