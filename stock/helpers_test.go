package stock_test

import (
	"bytes"
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

const testdata = "../testdata/"

// The made-up stock's SSB is N(2)/2 + 2 N(3).
var miniSSB = fishref.NewSeries(2001, []float64{1100, 1065, 1030, 995, 960, 925})

func historyOf(t *testing.T, s stock.Stock) stock.Summary {
	t.Helper()
	history, err := s.History()
	require.NoError(t, err)
	return history
}

func pairsOf(t *testing.T, s stock.Stock, o stock.PairOptions) srr.Data {
	t.Helper()
	pairs, _, err := s.Pairs(o)
	require.NoError(t, err)
	return pairs
}

func scheduleOf(t *testing.T, s stock.Stock, o stock.ScheduleOptions) perrecruit.Schedule {
	t.Helper()
	schedule, _, err := s.Schedule(o)
	require.NoError(t, err)
	return schedule
}

func selectivityOf(t *testing.T, s stock.Stock) []float64 {
	t.Helper()
	selectivity, err := scheduleOf(t, s, stock.ScheduleOptions{}).Selectivity()
	require.NoError(t, err)
	return selectivity
}

func contentOf(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return content
}

func jsonOf[T any](t *testing.T, value T) string {
	t.Helper()
	text, err := json.Marshal(value)
	require.NoError(t, err)
	return string(text)
}

func span(first, last int) fishref.Range { return fishref.Range{First: first, Last: last} }

func open(t *testing.T, name string, o stock.ReadOptions) stock.Stock {
	t.Helper()
	s, err := stock.Open(testdata+name, o)
	require.NoError(t, err)
	return s
}

func cell(t *testing.T, want float64, table stock.Table, age, year int) {
	t.Helper()
	got, ok := table.At(age, year)
	require.True(t, ok, "age %d in %d is missing", age, year)
	require.InDelta(t, want, got, 1e-9*want)
}

func noted(t *testing.T, notes fishref.Notes, phrases ...string) {
	t.Helper()
	var all strings.Builder
	for _, n := range notes {
		all.WriteString(n.Text + "\n")
	}
	for _, phrase := range phrases {
		require.Contains(t, all.String(), phrase)
	}
}

func mini(t *testing.T) stock.Stock {
	t.Helper()
	return open(t, "flr/stock.csv", stock.ReadOptions{Fbar: span(2, 3)})
}

func flrText(t *testing.T, s stock.Stock) string {
	t.Helper()
	var text bytes.Buffer
	require.NoError(t, stock.WriteFLR(&text, s))
	return text.String()
}

func readText(t *testing.T, name, text string, o stock.ReadOptions) stock.Stock {
	t.Helper()
	s, err := stock.Read(strings.NewReader(text), name, o)
	require.NoError(t, err)
	return s
}
