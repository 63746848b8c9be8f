package workbook_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/workbook"
)

// expected is a workbook's cells as R's readxl gives them, from the first that is used.
type expected struct {
	File   string `json:"file"`
	Checks map[string]struct {
		FirstRows [][]*string `json:"first_rows"`
		LastRow   []*string   `json:"last_row"`
	} `json:"checks"`
}

func eachRealWorkbook(t *testing.T, test func(t *testing.T, file []byte, want expected)) {
	t.Helper()
	listings, err := filepath.Glob(conformance.Path(t, "assessments", "xlsx", "*", "expected.json"))
	require.NoError(t, err)
	require.NotEmpty(t, listings)
	for _, listing := range listings {
		t.Run(filepath.Base(filepath.Dir(listing)), func(t *testing.T) {
			text, err := os.ReadFile(listing)
			require.NoError(t, err)
			var want expected
			require.NoError(t, json.Unmarshal(text, &want))
			file, err := os.ReadFile(filepath.Join(filepath.Dir(listing), want.File))
			require.NoError(t, err)
			test(t, file, want)
		})
	}
}

func TestRealCellsAreThoseThatRReads(t *testing.T) {
	eachRealWorkbook(t, func(t *testing.T, file []byte, want expected) {
		sheets, err := workbook.Reader{}.Sheets(bytes.NewReader(file), int64(len(file)))
		require.NoError(t, err)
		require.Len(t, sheets, len(want.Checks))
		for _, s := range sheets {
			cells, _, err := s.Cells()
			require.NoError(t, err)
			check := want.Checks[s.Name]
			require.NotEmpty(t, check.FirstRows, s.Name)
			for i, row := range check.FirstRows {
				requireRow(t, row, cells, cells[0].Row+i, s.Name)
			}
			requireRow(t, check.LastRow, cells, cells[len(cells)-1].Row, s.Name)
		}
	})
}

func requireRow(t *testing.T, want []*string, cells []stock.Cell, row int, sheet string) {
	t.Helper()
	left := cells[0].Column
	got := map[int]stock.Cell{}
	for _, c := range cells {
		left = min(left, c.Column)
		if c.Row == row {
			got[c.Column] = c
		}
	}
	for i, text := range want {
		c, isFilled := got[left+i]
		isError := strings.HasPrefix(c.Text, "#") && strings.HasSuffix(c.Text, "!") // which R takes as missing
		switch {
		case text == nil:
			require.True(t, !isFilled || isError, "%s: %+v", sheet, c)
		case c.Text != "":
			require.Equal(t, *text, strings.TrimSpace(c.Text), sheet)
		default:
			require.True(t, isFilled, "%s, row %d: %s", sheet, row, *text)
			x, err := strconv.ParseFloat(*text, 64)
			require.NoError(t, err)
			require.Equal(t, x, c.Number, "%s: %+v", sheet, c)
		}
	}
}

func TestRealWorkbooksReadTheSameWhenResaved(t *testing.T) {
	eachRealWorkbook(t, func(t *testing.T, file []byte, want expected) {
		book, err := excelize.OpenReader(bytes.NewReader(file))
		require.NoError(t, err)
		for name := range want.Checks {
			require.NoError(t, book.SetColWidth(name, "A", "A", 20)) // so that it is written afresh
		}
		resaved, err := book.WriteToBuffer()
		require.NoError(t, err)
		for name := range want.Checks {
			before, errBefore := readBytes(file, stock.ReadOptions{Sheet: name})
			after, errAfter := readBytes(resaved.Bytes(), stock.ReadOptions{Sheet: name})
			require.Equal(t, errBefore, errAfter, name)
			require.JSONEq(t, numbersOf(t, before), numbersOf(t, after), name)
		}
	})
}

func TestARealPastedSummary(t *testing.T) {
	path := conformance.Path(t, "assessments", "xlsx", "hawg-msh", "MSH subsetting helper.xlsx")
	s, err := stock.Open(path, stock.ReadOptions{Workbooks: workbook.Reader{}, Sheet: "original sumfile"})
	require.NoError(t, err)
	ssb, _ := s.Summary.SSB.At(2014)
	require.Equal(t, 229864.241237157, ssb)
	landings, _ := s.Summary.Landings.At(2014)
	require.Equal(t, 27123.0, landings)
}
