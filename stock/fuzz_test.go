package stock_test

import (
	"encoding/json"
	"io/fs"
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/stock"
)

// fuzzFile replaces one file of a folder. Whatever reads must be valid, and must
// convert without a panic.
func fuzzFile(f *testing.F, folder, name, opened string, seeds ...string) {
	f.Helper()
	disk := os.DirFS(testdata + folder)
	set := fstest.MapFS{}
	files, err := fs.Glob(disk, "*.*")
	require.NoError(f, err)
	for _, file := range files {
		content, err := fs.ReadFile(disk, file)
		require.NoError(f, err)
		set[file] = &fstest.MapFile{Data: content}
	}
	f.Add(set[name].Data)
	for _, pattern := range seeds {
		matches, err := fs.Glob(set, pattern)
		require.NoError(f, err)
		for _, file := range matches {
			f.Add(set[file].Data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		set[name] = &fstest.MapFile{Data: data}
		s, err := stock.ReadFS(set, opened, stock.ReadOptions{})
		if err != nil {
			return
		}
		require.NoError(t, s.Validate())
		_, err = json.Marshal(s)
		require.NoError(t, err)
		if schedule, _, err := s.Schedule(stock.ScheduleOptions{Fill: true}); err == nil {
			require.NoError(t, schedule.Validate())
		}
		if d, _, err := s.Pairs(stock.PairOptions{}); err == nil {
			require.NoError(t, d.Validate())
		}
	})
}

func FuzzLowestoft(f *testing.F) { fuzzFile(f, "lowestoft/untidy", "canum.txt", "index.txt", "*.txt") }
func FuzzIndex(f *testing.F)     { fuzzFile(f, "lowestoft/untidy", "index.txt", "index.txt") }
func FuzzTuning(f *testing.F)    { fuzzFile(f, "sam", "survey.dat", "survey.dat") }
func FuzzSen(f *testing.F)       { fuzzFile(f, "aberdeen/spreadsheet", "mini.sen", "mini.sen") }
func FuzzSum(f *testing.F)       { fuzzFile(f, "aberdeen/spreadsheet", "mini.sum", "mini.sen") }
func FuzzFLR(f *testing.F)       { fuzzFile(f, "flr", "stock.csv", "stock.csv", "*") }
func FuzzWide(f *testing.F)      { fuzzFile(f, "taf/output", "natage.csv", ".", "*") }
func FuzzYearly(f *testing.F)    { fuzzFile(f, "saved", "clean.csv", "clean.csv", "*") }
func FuzzTables(f *testing.F)    { fuzzFile(f, "tables", "ica.sum", "ica.sum", "*") }
