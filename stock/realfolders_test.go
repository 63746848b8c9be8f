package stock_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/workbook"
)

// refusedFolders has the reason of each real folder that holds no assessment that is read.
var refusedFolders = map[string]string{
	"aspic/mpb-albn-run2":     "ASPIC",
	"aspic/mpb-albn-run6":     "ASPIC",
	"aspic/mpb-bet-run5":      "ASPIC",
	"aspic/mpb-bet-run6":      "ASPIC",
	"catch-index/spict-sma":   `split by "fleet"`,
	"catch-index/taf-san-sa6": `split by "hy"`,
	"lengths/lbspr":           "a table needs a header",
	"sag-csv/visa":            "holds no files",
	"taf/sandeel-dtu":         `split by "Step"`,
	"xlsx/wgwide-whb-tab22":   "a table of options",
}

func TestRealFoldersOpenAndConvert(t *testing.T) {
	const foldersPerSample = 4
	root := conformance.Path(t, "assessments")
	folders, err := filepath.Glob(filepath.Join(root, "*", "*"))
	require.NoError(t, err)
	require.NotEmpty(t, folders)
	for _, folder := range folders {
		name := filepath.Base(filepath.Dir(folder)) + "/" + filepath.Base(folder)
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if !conformance.IsSampled(name, foldersPerSample) {
				conformance.OnlyInFullRun(t)
			}
			entries, err := stock.OpenAll(folder, stock.ReadOptions{Workbooks: workbook.Reader{}})
			if reason := refusedFolders[name]; reason != "" {
				require.ErrorIs(t, err, fishref.ErrInvalid)
				require.ErrorContains(t, err, reason)
				return
			}
			require.NoError(t, err)
			read := 0
			for _, e := range entries {
				if e.Err == nil {
					read++
					t.Run(e.Name, func(t *testing.T) { requireConversionsAgree(t, e.Stock) })
				}
			}
			require.NotZero(t, read)
		})
	}
}

// requireConversionsAgree holds what each format reads back as to the stock's own points and pairs.
func requireConversionsAgree(t *testing.T, s stock.Stock) {
	t.Helper()
	require.Equal(t, jsonOf(t, s), jsonOf(t, storedUnder(t, s, stock.ReadOptions{})))
	schedule, _, err := s.Schedule(stock.ScheduleOptions{Fill: true})
	if err != nil {
		return // it holds no estimates at age
	}

	o := stock.ReadOptions{NoPlusGroup: !s.PlusGroup}
	dir := t.TempDir()
	require.NoError(t, stock.WriteTAF(dir, s))
	fromTAF, err := stock.Open(dir, o)
	require.NoError(t, err)
	o.Fbar = s.Fbar
	for format, back := range map[string]stock.Stock{"TAF": fromTAF, "FLR": readText(t, "s.csv", flrText(t, s), o)} {
		got := scheduleOf(t, back, stock.ScheduleOptions{Fill: true})
		expect.InDeltaSlice(t, pointsOf(schedule), pointsOf(got), 1e-6, format)
		if want, _, err := s.Pairs(stock.PairOptions{}); err == nil {
			pairs := pairsOf(t, back, stock.PairOptions{})
			require.InEpsilonSlice(t, want.SSB, pairs.SSB, 1e-9, format)
			require.Equal(t, want.Recruits, pairs.Recruits, format)
		}
	}
}

// pointsOf has zero for a point that is undefined.
func pointsOf(s perrecruit.Schedule) []float64 {
	return []float64{
		fishref.ValueOf(perrecruit.F01(s)).Or(0),
		fishref.ValueOf(perrecruit.Fmax(s)).Or(0),
		fishref.ValueOf(perrecruit.FPercentSPR(s, 40)).Or(0),
	}
}
