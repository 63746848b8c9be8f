package workbook_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/workbook"
)

func ExampleReader() {
	options := stock.ReadOptions{Workbooks: workbook.Reader{}, Sheet: "summary"}
	s, err := stock.Open(testdata+"workbook/mini.xlsx", options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Summary.SSB.Values)
	// Output: [1100 1065 1030 995 960 925]
}

func TestWithoutAReaderTheErrorSaysWhatToSet(t *testing.T) {
	_, err := stock.Open(testdata+"workbook/mini.xlsx", stock.ReadOptions{})
	require.ErrorIs(t, err, fishref.ErrInvalid)
	require.ErrorContains(t, err, "set Workbooks to workbook.Reader{}")
}

func TestSheetIsNotedWhereThereIsNoWorkbook(t *testing.T) {
	s, err := stock.Open(testdata+"saved/clean.csv", stock.ReadOptions{Sheet: "a"})
	require.NoError(t, err)
	require.Contains(t, notesOf(s), "Sheet is not used")
}

func severalSheets() parts {
	old := table("old", "Year|SSB", "2001|1")
	old.state = "hidden"
	return partsOf(
		table("Cod ", "Year|SSB", "2001|5"),
		table("blank"),
		table("flatfish", "Stock|Year|SSB", "plaice|2001|6", "sole|2001|7"),
		old,
	)
}

func TestChoosingASheet(t *testing.T) {
	for name, c := range map[string]struct {
		options stock.ReadOptions
		want    float64
	}{
		"by Sheet":           {options: stock.ReadOptions{Sheet: "cod"}, want: 5},
		"by Assessment":      {options: stock.ReadOptions{Assessment: "Cod "}, want: 5},
		"by both":            {options: stock.ReadOptions{Sheet: "flatfish", Assessment: "sole"}, want: 7},
		"by a path":          {options: stock.ReadOptions{Assessment: "flatfish/plaice"}, want: 6},
		"though it's hidden": {options: stock.ReadOptions{Sheet: "old"}, want: 1},
	} {
		t.Run(name, func(t *testing.T) {
			s := severalSheets().read(t, c.options)
			require.Equal(t, []float64{c.want}, s.Summary.SSB.Values)
			require.Empty(t, s.Notes)
		})
	}
}

