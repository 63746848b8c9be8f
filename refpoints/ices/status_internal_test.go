package ices

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/stock"
)

func TestJudgeStatus(t *testing.T) {
	points := Points{
		Blim:        givenPoint(100),
		Bpa:         givenPoint(140),
		MSYBtrigger: givenPoint(200),
		Fmsy:        givenPoint(0.3),
		Fpa:         givenPoint(0.5),
		Flim:        givenPoint(0.8),
	}
	ssb := fishref.NewSeries(2020, []float64{50, 60, 150})

	t.Run("SSB runs a year past F", func(t *testing.T) {
		history := stock.Summary{SSB: ssb, Fbar: fishref.NewSeries(2020, []float64{0.9, 0.4})}
		status, notes, err := judgeStatus(history, points)
		require.NoError(t, err)
		require.Equal(t, 2022, status.SSBYear)
		require.Equal(t, 2021, status.FYear)
		require.Equal(t, refpoints.State{SSB: 150, F: 0.4}, status.State)
		require.Equal(t, refpoints.WithinLimits, status.Precautionary.Overall)
		require.Equal(t, refpoints.Status{Stock: refpoints.BelowTrigger, Fishing: refpoints.AboveFmsy}, status.MSY)
		require.Empty(t, notes)
	})
	t.Run("F is two years old", func(t *testing.T) {
		_, notes, err := judgeStatus(stock.Summary{SSB: ssb, Fbar: fishref.NewSeries(2020, []float64{0.9})}, points)
		require.NoError(t, err)
		require.True(t, notes.Has(fishref.NoteInconsistent))
	})
	t.Run("no F", func(t *testing.T) {
		status, _, err := judgeStatus(stock.Summary{SSB: ssb}, points)
		require.NoError(t, err)
		require.Nil(t, status)
	})
}
