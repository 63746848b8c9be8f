package index_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// crabs are a made-up stock from 2001, and its indices.
type crabs struct {
	index.CatchSurveyData
	recruits, postRecruits, f []float64
	// ssq is the sum of the squared errors that were drawn.
	ssq float64
}

const (
	crabYears        = 20
	crabM            = 0.3
	crabQ            = 0.004
	crabRecruitRatio = 0.6
)

func newCrabs(seed uint64, timing, logSD float64) (c crabs) {
	rng := rand.New(rand.NewPCG(seed, 3))
	observe := func(x float64) float64 {
		e := logSD * rng.NormFloat64()
		c.ssq += e * e
		return x * math.Exp(e)
	}
	var catch, recruitIndex, postRecruitIndex []float64
	postRecruits := 900.0
	for t := range crabYears {
		recruits := 1000 * math.Exp(0.5*rng.NormFloat64())
		f := 0.6 + 0.4*math.Sin(float64(t)/2)
		c.recruits = append(c.recruits, recruits)
		c.postRecruits = append(c.postRecruits, postRecruits)
		c.f = append(c.f, f)
		recruitIndex = append(recruitIndex, observe(crabQ*crabRecruitRatio*recruits))
		postRecruitIndex = append(postRecruitIndex, observe(crabQ*postRecruits))
		catch = append(catch, (recruits+postRecruits)*math.Exp(-crabM*timing)*(1-math.Exp(-f)))
		postRecruits = (recruits + postRecruits) * math.Exp(-crabM-f)
	}
	c.Catch = fishref.NewSeries(2001, catch[:crabYears-1])
	c.RecruitIndex = fishref.NewSeries(2001, recruitIndex)
	c.PostRecruitIndex = fishref.NewSeries(2001, postRecruitIndex)
	return c
}

func crabOptions() index.CatchSurveyOptions {
	return index.CatchSurveyOptions{M: crabM, RecruitCatchability: crabRecruitRatio}
}

func lacking(s fishref.Series, years ...int) (rest fishref.Series) {
	for i, year := range s.Years {
		if !slices.Contains(years, year) {
			rest.Years = append(rest.Years, year)
			rest.Values = append(rest.Values, s.Values[i])
		}
	}
	return rest
}

func scaled(s fishref.Series, factor float64) fishref.Series {
	return fishref.Series{Years: s.Years, Values: stats.Map(s.Values, func(x float64) float64 { return factor * x })}
}

func TestExactIndicesGiveBackTheStock(t *testing.T) {
	for _, timing := range []float64{0, 0.5, 1} {
		t.Run(fmt.Sprint("timing ", timing), func(t *testing.T) {
			c := newCrabs(1, timing, 0)
			o := crabOptions()
			o.CatchTiming = fishref.Defined(timing)
			r := fitCatchSurvey(t, c.CatchSurveyData, o)
			require.InEpsilon(t, crabQ, r.Q, 1e-7)
			require.Empty(t, r.Notes)
			for i, y := range r.Years {
				require.InEpsilon(t, c.recruits[i], number(t, y.Recruits), 1e-7)
				require.InEpsilon(t, c.postRecruits[i], number(t, y.PostRecruits), 1e-7)
			}
			for i, y := range r.Years[:crabYears-1] {
				require.InEpsilon(t, c.f[i], number(t, y.F), 1e-7)
			}
			require.False(t, r.Years[crabYears-1].F.IsDefined())
			requireRoundTrip(t, r)
		})
	}
}

func TestMissingSurveys(t *testing.T) {
	cases := map[string]struct {
		missing, noRecruits, noPostRecruits []int
	}{
		"one year is bridged": {missing: []int{2005}},
		"two in a row leave the recruits of both unknown": {
			missing:        []int{2005, 2006},
			noRecruits:     []int{2005, 2006},
			noPostRecruits: []int{2006},
		},
	}
	for name, gap := range cases {
		t.Run(name, func(t *testing.T) {
			c := newCrabs(2, 0.5, 0)
			c.RecruitIndex = lacking(c.RecruitIndex, gap.missing...)
			c.PostRecruitIndex = lacking(c.PostRecruitIndex, gap.missing...)
			r := fitCatchSurvey(t, c.CatchSurveyData, crabOptions())
			for i, y := range r.Years {
				require.Equal(t, slices.Contains(gap.noRecruits, y.Year), !y.Recruits.IsDefined(), y.Year)
				require.Equal(t, slices.Contains(gap.noPostRecruits, y.Year), !y.PostRecruits.IsDefined(), y.Year)
				require.InEpsilon(t, c.recruits[i], y.Recruits.Or(c.recruits[i]), 1e-6)
				require.InEpsilon(t, c.postRecruits[i], y.PostRecruits.Or(c.postRecruits[i]), 1e-6)
			}
			requireNote(t, r.Notes, "there is no recruit index for 2005")
		})
	}
}

func TestAZeroIndexIsMissing(t *testing.T) {
	c := newCrabs(3, 0.5, 0)
	c.PostRecruitIndex.Values[0] = 0
	r := fitCatchSurvey(t, c.CatchSurveyData, crabOptions())
	require.InEpsilon(t, c.postRecruits[0], number(t, r.Years[0].PostRecruits), 1e-6)
	requireNote(t, r.Notes, "zero in 2001")
}