func TestAChoiceThatFailsListsTheSheets(t *testing.T) {
	for name, c := range map[string]struct {
		options stock.ReadOptions
		want    string
	}{
		"none":          {want: `set Sheet to one of "Cod ", "flatfish"`},
		"no such sheet": {options: stock.ReadOptions{Sheet: "x"}, want: `no sheet "x"; the sheets are "Cod ", "blank"`},
		"no such stock": {options: stock.ReadOptions{Assessment: "x"}, want: `no sheet "x"; set Sheet to one of`},
		"an empty one":  {options: stock.ReadOptions{Sheet: "blank"}, want: `sheet "blank": the sheet is empty`},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := readBytes(severalSheets().zipped(t), c.options)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}

func TestEachListedNameChoosesOne(t *testing.T) {
	file := severalSheets().zipped(t)
	for asked, want := range map[string][]string{
		"":         {"Cod ", "flatfish"},
		"flatfish": {"flatfish/plaice", "flatfish/sole"},
	} {
		_, err := readBytes(file, stock.ReadOptions{Assessment: asked})
		several, ok := errors.AsType[*stock.SeveralError](err)
		require.True(t, ok, err)
		require.Equal(t, want, several.Names)
	}
}

func TestAHiddenSheetIsNoRival(t *testing.T) {
	hidden := table("old", "Year|SSB", "2001|1")
	hidden.state = "veryHidden"
	s := partsOf(hidden, table("new", "Year|SSB", "2001|5")).read(t, stock.ReadOptions{})
	require.Equal(t, []float64{5}, s.Summary.SSB.Values)
	require.Contains(t, notesOf(s), `hidden sheets were not read: "old"`)
}

func TestNamesSayTheQuantity(t *testing.T) {
	lines := []string{"|1|2", "2001|100|50"}
	t.Run("of the sheet", func(t *testing.T) {
		s := partsOf(tableAt("stock.n", 3, 2, lines...)).read(t, stock.ReadOptions{})
		require.Equal(t, [][]float64{{100, 50}}, s.N.Values)
	})
	t.Run("of each workbook in a folder", func(t *testing.T) {
		file := &fstest.MapFile{Data: partsOf(table("Sheet1", lines...)).zipped(t)}
		folder := fstest.MapFS{"natage.xlsx": file, "catage.xlsx": file}
		s, err := stock.ReadFS(folder, ".", stock.ReadOptions{Workbooks: workbook.Reader{}})
		require.NoError(t, err)
		require.Equal(t, [][]float64{{100, 50}}, s.N.Values)
		require.Equal(t, [][]float64{{100, 50}}, s.Catch.Numbers.Values)
	})
	t.Run("in Files", func(t *testing.T) {
		p := partsOf(table("Table 1", lines...), table("Table 2", "|1|2", "2001|0.1|0.2"), table("Read me", "Hello"))
		s := p.read(t, stock.ReadOptions{Files: []stock.NamedFile{
			{Quantity: stock.Numbers, Name: "Table 1"},
			{Quantity: stock.Mortality, Name: "table 2"},
		}})
		require.Equal(t, [][]float64{{0.1, 0.2}}, s.F.Values)
		require.Contains(t, notesOf(s), `not read: sheet "Read me"`)
	})
}

func TestSheetsReadAsTheirFilesDo(t *testing.T) {
	commas := func(line string) []string { return strings.Split(line, ",") }
	whole := func(line string) []string { return []string{line} }
	folder := func(dir string, fields func(string) []string, files ...string) (sheets []sheet) {
		for _, file := range files {
			sheets = append(sheets, pasted(t, file, dir+file, fields))
		}
		return sheets
	}
	const discards = "lowestoft/discards/"
	lowestoft := strings.Fields("set.idx ln.dat lw.dat sw.dat m.dat mat.dat dn.dat dw.dat f.dat n.dat")
	frasyr := strings.Fields("mini_caa.csv mini_maa.csv mini_waa.csv mini_M.csv mini_index.csv")

	for name, c := range map[string]struct {
		sheets []sheet
		files  string
	}{
		"a CSV in one column":     {sheets: folder("saved/", whole, "clean.csv"), files: "saved/clean.csv"},
		"Lowestoft in cells":      {sheets: folder(discards, strings.Fields, lowestoft...), files: discards},
		"Lowestoft in one column": {sheets: folder(discards, whole, lowestoft...), files: discards},
		"Aberdeen": {
			sheets: []sheet{
				pasted(t, "mini.sen", "aberdeen/spreadsheet/mini.sen", commas),
				pasted(t, "mini.sum", "aberdeen/spreadsheet/mini.sum", strings.Fields),
			},
			files: "aberdeen/spreadsheet",
		},
		"frasyr's inputs": {sheets: folder("frasyr/inputs/", commas, frasyr...), files: "frasyr/inputs"},
		"frasyr's result": {sheets: folder("frasyr/result/", commas, "mini_vpa.csv"), files: "frasyr/result"},
	} {
		t.Run(name, func(t *testing.T) {
			want, err := stock.Open(testdata+c.files, stock.ReadOptions{})
			require.NoError(t, err)
			require.JSONEq(t, numbersOf(t, want), numbersOf(t, partsOf(c.sheets...).read(t, stock.ReadOptions{})))
		})
	}

	t.Run("TAF", func(t *testing.T) {
		want, err := stock.Open(testdata+"taf", stock.ReadOptions{})
		require.NoError(t, err)
		got, err := stock.Open(testdata+"workbook/mini.xlsx", stock.ReadOptions{Workbooks: workbook.Reader{}})
		require.NoError(t, err)
		require.JSONEq(t, numbersOf(t, want), numbersOf(t, got))
	})
}

func TestAFaultInOneOfAStocksSheetsIsNamed(t *testing.T) {
	p := partsOf(table("natage", "Year|1|2", "2001|100|50"), table("fatage", "Year|1|2", "2001|0.1|high"))
	_, err := readBytes(p.zipped(t), stock.ReadOptions{})
	require.ErrorContains(t, err, `sheet "fatage", row 2, column C`)
}

func TestSheetsThatAreMostlyNoTablesAreAChoice(t *testing.T) {
	form := []string{"Country|Norway", "Year|2001"}
	p := partsOf(table("west", "Year|1|2", "2001|1|2"), table("canum", form...), table("weca", form...))
	_, err := readBytes(p.zipped(t), stock.ReadOptions{})
	require.ErrorContains(t, err, "the workbook has 3 sheets")
}

func TestAGapInAPastedFileShiftsNothing(t *testing.T) {
	s := partsOf(table("a", "Catch", "1|2", "2001|2004", "1|3", "1",
		"10|20|30|60", "11||31|42", "|22|32|54", "|13|23|33|69")).read(t, stock.ReadOptions{})
	got := s.Catch.Numbers.Values
	require.True(t, math.IsNaN(got[1][1]), "a gap within a row")
	require.Equal(t, 31.0, got[1][2])
	require.True(t, math.IsNaN(got[2][0]), "a gap at the start")
	require.Equal(t, []float64{22, 32}, got[2][1:])
	require.Equal(t, []float64{13, 23, 33}, got[3], "a row that is only indented")
}

func TestASheetThatIsNoSeriesIsRefused(t *testing.T) {
	for want, lines := range map[string][]string{
		"a table of options": {"|Catch(2026)|SSB(2027)", "MSY approach|850|3800", "No fishing|0|4600"},
		"no column of years": {"Age|Error", "1|0.1", "2|0.2"},
	} {
		_, err := readBytes(partsOf(table("a", lines...)).zipped(t), stock.ReadOptions{})
		require.ErrorContains(t, err, want)
	}
	_, err := readBytes(partsOf(table("CANUM", "Year|Samples", "2001|5")).zipped(t), stock.ReadOptions{})
	require.ErrorContains(t, err, "should hold catch.n")
}

// ownReader is a caller's own, which gives one sheet whatever the file.
type ownReader []stock.Cell

func (r ownReader) Sheets(io.ReaderAt, int64) ([]stock.Sheet, error) {
	cells := func() ([]stock.Cell, fishref.Notes, error) { return r, nil, nil }
	return []stock.Sheet{{Name: "own", Cells: cells}, {Name: "unset"}}, nil
}

func TestACallersOwnReader(t *testing.T) {
	file := partsOf().zipped(t)
	cells := ownReader{
		{Row: 1, Column: 1, Text: "Year"}, {Row: 1, Column: 2, Text: "SSB"},
		{Row: 2, Column: 1, Number: 2001}, {Row: 2, Column: 2, Number: 5.5},
	}
	s, err := stock.Read(bytes.NewReader(file), "book.xlsx", stock.ReadOptions{Workbooks: cells})
	require.NoError(t, err)
	require.Equal(t, []float64{5.5}, s.Summary.SSB.Values)

	cells[3].Row = 1
	_, err = stock.Read(bytes.NewReader(file), "book.xlsx", stock.ReadOptions{Workbooks: cells})
	require.ErrorContains(t, err, "row 1 and column 2 is out of its place")
}
