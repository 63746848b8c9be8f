package dls_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
)

// A worked case is advice that was calculated by hand, and a part of its notes.
type worked struct {
	name    string
	rule    dls.Rule
	history dls.History
	want    float64
	says    string
}

func requireWorked(t *testing.T, cases []worked) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			advice, err := c.rule.Apply(c.history)
			require.NoError(t, err)
			require.InDelta(t, c.want, advice.Catch, 1e-9)
			require.Contains(t, conformance.NoteText(advice.Notes), c.says)

			product := 1.0
			for _, component := range advice.Components {
				product *= component.Value
			}
			require.InDelta(t, product, advice.Uncapped, 1e-9)
		})
	}
}

func TestOneOverTwoByHand(t *testing.T) {
	free := dls.OneOverTwo{NoTrigger: true}
	// The logs are 4, 4, 4, 4 and -1, with a mean of 3 and a variance of 5.
	high, low := math.Exp(4), math.Exp(-1)
	trigger := math.Exp(3 - 1.645*math.Sqrt(5))
	requireWorked(t, []worked{
		{name: "within the limit", rule: free, history: history(9, 9, 3, 5, 6), want: 150},
		{name: "held from above", rule: free, history: history(9, 9, 3, 5, 40), want: 180, says: "+80%"},
		{name: "held from below", rule: free, history: history(9, 9, 3, 5, 0), want: 20, says: "limited"},
		{name: "a gap", rule: free, history: history(9, 9, math.NaN(), 5, 6), want: 120, says: "only 1 of"},
		{name: "a given limit", rule: dls.OneOverTwo{ChangeLimit: 0.2}, history: history(9, 9, 3, 5, 6), want: 120},
		{name: "limit, then safeguard", rule: dls.OneOverTwo{Trigger: 80}, history: history(9, 9, 3, 5, 40), want: 90},
		{name: "a level index", rule: dls.OneOverTwo{}, history: history(0.1, 0.1, 0.1, 0.1, 0.1), want: 100},
		{
			name:    "the default trigger",
			rule:    dls.OneOverTwo{},
			history: history(high, high, high, high, low),
			want:    20 * low / trigger,
			says:    "5th percentile of the index in 2011-2015",
		},
	})
}

// lengthHistory has no index, and a catch of 100 in each year.
func lengthHistory(lengths ...float64) dls.History {
	return dls.History{
		Catch:      series(slices.Repeat([]float64{100}, len(lengths))...),
		MeanLength: series(lengths...),
	}
}

func TestLengthRuleByHand(t *testing.T) {
	given := dls.LengthRule{ReferenceCatch: 200, Limit: 30, Target: 40, Years: 1}
	// The last ten years have a mean of 40, so the limit is 36 and the target 42.
	shrinking := lengthHistory(99, 42, 42, 42, 42, 42, 38, 38, 38, 38, 38)
	earlier := lengthHistory(40, 40, 40, 40, 40, 39, 39, 39, 39, 39)
	earlier.Catch = series(50, 50, 50, 50, 50, 9, 9, 9, 9, 9)
	earlier.ReferenceYears = fishref.Range{First: 2011, Last: 2015}
	requireWorked(t, []worked{
		{name: "at the target", rule: given, history: lengthHistory(40), want: 200},
		{name: "above the target", rule: given, history: lengthHistory(45), want: 250},
		{name: "at the limit", rule: given, history: lengthHistory(30), want: 100},
		{name: "below the limit", rule: given, history: lengthHistory(24), want: 64},
		{name: "other units", rule: given, history: lengthHistory(3), want: 1, says: "same units"},
		{name: "defaults", rule: dls.LengthRule{}, history: shrinking, want: 100 * 2.0 / 3, says: "2012-2021"},
		{name: "reference years", rule: dls.LengthRule{}, history: earlier, want: 37.5, says: "2011-2015"},
		{name: "a target alone", rule: dls.LengthRule{Target: 42}, history: lengthHistory(36), want: 50},
		{
			name:    "a gap",
			rule:    dls.LengthRule{Target: 42},
			history: lengthHistory(38, 38, math.NaN(), 40, 40),
			want:    75,
			says:    "only 4 of",
		},
	})
}

func TestLeafRuleByHand(t *testing.T) {
	given := dls.LeafRule{Target: 10, Limit: 2, Trigger: 6}
	upper := given
	upper.Midpoint = hcr.LeafUpper
	// These years have an index of 8 and a catch of 80.
	early := fishref.Range{First: 2011, Last: 2012}
	requireWorked(t, []worked{
		{name: "critical", rule: given, history: history(8, 8, 8, 8, 1), want: 0},
		{name: "cautious", rule: given, history: history(8, 8, 8, 8, 4), want: 20},
		{name: "upper edge", rule: upper, history: history(8, 8, 8, 8, 4), want: 30},
		{name: "healthy", rule: given, history: history(8, 8, 8, 8, 7), want: 70},
		{
			name:    "from years at MSY",
			rule:    dls.LeafRule{MSYYears: early},
			history: history(8, 8, 8, 8, 4.2),
			want:    4.2 * 8.5 / 2,
			says:    "the limit is 2.4",
		},
		{
			name:    "a given target comes first",
			rule:    dls.LeafRule{Target: 20, MSYYears: early},
			history: history(math.NaN(), 8, 8, 8, 4.2),
			want:    42,
			says:    "only 1 of",
		},
	})
}

