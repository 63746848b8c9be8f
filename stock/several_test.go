package stock_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// The catch of the east is mistyped.
const threeStocks = `Stock,Year,Catch
north,2001,5
north,2002,6
east,2001,7
east,2002,7O
south,2001,8
south,2002,9
`

func textFile(text string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(text)} }

func onDisk(t *testing.T, files fstest.MapFS) string {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, files))
	return dir
}

func namesIn(t *testing.T, err error) []string {
	t.Helper()
	require.ErrorIs(t, err, fishref.ErrInvalid)
	var several *stock.SeveralError
	require.ErrorAs(t, err, &several)
	return several.Names
}

func TestTheErrorCarriesTheNames(t *testing.T) {
	files := fstest.MapFS{"catch.csv": textFile(threeStocks)}
	dir := onDisk(t, files)
	var none stock.ReadOptions
	for name, read := range map[string]func() (stock.Stock, error){
		"Open":          func() (stock.Stock, error) { return stock.Open(filepath.Join(dir, "catch.csv"), none) },
		"Open a folder": func() (stock.Stock, error) { return stock.Open(dir, none) },
		"ReadFS":        func() (stock.Stock, error) { return stock.ReadFS(files, "catch.csv", none) },
		"Read": func() (stock.Stock, error) {
			return stock.Read(strings.NewReader(threeStocks), "catch.csv", none)
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := read()
			require.Equal(t, []string{"east", "north", "south"}, namesIn(t, err))
			require.ErrorContains(t, err, "catch.csv")
		})
	}
}

func TestList(t *testing.T) {
	names, err := stock.List(testdata+"tables/sag.csv", stock.ReadOptions{})
	require.NoError(t, err)
	require.Equal(t, []string{"101", "102"}, names)

	names, err = stock.List(testdata+"taf", stock.ReadOptions{})
	require.NoError(t, err)
	require.Equal(t, []string{""}, names)

	_, err = stock.List(testdata+"refused/year-twice.csv", stock.ReadOptions{})
	require.ErrorContains(t, err, "given before")
}

func TestOneBadStockLosesNoOther(t *testing.T) {
	files := fstest.MapFS{"catch.csv": textFile(threeStocks)}
	o := stock.ReadOptions{LastYear: 2001}
	for name, readAll := range map[string]func() ([]stock.Entry, error){
		"OpenAll":   func() ([]stock.Entry, error) { return stock.OpenAll(onDisk(t, files), o) },
		"ReadAllFS": func() ([]stock.Entry, error) { return stock.ReadAllFS(files, "catch.csv", o) },
		"ReadAll": func() ([]stock.Entry, error) {
			return stock.ReadAll(strings.NewReader(threeStocks), "catch.csv", o)
		},
	} {
		t.Run(name, func(t *testing.T) {
			entries, err := readAll()
			require.NoError(t, err)
			require.Len(t, entries, 3)
			require.ErrorContains(t, entries[0].Err, "line 5, column 3")
			require.Zero(t, entries[0].Stock)
			require.Equal(t, "north", entries[1].Name)
			require.Equal(t, []float64{5}, entries[1].Stock.Summary.Catch.Values)
			require.Equal(t, []float64{8}, entries[2].Stock.Summary.Catch.Values)
		})
	}
}

func TestAllOfOneIsThatOne(t *testing.T) {
	entries, err := stock.OpenAll(testdata+"taf", stock.ReadOptions{})
	require.NoError(t, err)
	require.Len(t, entries, 1)
	require.Empty(t, entries[0].Name)
	require.Equal(t, jsonOf(t, open(t, "taf", stock.ReadOptions{})), jsonOf(t, entries[0].Stock))
}

func TestReadingAllRefusesWhatItCannotDo(t *testing.T) {
	_, err := stock.OpenAll(testdata+"tables/sag.csv", stock.ReadOptions{Assessment: "101"})
	require.ErrorContains(t, err, "Assessment is \"101\"")

	_, err = stock.OpenAll(testdata+"absent", stock.ReadOptions{})
	require.ErrorIs(t, err, fs.ErrNotExist)

	broken := errors.New("the line went down")
	_, err = stock.ReadAll(iotest.ErrReader(broken), "catch.csv", stock.ReadOptions{})
	require.ErrorIs(t, err, broken)
}

// A meteredFS counts the bytes that are read of each file.
type meteredFS struct {
	files fstest.MapFS
	read  map[string]int
}

type meteredFile struct {
	fs.File
	count func(bytes int)
}

func metered(files fstest.MapFS) meteredFS { return meteredFS{files: files, read: map[string]int{}} }

func (m meteredFS) ReadDir(name string) ([]fs.DirEntry, error) { return m.files.ReadDir(name) }

func (m meteredFS) Open(name string) (fs.File, error) {
	f, err := m.files.Open(name)
	if err != nil {
		return nil, err
	}
	return meteredFile{File: f, count: func(bytes int) { m.read[name] += bytes }}, nil
}

func (f meteredFile) Read(p []byte) (int, error) {
	n, err := f.File.Read(p)
	f.count(n)
	return n, err
}

func TestReadingAllLoadsAFileOnce(t *testing.T) {
	packed := gzipped(t, []byte(threeStocks))
	disk := metered(fstest.MapFS{"catch.csv.gz": {Data: packed}})
	entries, err := stock.ReadAllFS(disk, "catch.csv.gz", stock.ReadOptions{})
	require.NoError(t, err)
	require.Len(t, entries, 3)
	require.Equal(t, len(packed), disk.read["catch.csv.gz"])
}

// A countedWorkbook has two sheets of catches, and counts how often it is opened.
type countedWorkbook struct{ opened *int }

func (w countedWorkbook) Sheets(io.ReaderAt, int64) ([]stock.Sheet, error) {
	*w.opened++
	cells := func() ([]stock.Cell, fishref.Notes, error) {
		return []stock.Cell{
			{Row: 1, Column: 1, Text: "Year"}, {Row: 1, Column: 2, Text: "Catch"},
			{Row: 2, Column: 1, Number: 2001}, {Row: 2, Column: 2, Number: 5},
		}, nil, nil
	}
	return []stock.Sheet{{Name: "north", Cells: cells}, {Name: "south", Cells: cells}}, nil
}

func TestReadingAllOpensAWorkbookOnce(t *testing.T) {
	counted := countedWorkbook{opened: new(0)}
	entries, err := stock.OpenAll(testdata+"workbook/mini.xlsx", stock.ReadOptions{Workbooks: counted})
	require.NoError(t, err)
	require.Len(t, entries, 2)
	require.Equal(t, []float64{5}, entries[1].Stock.Summary.Catch.Values)
	require.Equal(t, 1, *counted.opened)
}
