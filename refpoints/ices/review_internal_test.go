package ices

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
)

func TestReviewPoints(t *testing.T) {
	cases := []struct {
		name   string
		points Points
		want   []fishref.NoteCode
	}{
		{name: "sound", points: Points{Fpa: givenPoint(0.5), Flim: givenPoint(0.6), BlimOverB0: givenPoint(0.2)}},
		{name: "no Flim or B0", points: Points{Fpa: givenPoint(0.5)}},
		{
			name:   "Fpa above Flim",
			points: Points{Fpa: givenPoint(0.7), Flim: givenPoint(0.6)},
			want:   []fishref.NoteCode{fishref.NoteInconsistent},
		},
		{
			name:   "Blim far below B0",
			points: Points{BlimOverB0: givenPoint(0.04)},
			want:   []fishref.NoteCode{fishref.NoteExtrapolation},
		},
		{
			name:   "Blim over half of B0",
			points: Points{BlimOverB0: givenPoint(0.51)},
			want:   []fishref.NoteCode{fishref.NoteInconsistent},
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			require.Equal(t, c.want, codesOf(reviewPoints(c.points)))
		})
	}
}

func TestReviewBmsy(t *testing.T) {
	observed := fishref.NewSeries(2000, []float64{40, 100, 60})
	cases := []struct {
		name    string
		bmsy    fishref.Value
		isNoted bool
	}{
		{name: "a little above the data", bmsy: fishref.Defined(149)},
		{name: "over half as much again", bmsy: fishref.Defined(151), isNoted: true},
		{name: "undefined", bmsy: fishref.Undefined("no peak")},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			require.Equal(t, c.isNoted, reviewBmsy(c.bmsy, observed).Has(fishref.NoteExtrapolation))
		})
	}
}
