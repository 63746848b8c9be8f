package index_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
)

// A tow is one row of a made-up survey.
type tow struct {
	year        int
	area        string
	depth, rate float64
}

type survey []tow

// madeUpSurvey has as many tows in each year from 2001. It drifts to the richer areas.
func madeUpSurvey(seed uint64, years, tows int) (s survey) {
	rng := rand.New(rand.NewPCG(seed, 2))
	for i := range tows {
		t := i % years
		area := min(int(3*rng.Float64()+float64(t)/float64(years)), 2)
		depth := 50 + 200*rng.Float64()
		rate := 0.0
		if rng.Float64() < trueChance(t, float64(area), depth) {
			rate = math.Exp(trueLogRate(t, float64(area), depth) + 0.7*rng.NormFloat64())
		}
		s = append(s, tow{year: 2001 + t, area: string(rune('a' + area)), depth: depth, rate: rate})
	}
	return s
}

func trueChance(t int, area, depth float64) float64 {
	return 1 / (1 + math.Exp(0.1*float64(t)-0.5*area+(depth-150)/200))
}

func trueLogRate(t int, area, depth float64) float64 {
	offBest := (depth - 140) / 100
	return 2 - 0.15*float64(t) + 0.6*area - offBest*offBest
}

func (s survey) byYear() index.Tows {
	return index.Tows{
		Years:      stats.Map(s, func(t tow) int { return t.year }),
		CatchRates: stats.Map(s, func(t tow) float64 { return t.rate }),
	}
}

func (s survey) factor(name string, level func(tow) string) index.Factor {
	return index.Factor{Name: name, Levels: stats.Map(s, level)}
}

func (s survey) byArea() index.Tows {
	tows := s.byYear()
	tows.Factors = []index.Factor{s.factor("area", func(t tow) string { return t.area })}
	return tows
}

func (s survey) byAreaAndDepth() index.Tows {
	tows := s.byArea()
	depths := stats.Map(s, func(t tow) float64 { return t.depth })
	tows.Covariates = []index.Covariate{{Name: "depth", Values: depths, Degree: 2, At: fishref.Defined(150)}}
	return tows
}

// with gives one catch rate to the tows that are picked.
func (s survey) with(rate float64, picked func(tow) bool) survey {
	s = slices.Clone(s)
	for i := range s {
		if picked(s[i]) {
			s[i].rate = rate
		}
	}
	return s
}

func (s survey) without(picked func(tow) bool) survey {
	return slices.DeleteFunc(slices.Clone(s), picked)
}

func in2002(t tow) bool { return t.year == 2002 }

func requireNote(t *testing.T, notes fishref.Notes, text string) {
	t.Helper()
	require.Contains(t, conformance.NoteText(notes), text)
}

func TestYearEffectsAloneHaveAClosedForm(t *testing.T) {
	s := madeUpSurvey(1, 3, 120)
	logs := map[int][]float64{}
	for _, tow := range s.without(func(t tow) bool { return t.rate == 0 }) {
		logs[tow.year] = append(logs[tow.year], math.Log(tow.rate))
	}
	var squares, df float64
	for _, ofYear := range logs {
		df += float64(len(ofYear) - 1)
		squares += stat.Variance(ofYear, nil) * float64(len(ofYear)-1)
	}
	variance := squares / df

	r := fitGLM(t, s.byYear(), index.GLMOptions{})
	require.Len(t, r.Years, 3)
	for _, y := range r.Years {
		positive := float64(len(logs[y.Year]))
		chance := positive / 40
		require.InEpsilon(t, chance, number(t, y.Presence), 1e-10)
		require.InEpsilon(t, chance*math.Exp(stats.Mean(logs[y.Year])+variance/2), number(t, y.Index), 1e-10)
		logSE := math.Sqrt((1 - chance + variance) / positive)
		require.InEpsilon(t, logSE, number(t, y.LogSE), 1e-10)
		require.InEpsilon(t, number(t, y.Index)*math.Exp(1.959964*logSE), number(t, y.Interval.Upper), 1e-6)
	}
	requireRoundTrip(t, r)
}

