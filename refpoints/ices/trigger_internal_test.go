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

func TestChooseBtrigger(t *testing.T) {
	const bpa, fmsy, latestSSB = 100, 0.3, 200
	fiveLow := []float64{0.9, 0.3, 0.2, 0.2, 0.2, 0.3}
	fourLow := []float64{0.2, 0.31, 0.2, 0.2, 0.2, 0.2}
	fourYears := []float64{0.2, 0.2, 0.2, 0.2}

	cases := []struct {
		name    string
		fbar    []float64
		b5      fishref.Value
		given   float64
		want    float64
		isNoted bool
	}{
		{name: "five years at or below Fmsy", fbar: fiveLow, b5: fishref.Defined(150), want: 150},
		{name: "above Fmsy five years ago", fbar: fourLow, b5: fishref.Defined(150), want: bpa},
		{name: "only four years of F", fbar: fourYears, b5: fishref.Defined(150), want: bpa},
		{name: "B5 below Bpa", fbar: fiveLow, b5: fishref.Defined(90), want: bpa},
		{name: "no B5", fbar: fiveLow, want: bpa},
		{name: "B5 above the latest SSB", fbar: fiveLow, b5: fishref.Defined(250), want: 250, isNoted: true},
		{name: "given", fbar: fiveLow, b5: fishref.Defined(150), given: 80, want: 80},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			history := stock.Summary{
				Fbar: fishref.NewSeries(2000, c.fbar),
				SSB:  fishref.NewSeries(2005, []float64{10, latestSSB}),
			}
			got, notes := chooseBtrigger(history, fishref.Defined(bpa), c.b5, fishref.Defined(fmsy), c.given)
			require.InDelta(t, c.want, number(t, got), 0)
			require.Equal(t, c.isNoted, notes.Has(fishref.NoteInconsistent))
		})
	}
}
