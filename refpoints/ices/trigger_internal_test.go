package ices

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

func TestB5IsALognormalQuantile(t *testing.T) {
	const fmsy, sigma = 0.3, 0.4
	b5, err := findB5(t.Context(), spawnOnce(sigma), fishref.Defined(fmsy), testSimulation())
	require.NoError(t, err)
	require.InEpsilon(t, spawnOnceSSB(fmsy)*math.Exp(-z95*sigma), number(t, b5), 0.02)
}

func TestB5NeedsFmsy(t *testing.T) {
	b5, err := findB5(t.Context(), spawnOnce(0), fishref.Undefined("no peak"), testSimulation())
	require.NoError(t, err)
	require.Equal(t, "there is no Fmsy", b5.Value.Reason())
}

func TestTheTreeOfMSYBtrigger(t *testing.T) {
	const bpa, fmsy, latestSSB, sigma = 100, 0.3, 200, 0.1
	lowerBound := latestSSB * math.Exp(-1.645*sigma)
	fiveLow := []float64{0.9, 0.3, 0.2, 0.2, 0.2, 0.3}
	fourLow := []float64{0.2, 0.31, 0.2, 0.2, 0.2, 0.2}
	twoLow := []float64{0.4, 0.4, 0.4, 0.2, 0.2}
	tree := TriggerOptions{From: TriggerFromTree}

	cases := []struct {
		name    string
		fbar    []float64
		b5      float64
		o       TriggerOptions
		want    float64
		isNoted bool
	}{
		{name: "five years at or below Fmsy", fbar: fiveLow, b5: 150, want: 150},
		{name: "above Fmsy five years ago", fbar: fourLow, b5: 150, want: bpa},
		{name: "only four years of F", fbar: fourLow[2:], b5: 150, want: bpa},
		{name: "four years where three are needed", fbar: fourLow, b5: 150, o: needing(3), want: 150},
		{name: "two years where three are needed", fbar: twoLow, b5: 150, o: needing(3), want: bpa},
		{name: "two years where two are needed", fbar: twoLow, b5: 150, o: needing(2), want: 150},
		{name: "no test", fbar: []float64{0.9}, b5: 150, o: needing(0), want: 150},
		{name: "B5 below Bpa", fbar: fiveLow, b5: 90, want: bpa},
		{name: "no B5", fbar: fiveLow, b5: math.NaN(), want: bpa},
		{name: "B5 above the latest SSB", fbar: fiveLow, b5: 250, want: 250, isNoted: true},
		{name: "a higher existing trigger", fbar: fiveLow, b5: 150, o: TriggerOptions{Existing: 160}, want: 160},
		{name: "a lower existing trigger", fbar: fiveLow, b5: 150, o: TriggerOptions{Existing: 140}, want: 150},
		{
			name: "an existing trigger, but F too high",
			fbar: fourLow, b5: 150, o: TriggerOptions{Existing: 160}, want: bpa, isNoted: true,
		},
		{name: "B5 within the bound of SSB", fbar: fiveLow, b5: 150, o: tree, want: 150},
		{name: "B5 beyond the bound of SSB", fbar: fiveLow, b5: 180, o: tree, want: lowerBound},
	}
	caseOf := func(fbar []float64, b5 float64) triggerCase {
		return triggerCase{
			history: stock.Summary{
				Fbar: fishref.NewSeries(2000, fbar),
				SSB:  fishref.NewSeries(2005, []float64{10, latestSSB}),
			},
			bpa:      fishref.Defined(bpa),
			b5:       fishref.Defined(b5),
			fmsy:     fishref.Defined(fmsy),
			sigmaSSB: sigma,
		}
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			got, notes := caseOf(c.fbar, c.b5).followTree(c.o)
			require.InDelta(t, c.want, number(t, got), 1e-9)
			require.Equal(t, c.isNoted, notes.Has(fishref.NoteInconsistent))
		})
	}
	t.Run("the bound of SSB below Bpa", func(t *testing.T) {
		uncertain := caseOf(fiveLow, 180)
		uncertain.sigmaSSB = 0.5
		got, _ := uncertain.followTree(tree)
		require.InDelta(t, bpa, number(t, got), 0)
	})
}

func needing(years int) TriggerOptions { return TriggerOptions{YearsAtFmsy: &years} }

func TestTheTriggerAtFp05IsAMedianSSB(t *testing.T) {
	const f = 0.4
	msy := msyPoints{fp05NoTrigger: givenPoint(f)}
	o := Options{Trigger: TriggerOptions{From: TriggerFromSSBAtFp05}}
	cases := []struct {
		name      string
		bpa, want float64
	}{
		{name: "above Bpa", bpa: 10, want: spawnOnceSSB(f)},
		{name: "below Bpa", bpa: 90, want: 90},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			evidence := triggerCase{bpa: fishref.Defined(c.bpa)}
			got, _, err := findBtrigger(t.Context(), spawnOnce(0.3), evidence, msy, &o, testSimulation())
			require.NoError(t, err)
			require.InEpsilon(t, c.want, number(t, got), 0.01)
		})
	}
}