func TestQuasiPoissonOfYearsAloneIsThePlainMean(t *testing.T) {
	s := madeUpSurvey(2, 3, 120)
	r := fitGLM(t, s.byYear(), index.GLMOptions{Model: index.QuasiPoisson})
	pearson := 0.0
	for _, tow := range s {
		mean := r.Years[tow.year-2001].Nominal
		pearson += (tow.rate - mean) * (tow.rate - mean) / mean
	}
	for _, y := range r.Years {
		require.InEpsilon(t, y.Nominal, number(t, y.Index), 1e-10)
		require.InEpsilon(t, math.Sqrt(pearson/117/(40*y.Nominal)), number(t, y.LogSE), 1e-10)
		require.False(t, y.Presence.IsDefined())
	}
}

func TestTheIndexCoversTheTruth(t *testing.T) {
	truths := map[index.Average]func(t int) float64{
		index.LinkMean: func(t int) float64 { return trueMean(t, 1) },
		index.CellMean: func(t int) float64 { return (trueMean(t, 0) + trueMean(t, 1) + trueMean(t, 2)) / 3 },
	}
	for average, truth := range truths {
		t.Run(string(average), func(t *testing.T) {
			var errors []float64
			for seed := range uint64(60) {
				r := fitGLM(t, madeUpSurvey(seed, 4, 400).byAreaAndDepth(), index.GLMOptions{Average: average})
				for i, y := range r.Years {
					errors = append(errors, math.Log(number(t, y.Index)/truth(i))/number(t, y.LogSE))
				}
			}
			require.InDelta(t, 0, stats.Mean(errors), 0.25)
			require.InDelta(t, 1, stat.StdDev(errors, nil), 0.15)
		})
	}
}

func trueMean(t int, area float64) float64 {
	return trueChance(t, area, 150) * math.Exp(trueLogRate(t, area, 150)+0.7*0.7/2)
}

func TestOrderNamesAndUnitsDoNotChangeTheIndex(t *testing.T) {
	for _, model := range []index.Model{index.DeltaLognormal, index.QuasiPoisson} {
		t.Run(string(model), func(t *testing.T) {
			s := madeUpSurvey(3, 4, 300)
			want := fitGLM(t, s.byAreaAndDepth(), index.GLMOptions{Model: model})
			slices.Reverse(s)
			for i := range s {
				s[i].area = map[string]string{"a": "10", "b": "9", "c": "11"}[s[i].area]
				s[i].depth = 5e6 + 1000*s[i].depth
				s[i].rate *= 1e6
			}
			tows := s.byAreaAndDepth()
			tows.Covariates[0].At = fishref.Defined(5e6 + 1000*150)
			got := fitGLM(t, tows, index.GLMOptions{Model: model})
			for i, y := range want.Years {
				require.InEpsilon(t, 1e6*number(t, y.Index), number(t, got.Years[i].Index), 1e-8)
				require.InEpsilon(t, number(t, y.LogSE), number(t, got.Years[i].LogSE), 1e-8)
			}
			require.Equal(t, "area 10", got.CatchRate.Coefficients[4].Name)
		})
	}
}

func TestAYearWithOnlyZeros(t *testing.T) {
	s := madeUpSurvey(4, 4, 300)
	for _, model := range []index.Model{index.DeltaLognormal, index.QuasiPoisson} {
		t.Run(string(model), func(t *testing.T) {
			r := fitGLM(t, s.with(0, in2002).byArea(), index.GLMOptions{Model: model})
			others := fitGLM(t, s.without(in2002).byArea(), index.GLMOptions{Model: model})
			expect.InDeltaSlice(t, slices.Insert(others.Index.Values, 1, 0), r.Index.Values, 1e-10)
			require.False(t, r.Years[1].LogSE.IsDefined())
			requireNote(t, r.Notes, "nothing was caught in 2002")
		})
	}
}

func TestAYearWithNoZeros(t *testing.T) {
	s := madeUpSurvey(5, 4, 300).without(func(t tow) bool { return in2002(t) && t.rate == 0 })
	r := fitGLM(t, s.byArea(), index.GLMOptions{})
	require.InDelta(t, 1, number(t, r.Years[1].Presence), 0)
	others := fitGLM(t, s.without(in2002).byArea(), index.GLMOptions{})
	require.Equal(t, others.Presence, r.Presence)
	requireNote(t, r.Notes, "no tow is zero in 2002")
}