func TestRecruitsWithNoIndexAreNeverNegative(t *testing.T) {
	c := newCrabs(4, 0.5, 0.05)
	c.RecruitIndex = lacking(c.RecruitIndex, 2010)
	c.Catch.Values[9] = 0
	c.PostRecruitIndex.Values[10] /= 10
	r := fitCatchSurvey(t, c.CatchSurveyData, crabOptions())
	require.Zero(t, number(t, r.Years[9].Recruits))
	require.True(t, r.Notes.Has(fishref.NoteBoundary))
}

func TestNoisyFitsBeatTheTruthAndKnowTheirError(t *testing.T) {
	var ofQ, ofAbundance []float64
	for seed := range uint64(50) {
		c := newCrabs(seed, 0.5, 0.2)
		r := fitCatchSurvey(t, c.CatchSurveyData, crabOptions())
		require.Less(t, r.SSQ, c.ssq)
		ofQ = append(ofQ, math.Log(r.Q/crabQ)/number(t, r.QCV))
		y := r.Years[10]
		logError := math.Log(number(t, y.Abundance) / (c.recruits[10] + c.postRecruits[10]))
		ofAbundance = append(ofAbundance, logError/number(t, y.AbundanceCV))
	}
	require.InDelta(t, 1, stat.StdDev(ofQ, nil), 0.25)
	require.InDelta(t, 1, stat.StdDev(ofAbundance, nil), 0.25)
}

func TestTheWeightEntersSquared(t *testing.T) {
	c := newCrabs(5, 0.5, 0.3)
	o := crabOptions()
	o.RecruitWeight = 0.5
	r := fitCatchSurvey(t, c.CatchSurveyData, o)
	ssq := 0.0
	for i, y := range r.Years {
		ssq += math.Pow(math.Log(c.PostRecruitIndex.Values[i]/(r.Q*number(t, y.PostRecruits))), 2)
		ssq += 0.25 * math.Pow(math.Log(c.RecruitIndex.Values[i]/(r.Q*crabRecruitRatio*number(t, y.Recruits))), 2)
	}
	require.InEpsilon(t, ssq, r.SSQ, 1e-10)
}

func TestCatchSurveyIsBlindToUnits(t *testing.T) {
	c := newCrabs(6, 0.5, 0.3)
	want := fitCatchSurvey(t, c.CatchSurveyData, crabOptions())
	got := fitCatchSurvey(t, index.CatchSurveyData{
		Catch:            scaled(c.Catch, 1e-6),
		RecruitIndex:     scaled(c.RecruitIndex, 1e4),
		PostRecruitIndex: scaled(c.PostRecruitIndex, 1e4),
	}, crabOptions())
	require.InEpsilon(t, 1e10*want.Q, got.Q, 1e-6)
	require.InEpsilon(t, want.SSQ, got.SSQ, 1e-10)
}

func TestYearsThatNoCatchLinksAreNoted(t *testing.T) {
	c := newCrabs(7, 0.5, 0)
	c.Catch = lacking(c.Catch, 2001, 2019)
	r := fitCatchSurvey(t, c.CatchSurveyData, crabOptions())
	require.Len(t, r.Years, crabYears-2)
	requireNote(t, r.Notes, "index of 2001, 2020 is not used")
}

func TestCatchSurveyRefusals(t *testing.T) {
	cases := map[string]struct {
		spoil func(*index.CatchSurveyData, *index.CatchSurveyOptions)
		want  string
	}{
		"no M": {
			spoil: func(_ *index.CatchSurveyData, o *index.CatchSurveyOptions) { o.M = 0 },
			want:  "set M",
		},
		"an M that explains all the decline": {
			spoil: func(_ *index.CatchSurveyData, o *index.CatchSurveyOptions) { o.M = 2 },
			want:  "no upper bound",
		},
		"a gap in the catch": {
			spoil: func(d *index.CatchSurveyData, _ *index.CatchSurveyOptions) { d.Catch = lacking(d.Catch, 2007) },
			want:  "no catch for 2007",
		},
		"a catch of nothing": {
			spoil: func(d *index.CatchSurveyData, _ *index.CatchSurveyOptions) { d.Catch = scaled(d.Catch, 0) },
			want:  "only the catch can give",
		},
		"no recruits": {
			spoil: func(d *index.CatchSurveyData, _ *index.CatchSurveyOptions) { d.RecruitIndex = fishref.Series{} },
			want:  "at least 4 years",
		},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			d := newCrabs(8, 0.5, 0.1).CatchSurveyData
			o := crabOptions()
			c.spoil(&d, &o)
			_, err := index.FitCatchSurvey(d, o)
			require.ErrorContains(t, err, c.want)
		})
	}
}

func TestVeryNoisySurveysWithGapsSettle(t *testing.T) {
	for seed := range uint64(12) {
		c := newCrabs(seed, 0.5, 0.7)
		c.RecruitIndex = lacking(c.RecruitIndex, 2004, 2012, 2013)
		c.PostRecruitIndex = lacking(c.PostRecruitIndex, 2004, 2008, 2012, 2013)
		r := fitCatchSurvey(t, c.CatchSurveyData, crabOptions())
		require.Less(t, r.SSQ, c.ssq)
		for _, y := range r.Years {
			require.GreaterOrEqual(t, y.PostRecruits.Or(0), 0.0)
		}
	}
}
