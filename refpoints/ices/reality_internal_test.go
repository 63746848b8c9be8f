package ices

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func TestCheckReality(t *testing.T) {
	ssb := []float64{10, 20, 30, 40}
	in := Inputs{
		History: stock.Summary{
			SSB:  fishref.NewSeries(2000, ssb),
			Fbar: fishref.NewSeries(2000, []float64{0.9, 0.8, 0.5, 0.1}),
		},
		Pairs:    srr.Data{SSB: ssb, Recruits: []float64{3, 10, 12, 50}},
		Schedule: spawnOnce(0).Biology[0],
	}
	points := refpoints.ICESPrecautionary{
		Blim: fishref.Defined(20),
		Bpa:  fishref.Defined(30),
		Flim: fishref.Defined(0.8),
		Fpa:  fishref.Defined(0.5),
	}

	// A year exactly on a point is on its safe side.
	got := checkReality(in, srr.Constant{Recruits: testRecruits}, points)
	require.Equal(t, []int{2000}, got.BelowBlim)
	require.Equal(t, []int{2000, 2001}, got.BelowBpa)
	require.Equal(t, []int{2000}, got.AboveFlim)
	require.Equal(t, []int{2000, 2001}, got.AboveFpa)
	require.Equal(t, fishref.Defined(3.0/12), got.RecruitmentRatio)
	require.InEpsilon(t, spawnOnceSSB(0.5), got.SSBAtFpa.Or(0), 1e-12)
}
