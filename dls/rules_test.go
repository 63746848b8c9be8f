package dls_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
)

func TestRulesByHand(t *testing.T) {
	rising := history(1, 2, 3, 2, 2.4)  // a trend of 1.1
	falling := history(4, 4, 4, 1.5, 1) // a trend of 0.3125
	level := history(2, 2, 2, 2, 2)
	earlyYears := fishref.Range{First: 2011, Last: 2012}

	tests := []struct {
		name    string
		rule    dls.Rule
		history dls.History
		want    float64
	}{
		{name: "two over three", rule: dls.IndexRule{}, history: rising, want: 110},
		{name: "limit then buffer", rule: dls.IndexRule{Buffer: true}, history: falling, want: 64},
		{name: "buffer waived", rule: dls.IndexRule{Buffer: true, BufferWaived: 1.05}, history: rising, want: 110},
		{name: "no limit", rule: dls.IndexRule{NoLimit: true}, history: falling, want: 31.25},
		{name: "HCR1", rule: dls.TrendRule{}, history: rising, want: 121},
		{name: "HCR2", rule: dls.TrendRule{Lref: 40}, history: rising, want: 121 * 0.9},
		{name: "HCR3, inside", rule: dls.TrendRule{Interval: true}, history: rising, want: 110},
		{name: "HCR4, below", rule: dls.TrendRule{Interval: true, Lref: 40}, history: falling, want: 110 * 0.85 * 0.9},
		{name: "Fproxy", rule: dls.FproxyRule{TargetYears: earlyYears, Trigger: 2}, history: falling, want: 0.5 * 20},
		{name: "rfb", rule: dls.RFB{Lref: 40, K: 0.25}, history: rising, want: 100 * 1.1 * 0.9 * 0.9},
		{name: "rb, held", rule: dls.RB{}, history: rising, want: 70},
		{name: "rb, below trigger", rule: dls.RB{}, history: level, want: 100 * 0.5 / 1.4},
		{name: "chr, held", rule: dls.CHR{Lref: 40, Multiplier: 1}, history: rising, want: 120},
		{name: "chr", rule: dls.CHR{Lref: 40}, history: falling, want: 20 * 0.5 / 1.4},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			advice, err := test.rule.Apply(test.history)
			require.NoError(t, err)
			require.InDelta(t, test.want, advice.Catch, 1e-9)
		})
	}
}

func TestTheIntervalIsOfTheStandardError(t *testing.T) {
	// The mean is 2 and the sd 2, so the last index is 3 standard errors above the mean.
	h := history(math.NaN(), 1, 1, 1, 5)

	tests := []struct {
		name        string
		level, want float64
	}{
		{name: "outside 2.88 standard errors", level: 0.998, want: 110 * 1.15},
		{name: "inside 3.09 standard errors", level: 0.999, want: 110},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			advice, err := dls.TrendRule{Interval: true, Level: test.level}.Apply(h)
			require.NoError(t, err)
			require.InDelta(t, test.want, advice.Catch, 1e-9)
		})
	}
}

func TestFrozenValuesOutliveNewData(t *testing.T) {
	first := history(2, 2, 2, 2, 2) // which sets a trigger of 2.8
	later := history(2, 2, 2, 1, 1)

	tests := []struct {
		name string
		rule dls.Freezer
		want float64
	}{
		{name: "rb", rule: dls.RB{}, want: 100 * 0.5 * 0.5 / 2.8},
		{name: "rfb", rule: dls.RFB{Lref: 36, K: 0.1}, want: 100 * 0.5 * 0.95 / 2.8},
		{name: "chr", rule: dls.CHR{Lref: 30}, want: 46 * 0.5 / 2.8},
		{name: "Fproxy", rule: dls.FproxyRule{TargetYears: fishref.Range{First: 2015, Last: 2015}}, want: 55},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			frozen, err := test.rule.Freeze(first)
			require.NoError(t, err)
			advice, err := frozen.Apply(later)
			require.NoError(t, err)
			require.InDelta(t, test.want, advice.Catch, 1e-9)

			landings, err := advice.Landings(0.25)
			require.NoError(t, err)
			require.InDelta(t, 0.75*test.want, landings, 1e-9)
		})
	}
}

func TestGapsAreByCalendar(t *testing.T) {
	advice, err := dls.IndexRule{}.Apply(history(9, 1, math.NaN(), 3, 2, 2.4))
	require.NoError(t, err)
	require.InDelta(t, 110, advice.Catch, 1e-9)
	require.NotEmpty(t, advice.Notes)
}

func TestAnIndexWithNoEarlierYearsIsRefused(t *testing.T) {
	_, err := dls.IndexRule{}.Apply(history(1, 2))
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func TestACatchThatEndsBeforeTheIndexIsNoted(t *testing.T) {
	advice, err := dls.TrendRule{}.Apply(dls.History{Catch: series(90, 80), Index: series(1, 1, 1, 1, 1, 1, 1)})
	require.NoError(t, err)
	require.NotEmpty(t, advice.Notes)
}

func TestZerosAnywhereInASeriesAreNoted(t *testing.T) {
	advice, err := dls.TrendRule{}.Apply(history(0, 0, 1, 1, 1, 1))
	require.NoError(t, err)
	require.True(t, advice.Notes.Has(fishref.NoteAssumed))
}
