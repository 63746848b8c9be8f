package stock_test

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func requireSameTable(t *testing.T, want, got stock.Table) {
	t.Helper()
	require.Equal(t, want.Ages, got.Ages)
	require.Equal(t, want.Years, got.Years)
	for y, row := range want.Values {
		expect.InDeltaSlice(t, row, got.Values[y], 1e-10)
	}
}

// TestFormat1 opens what the first release wrote of a toy stock.
func TestFormat1(t *testing.T) {
	want := toy.Assessed().Until(1982)
	text, err := os.ReadFile(testdata + "format-1/stock.json")
	require.NoError(t, err)
	var fromJSON stock.Stock
	require.NoError(t, json.Unmarshal(text, &fromJSON))

	for name, got := range map[string]stock.Stock{
		"JSON": fromJSON,
		"FLR":  open(t, "format-1/flr.csv", stock.ReadOptions{Fbar: want.Fbar}),
		"TAF":  open(t, "format-1/taf", stock.ReadOptions{}),
	} {
		t.Run(name, func(t *testing.T) {
			require.Equal(t, want.Fbar, got.Fbar)
			require.True(t, got.PlusGroup)
			for i, table := range tables(&want) {
				requireSameTable(t, *table, *tables(&got)[i])
			}
			if name != "FLR" {
				requireSameTable(t, want.Surveys[0].Index, got.Surveys[0].Index)
			}
		})
	}
}

func TestWritersKeepTheSummary(t *testing.T) {
	cod := sample.Cod()
	dir := t.TempDir()
	require.NoError(t, stock.WriteTAF(dir, cod))
	fromTAF, err := stock.Open(dir, stock.ReadOptions{})
	require.NoError(t, err)

	for name, back := range map[string]stock.Stock{
		"FLR": readText(t, "cod.csv", flrText(t, cod), stock.ReadOptions{}),
		"TAF": fromTAF,
	} {
		t.Run(name, func(t *testing.T) {
			require.Equal(t, cod.Summary.SSB, back.Summary.SSB)
			require.Equal(t, cod.Summary.Recruits, back.Summary.Recruits)
		})
	}
}

func TestLeftOutNamesWhatAFormatCannotHold(t *testing.T) {
	notes, err := toy.Assessed().LeftOut(stock.FormatFLR)
	require.NoError(t, err)
	noted(t, notes, "the Fbar ages", "the surveys")

	notes, err = toy.Steady(1).LeftOut(stock.FormatTAF)
	require.NoError(t, err)
	require.Empty(t, notes)

	_, err = toy.Steady(1).LeftOut(stock.FormatSAM)
	require.ErrorIs(t, err, fishref.ErrInvalid)
}