func TestRulesSayWhatTheyLack(t *testing.T) {
	gap := math.NaN()
	sound := history(1, 2, 3, 4, 5)
	noCatch := dls.History{Catch: series(0, 0), Index: series(1, 1), MeanLength: series(30, 30)}
	tests := []struct {
		name    string
		rule    dls.Rule
		history dls.History
		says    string
	}{
		{name: "a short index", rule: dls.Ismooth{}, history: history(1, 2, 3), says: "needs 5 values"},
		{name: "a span in years", rule: dls.Ismooth{Span: 9.9}, history: sound, says: "set Span to at most 1"},
		{name: "a narrow span", rule: dls.Ismooth{Span: 0.5}, history: sound, says: "set Span higher"},
		{name: "no slope", rule: dls.Ismooth{}, history: history(1, 2, 3, 4, gap, gap, 5), says: "no slope"},
		{name: "no logarithm", rule: dls.OneOverTwo{}, history: history(1, 0, 3), says: "zero in 2012"},
		{name: "one year", rule: dls.OneOverTwo{}, history: history(1), says: "needs 2 reference years"},
		{name: "two triggers", rule: dls.OneOverTwo{Trigger: 1, NoTrigger: true}, history: sound, says: "both"},
		{name: "no lengths", rule: dls.LengthRule{}, history: dls.History{Index: sound.Index}, says: "no mean length"},
		{name: "no reference catch", rule: dls.LengthRule{}, history: noCatch, says: "set ReferenceCatch"},
		{name: "a high limit", rule: dls.LengthRule{Limit: 50}, history: sound, says: "not below the Target"},
		{name: "no points", rule: dls.LeafRule{Target: 1}, history: sound, says: "needs MSYYears"},
		{name: "crossed points", rule: dls.LeafRule{Target: 1, Limit: 3, Trigger: 2}, history: sound, says: "not above"},
		{name: "no catch at MSY", rule: dls.LeafRule{MSYYears: sound.Index.Span()}, history: noCatch, says: "no Target"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			_, err := test.rule.Apply(test.history)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, test.says)
		})
	}
}

func TestAdviceIsInTheUnitsOfTheCatchAlone(t *testing.T) {
	const years = 12
	rules := []dls.Rule{
		dls.OneOverTwo{},
		dls.Ismooth{},
		dls.LengthRule{},
		dls.LeafRule{MSYYears: fishref.Range{First: 2011, Last: 2014}},
	}
	rapid.Check(t, func(t *rapid.T) {
		draw := rapid.SliceOfN(rapid.Float64Range(5, 10), years, years)
		catch, index, length := draw.Draw(t, "catch"), draw.Draw(t, "index"), draw.Draw(t, "length")
		times := func(factor float64, values []float64) fishref.Series {
			return series(floats.ScaleTo(make([]float64, years), factor, values)...)
		}
		one := dls.History{Catch: times(1, catch), Index: times(1, index), MeanLength: times(1, length)}
		other := dls.History{Catch: times(1000, catch), Index: times(1e-6, index), MeanLength: times(10, length)}
		for _, rule := range rules {
			want, err := rule.Apply(one)
			require.NoError(t, err)
			got, err := rule.Apply(other)
			require.NoError(t, err)
			require.InEpsilon(t, 1000*want.Catch, got.Catch, 1e-9, want.Rule)
		}
	})
}

// Each year's advice in the loop must be what the rule gives by itself on that year's
// data, with the reference values of its first year. The stock is overfished and
// its data are noisy, so that some runs collapse.
func TestTheLoopRepeatsTheRule(t *testing.T) {
	const (
		pastYears = 12
		lag       = 2 // from the last data to the advice
	)
	life, err := lifehistory.Build(lifehistory.Traits{Linf: 50})
	require.NoError(t, err)
	model, err := life.Model(0.6, 0)
	require.NoError(t, err)
	msy, err := refpoints.MSY(life.Schedule, life.Curve)
	require.NoError(t, err)
	start, err := risk.EquilibriumStart(model, 2*msy.F)
	require.NoError(t, err)
	options := hcr.Options{
		History:    slices.Repeat([]float64{2 * msy.F}, pastYears),
		Years:      25,
		Sampling:   hcr.Sampling{IndexSD: 0.4, LengthAtAge: life.LengthAtAge, LengthSD: 0.05},
		Replicates: 20,
		KeepRuns:   true,
	}

	rules := map[string]dls.Rule{
		"one over two": dls.OneOverTwo{},
		"Ismooth":      dls.Ismooth{},
		"length":       dls.LengthRule{},
		"leaf":         dls.LeafRule{MSYYears: fishref.Range{First: start.Year, Last: start.Year + 4}},
	}
	for name, rule := range rules {
		t.Run(name, func(t *testing.T) {
			evaluation, err := hcr.Evaluate(t.Context(), model, start, hcr.Procedure{Rule: dls.InLoop(rule)}, options)
			require.NoError(t, err)
			run := evaluation.Runs[0]
			for i, year := range run.Advice.Years {
				known := fishref.Range{First: start.Year, Last: year - lag}
				h := dls.History{
					Catch:          run.Data.Catch.Within(known),
					Index:          run.Data.Index.Within(known),
					MeanLength:     run.Data.MeanLength.Within(known),
					ReferenceYears: fishref.Range{First: start.Year, Last: run.Advice.Years[0] - lag},
				}
				if i > 0 {
					h.LastAdvice = fishref.Defined(run.Advice.Values[i-1])
				}
				want, err := rule.Apply(h)
				require.NoError(t, err)
				require.InDelta(t, want.Catch, run.Advice.Values[i], 1e-9, "in %d", year)
			}
		})
	}
}