func TestWithNoZerosTheDeltaModelIsLognormal(t *testing.T) {
	tows := madeUpSurvey(6, 4, 300).without(func(t tow) bool { return t.rate == 0 }).byArea()
	r := fitGLM(t, tows, index.GLMOptions{})
	require.Nil(t, r.Presence)
	require.Equal(t, fitGLM(t, tows, index.GLMOptions{Model: index.Lognormal}).Index, r.Index)
}

func TestLognormalTakesItsConstantOffAgain(t *testing.T) {
	s := survey{{year: 2001}, {year: 2001, rate: 3}, {year: 2002, rate: 1}, {year: 2002, rate: 7}}
	r := fitGLM(t, s.byYear(), index.GLMOptions{Model: index.Lognormal, Add: 1})
	correction := math.Exp(math.Ln2 * math.Ln2) // each log is log 2 from its year's mean
	expect.InDeltaSlice(t, []float64{2*correction - 1, 4*correction - 1}, r.Index.Values, 1e-12)
}

func TestALevelWithOnlyZerosIsLeftOut(t *testing.T) {
	s := madeUpSurvey(7, 4, 300)
	inA := func(t tow) bool { return t.area == "a" }
	barren := append(s.with(0, inA), tow{year: 2009, area: "a"})
	r := fitGLM(t, barren.byArea(), index.GLMOptions{})
	require.Equal(t, fitGLM(t, s.without(inA).byArea(), index.GLMOptions{}).Index, r.Index)
	requireNote(t, r.Notes, "nothing was ever caught in area a")
	requireNote(t, r.Notes, "no index for 2009")
}

func TestFirthAddsAHalfToEachCountOfASaturatedModel(t *testing.T) {
	s := survey{
		{area: "a", rate: 1}, {area: "a"}, {area: "a"}, {area: "a"},
		{area: "b", rate: 2}, {area: "b", rate: 3}, {area: "b", rate: 5},
	}
	r := fitGLM(t, s.byArea(), index.GLMOptions{Average: index.CellMean})
	require.True(t, r.Presence.Penalised)
	require.InDelta(t, (1.5/5+3.5/4)/2, number(t, r.Years[0].Presence), 1e-7)
	requireNote(t, r.Notes, "no tow is zero in area b")
}

func TestSeparationIsPenalised(t *testing.T) {
	s := madeUpSurvey(8, 4, 300)
	isZero := func(t tow) bool { return t.rate == 0 }
	onlyIn2002 := s.without(func(t tow) bool { return in2002(t) && isZero(t) })
	onlyIn2002 = append(onlyIn2002, tow{year: 2002, area: "d", depth: 99, rate: 4})
	cases := map[string]survey{
		"by depth":                          s.with(1, isZero).with(0, func(t tow) bool { return t.depth > 180 }),
		"by a level with no zeros":          s.without(func(t tow) bool { return t.area == "a" && isZero(t) }),
		"by a level of a year with no zero": onlyIn2002,
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			r := fitGLM(t, c.byAreaAndDepth(), index.GLMOptions{})
			require.True(t, r.Presence.Penalised)
			require.Equal(t, 4, r.Index.Len())
			for _, y := range r.Years {
				require.Less(t, number(t, y.LogSE), 1.0, "an unpenalised fit has errors in the hundreds")
			}
		})
	}
}

func TestTermsThatRepeatOthersAreLeftOut(t *testing.T) {
	s := madeUpSurvey(9, 4, 300)
	want := fitGLM(t, s.byAreaAndDepth(), index.GLMOptions{})
	cases := map[string]struct {
		factors    []index.Factor
		covariates []index.Covariate
		note       string
	}{
		"a coarser factor": {
			factors: []index.Factor{s.factor("side", func(t tow) string { return strconv.FormatBool(t.area == "a") })},
			note:    "side adds nothing to area",
		},
		"the same factor": {
			factors: []index.Factor{s.factor("zone", func(t tow) string { return t.area })},
			note:    "area adds nothing to zone",
		},
		"one level": {
			factors: []index.Factor{s.factor("gear", func(tow) string { return "trawl" })},
			note:    "gear has only one level",
		},
		"a covariate in other units": {
			covariates: []index.Covariate{{Name: "feet", Values: stats.Map(s, func(t tow) float64 { return t.depth * 3.28 })}},
			note:       "index: feet",
		},
		"a constant": {
			covariates: []index.Covariate{{Name: "hours", Values: slices.Repeat([]float64{0.5}, len(s))}},
			note:       "index: hours",
		},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			tows := s.byAreaAndDepth()
			tows.Factors = append(c.factors, tows.Factors...)
			tows.Covariates = append(tows.Covariates, c.covariates...)
			r := fitGLM(t, tows, index.GLMOptions{})
			expect.InDeltaSlice(t, want.Index.Values, r.Index.Values, 1e-9)
			requireNote(t, r.Notes, c.note)
		})
	}
}

