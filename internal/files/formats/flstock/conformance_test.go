package flstock_test

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

// ends are the first and last values of a series, as R read them to nine figures.
type ends struct {
	FirstYear int     `json:"first_year"`
	First     float64 `json:"first"`
	LastYear  int     `json:"last_year"`
	Last      float64 `json:"last"`
}

func (want ends) require(t *testing.T, got fishref.Series, tolerance float64) {
	t.Helper()
	require.Equal(t, fishref.Range{First: want.FirstYear, Last: want.LastYear}, got.Span())
	require.InDelta(t, want.First, got.Values[0], tolerance*want.First)
	require.InDelta(t, want.Last, got.Values[got.Len()-1], tolerance*want.Last)
}

type series struct{ SSB, Recruits, Fbar ends }

type expectedStock struct {
	series
	Ages   [2]int
	Fbar   [2]int              `json:"fbar_ages"`
	HasN   bool                `json:"has_N"`
	ByUnit map[string]series   `json:"by_unit"`
	Points map[string]*float64 `json:"own_reference_points"`
}

type expectedFile struct {
	File   string
	Stocks map[string]expectedStock
}

func realSet(t *testing.T, set string) (path string, want expectedFile) {
	t.Helper()
	folder := conformance.Path(t, "assessments", "flstock-rdata", set)
	text, err := os.ReadFile(filepath.Join(folder, "expected.json"))
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, &want))
	return filepath.Join(folder, want.File), want
}

// rockall has F and M themselves in the slots for the fractions before spawning.
const rockall = "had.27.6b"

// ssbTolerances are for the stocks whose SSB is not R's plain sum. The first two have a
// maturity of 1.002, which is taken as 1. The others have a trace of mature fish at age 0.
var ssbTolerances = map[string]float64{
	"her.27.3031": 1e-4, "cod.27.24-32": 1e-7, "hke.27.3a46-8abd": 1e-6, "mon.27.8c9a": 1e-7,
}

func TestRealStocks(t *testing.T) {
	for _, set := range strings.Fields(
		"flcore-ple4 mse4bias-pok msy-icesStocks msyexamples-codNS wkbplaice-rds wkrebuild-whom wkref1-78") {
		t.Run(set, func(t *testing.T) {
			path, file := realSet(t, set)
			entries, err := stock.OpenAll(path, stock.ReadOptions{})
			require.NoError(t, err)
			require.Len(t, entries, len(file.Stocks))
			for name, want := range file.Stocks {
				isIt := func(e stock.Entry) bool { return e.Name == "" || strings.HasSuffix("$"+name, "$"+e.Name) }
				e := entries[slices.IndexFunc(entries, isIt)]
				t.Run(name, func(t *testing.T) {
					if e.Name == rockall {
						require.ErrorContains(t, e.Err, "F before spawning at age 5 in 1992 is 1.026")
						return
					}
					require.NoError(t, e.Err)
					want.require(t, e.Stock)
				})
			}
		})
	}
}

func (want expectedStock) require(t *testing.T, s stock.Stock) {
	t.Helper()
	require.Equal(t, want.Ages[0], s.Ages().First)
	require.Equal(t, fishref.Range{First: want.Fbar[0], Last: want.Fbar[1]}, s.Fbar)
	require.True(t, s.PlusGroup)
	p := s.Reported.Points
	for name, got := range map[string]fishref.Value{
		"Fmsy": p.Fmsy, "Flim": p.Flim, "Fpa": p.Fpa, "Blim": p.Blim, "Bpa": p.Bpa, "Btrigger": p.MSYBtrigger,
	} {
		own := want.Points[name]
		require.Equal(t, own != nil, got.IsDefined(), name)
		if own != nil {
			require.InEpsilon(t, *own, got.Or(0), 1e-8, name)
		}
	}
	require.Equal(t, want.HasN, !s.N.IsZero())
	if !want.HasN {
		return
	}
	h := historyOf(t, s)
	want.SSB.require(t, h.SSB, cmp.Or(ssbTolerances[s.Name], 1e-8))
	want.Recruits.require(t, h.Recruits, 1e-8)
	want.series.Fbar.require(t, h.Fbar, 1e-8)
}

func TestRealSexes(t *testing.T) {
	path, file := realSet(t, "flcore-ple4sex")
	s, err := stock.Open(path, stock.ReadOptions{})
	require.NoError(t, err)
	want := file.Stocks["ple4sex"].ByUnit
	want["F"].SSB.require(t, historyOf(t, s).SSB, 1e-8)
	for i, unit := range []string{"F", "M"} {
		sex := s.Sexes[i]
		require.InEpsilon(t, want[unit].Recruits.First, sex.N.Values[0][0], 1e-8)
		var sum float64
		for age := s.Fbar.First; age <= s.Fbar.Last; age++ {
			landed, _ := sex.Fleets[0].Landings.F.At(age, 2000)
			discarded, _ := sex.Fleets[0].Discards.F.At(age, 2000)
			sum += landed + discarded
		}
		require.InEpsilon(t, want[unit].Fbar.Last, sum/float64(s.Fbar.Len()), 1e-8)
	}
}

func TestRealStockHoweverItWasSaved(t *testing.T) {
	path, _ := realSet(t, "flcore-ple4")
	want, err := stock.Open(path, stock.ReadOptions{})
	require.NoError(t, err)
	files, err := filepath.Glob(conformance.Path(t, "assessments", "flstock-rdata", "ple4-resaved", "ple4-*"))
	require.NoError(t, err)
	require.Len(t, files, 5)
	for _, name := range files {
		got, err := stock.Open(name, stock.ReadOptions{})
		require.NoError(t, err)
		require.Equal(t, want, got, name)
	}
}

func TestRealStocksGiveTheInputsOfReferencePoints(t *testing.T) {
	entries, err := stock.OpenAll(manyStocks(t), stock.ReadOptions{})
	require.NoError(t, err)
	for _, e := range entries {
		if e.Name == rockall {
			continue
		}
		t.Run(e.Name, func(t *testing.T) {
			schedule, _, err := e.Stock.Schedule(stock.ScheduleOptions{Fill: true})
			require.NoError(t, err)
			require.NoError(t, schedule.Validate())
			pairs, _, err := e.Stock.Pairs(stock.PairOptions{})
			require.NoError(t, err)
			require.NoError(t, pairs.Validate())
		})
	}
}
