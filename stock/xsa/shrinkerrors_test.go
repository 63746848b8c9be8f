package xsa_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/xsa"
)

// withoutYoung takes the two youngest ages out of the surveys.
func withoutYoung(s stock.Stock) stock.Stock {
	s = s.Clone()
	for _, survey := range s.Surveys {
		for _, row := range survey.Index.Values {
			row[0] = math.NaN()
			row[1] = math.NaN()
		}
	}
	return s
}

func mentions(notes fishref.Notes, words string) bool {
	return slices.ContainsFunc(notes, func(n fishref.Note) bool { return strings.Contains(n.Text, words) })
}

// With exact surveys, an unseen cohort's F varies only as the true F has about its five-year mean.
func TestUnsurveyedCohortsHaveTheErrorOfShrinkage(t *testing.T) {
	const years, age, shrinkYears = 25, 2, 5
	s := withoutYoung(simulation{years: years}.withBiology())
	var trueF, logErrors []float64
	for y, row := range s.F.Values[:years-1] {
		if y > 0 {
			logErrors = append(logErrors, math.Log(row[age-1]/stat.Mean(trueF[max(0, y-shrinkYears):], nil)))
		}
		trueF = append(trueF, row[age-1])
	}

	options := loose
	options.NoShrinkage = true
	r := bootstrap(t, s, xsa.BootstrapOptions{XSA: options, Replicates: 150})
	var logF []float64
	for _, draw := range r.Reference.Stock.Reported.Uncertainty.Draws {
		logF = append(logF, math.Log(draw.F[age-1]))
	}
	require.InEpsilon(t, stat.PopStdDev(logErrors, nil), stat.StdDev(logF, nil), 0.12)
	require.InDelta(t, math.Log(lastOf(r.Reference.Stock.F.Values)[age-1]), stat.Mean(logF, nil), 0.06)
}

func TestSurveysThatStopEarlyWidenTheBootstrap(t *testing.T) {
	s := simulation{years: 25, surveySD: 0.2}.withBiology()
	o := xsa.BootstrapOptions{XSA: loose, Replicates: 30}
	logSD := func() float64 { return lastOf(bootstrap(t, s, o).Reference.Stock.Reported.Uncertainty.SSB.Values) }
	whole := logSD()
	for i, survey := range s.Surveys {
		s.Surveys[i].Index = survey.Index.Within(fishref.Range{First: 1961, Last: 1976})
	}
	require.Greater(t, logSD(), 2*whole)
}

func TestBootstrapOfTooFewYearsForShrinkageErrors(t *testing.T) {
	s := withoutYoung(simulation{years: 4, surveySD: 0.2}.withBiology())
	options := loose
	options.ShrinkSE = 0.3
	r := bootstrap(t, s, xsa.BootstrapOptions{XSA: options, Replicates: 100})
	var logF []float64
	for _, draw := range r.Reference.Stock.Reported.Uncertainty.Draws {
		logF = append(logF, math.Log(draw.F[0]))
	}
	require.InEpsilon(t, options.ShrinkSE, stat.StdDev(logF, nil), 0.3)
}

func TestTheNoteOnUnsurveyedCohortsGoesWithTheDraws(t *testing.T) {
	const named = "in 1975: the year classes 1973-1974"
	whole := simulation{years: 15, surveySD: 0.3}.withBiology()
	s := withoutYoung(whole)
	o := xsa.BootstrapOptions{XSA: loose, Replicates: 3}
	require.False(t, mentions(bootstrap(t, whole, o).Notes, "no survey saw"))

	r := bootstrap(t, s, o)
	require.True(t, mentions(r.Notes, named))
	_, notes, err := r.Reference.Stock.DrawnSurvivors(stock.DrawOptions{})
	require.NoError(t, err)
	require.True(t, mentions(notes, named))
	require.False(t, mentions(fit(t, r.Reference.Stock, loose).Stock.Notes, named), "a new fit has no draws")

	retro, err := xsa.Retrospective(t.Context(), s, xsa.RetrospectiveOptions{XSA: loose, Peels: 1, Replicates: 3})
	require.NoError(t, err)
	require.True(t, mentions(retro.Notes, "in 1974: the year classes 1972-1973"))
}