func TestIncompleteTowsAreLeftOut(t *testing.T) {
	s := madeUpSurvey(10, 4, 300)
	want := fitGLM(t, s[3:].byAreaAndDepth(), index.GLMOptions{})
	s[0].rate = math.NaN()
	s[1].area = ""
	s[2].depth = math.NaN()
	r := fitGLM(t, s.byAreaAndDepth(), index.GLMOptions{})
	require.Equal(t, want.Years, r.Years)
	require.Len(t, r.Notes, 3)
}

func TestACovariateHeldBeyondTheTowsIsNoted(t *testing.T) {
	tows := madeUpSurvey(11, 4, 300).byAreaAndDepth()
	tows.Covariates[0].At = fishref.Defined(0)
	require.True(t, fitGLM(t, tows, index.GLMOptions{}).Notes.Has(fishref.NoteExtrapolation))
}

func TestGLMRefusals(t *testing.T) {
	s := madeUpSurvey(12, 4, 100)
	newVessel := s.byYear()
	newVessel.Factors = []index.Factor{s.factor("vessel", func(t tow) string { return fmt.Sprint(t.year > 2002) })}
	yearlyHeat := s.byYear()
	yearlyHeat.Covariates = []index.Covariate{
		{Name: "heat", Values: stats.Map(s, func(t tow) float64 { return math.Sin(float64(t.year)) })},
	}
	twice := s.byArea()
	twice.Factors = slices.Repeat(twice.Factors, 2)
	ragged := s.byArea()
	ragged.Factors[0].Levels = []string{"a"}

	cases := map[string]struct {
		tows    index.Tows
		options index.GLMOptions
		want    string
	}{
		"no tows":                      {want: "there are no tows"},
		"one tow":                      {tows: survey{{rate: 1}}.byYear(), want: "too few"},
		"only zeros":                   {tows: survey{{}, {}}.byYear(), want: "has a catch"},
		"a negative rate":              {tows: s.with(-1, in2002).byYear(), want: "CatchRates[1]"},
		"a vessel with no overlap":     {tows: newVessel, want: "vessel true cannot be told from"},
		"a covariate that is a year's": {tows: yearlyHeat, want: "heat cannot be told from"},
		"a name twice":                 {tows: twice, want: "name of its own"},
		"too few levels":               {tows: ragged, want: "1 values for 100 tows"},
		"the log of zero":              {tows: s.byYear(), options: index.GLMOptions{Model: index.Lognormal}, want: "set Add"},
		"a needless constant":          {tows: s.byYear(), options: index.GLMOptions{Add: 1}, want: "zeros as they are"},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			_, err := index.FitGLM(t.Context(), c.tows, c.options)
			require.ErrorContains(t, err, c.want)
		})
	}
}

// Small surveys of a patchy fish have every kind of separation and aliasing.
func TestSparseSurveysGiveAnIndexOrAReason(t *testing.T) {
	fits := 0
	for seed := range uint64(150) {
		r, err := index.FitGLM(t.Context(), madeUpSurvey(seed, 4, 20+int(seed)/5).byAreaAndDepth(), index.GLMOptions{})
		if err != nil {
			require.ErrorIs(t, err, fishref.ErrUndefined, seed)
			continue
		}
		fits++
		requireRoundTrip(t, r)
	}
	require.Greater(t, fits, 120)
}

func BenchmarkGLM(b *testing.B) {
	tows := madeUpSurvey(1, 9, 2143).byAreaAndDepth()
	for b.Loop() {
		fitGLM(b, tows, index.GLMOptions{})
	}
}
