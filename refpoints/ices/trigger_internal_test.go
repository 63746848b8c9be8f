package ices

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

func TestB5IsALognormalQuantile(t *testing.T) {
	const fmsy, sigma = 0.3, 0.4
	b5, _, err := findB5(t.Context(), spawnOnce(sigma), fixed(fishref.Defined(fmsy)), testSimulation())
	require.NoError(t, err)
	require.InEpsilon(t, spawnOnceSSB(fmsy)*math.Exp(-z95*sigma), number(t, b5), 0.02)
}

func TestB5NeedsFmsy(t *testing.T) {
	b5, _, err := findB5(t.Context(), spawnOnce(0), varied{}, testSimulation())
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
	msy := msyPoints{errorScan: risk.ScanResult{F05: fishref.Defined(f)}}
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
			got, err := findBtrigger(t.Context(), spawnOnce(0.3), evidence, varied{}, msy, &o, testSimulation())
			require.NoError(t, err)
			require.InEpsilon(t, c.want, number(t, got.point), 0.01)
		})
	}
}

// swinging returns a value that is off by its error in every half-sample.
func swinging(value, se float64) varied {
	return following(fishref.Defined(value), func(h int) float64 { return value + se*float64(1-2*(h%2)) })
}

// SSB falls as exp(-F), so it has the error of F as a share of itself.
func TestB5HasTheErrorOfFmsy(t *testing.T) {
	const fmsy, se = 0.3, 0.01
	b5, _, err := findB5(t.Context(), spawnOnce(0), swinging(fmsy, se), testSimulation())
	require.NoError(t, err)
	require.InEpsilon(t, se*spawnOnceSSB(fmsy), b5.MCError.Or(0), 1e-3)
}

func TestATriggerThatASeedCouldChangeHasAnError(t *testing.T) {
	const bpa, b5, lastF = 100, 150, 0.3
	c := triggerCase{
		history: stock.Summary{
			Fbar: fishref.NewSeries(2000, slices.Repeat([]float64{lastF}, testedYears)),
			SSB:  fishref.NewSeries(2004, []float64{200}),
		},
		bpa: fishref.Defined(bpa),
		b5:  fishref.Defined(b5),
	}
	cases := []struct {
		name       string
		fmsy, want float64
	}{
		{name: "F is plainly below Fmsy", fmsy: 0.4, want: 2},
		{name: "F is plainly above it", fmsy: 0.2, want: 0},
		{name: "F is above it in half of the half-samples", fmsy: 0.305, want: (b5 - bpa) / math.Sqrt2},
	}
	for _, k := range cases {
		t.Run(k.name, func(t *testing.T) {
			c.fmsy = fishref.Defined(k.fmsy)
			got := c.followTreeWithError(TriggerOptions{}, swinging(b5, 2), swinging(k.fmsy, 0.01))
			require.InDelta(t, k.want, got.point.MCError.Or(0), 0.01*k.want)
		})
	}
}
