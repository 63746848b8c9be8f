package report_test

import (
	"encoding/csv"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/report"
)

func TestNamesStayTextInTables(t *testing.T) {
	table := report.Table{Title: scriptName, Header: []string{"Stock", "SSB"}}
	for _, name := range []string{scriptName, formulaName, nonASCIIName, markupName} {
		table.Rows = append(table.Rows, report.Row(name, -1234567.125))
	}

	t.Run("CSV", func(t *testing.T) {
		rows, err := csv.NewReader(strings.NewReader(written(t, table, report.CSV))).ReadAll()
		require.NoError(t, err)
		require.Equal(t, []string{"'=1+1", "-1234567.125"}, rows[2])
		require.Equal(t, []string{"Þorskur", "-1234567.125"}, rows[3])
	})
	t.Run("Markdown", func(t *testing.T) {
		markdown := written(t, table, report.Markdown)
		require.NotRegexp(t, `(^|[^\\])<script`, markdown)
		require.Contains(t, markdown, `a\|b \*c\*`)
		require.Contains(t, markdown, "Þorskur")
	})
}

func TestAnUndefinedPointIsNAInCSV(t *testing.T) {
	marks := []report.Mark{{Name: "Blim", Value: fishref.Undefined("there is no change point")}}
	table := report.MarksTable("", "", marks)
	require.Contains(t, written(t, table, report.CSV), "Blim,NA")
}

func TestTextIsAlignedByLettersNotBytes(t *testing.T) {
	table := report.Table{
		Header: []string{"Stock", "SSB"},
		Rows: [][]report.Cell{
			report.Row("Þorskur", 5),
			report.Row("Cod", 12000),
		},
	}
	path := filepath.Join(t.TempDir(), "table.txt")
	require.NoError(t, table.Save(path))

	want := "" +
		"Stock      SSB\n" +
		"Þorskur      5\n" +
		"Cod      12000\n"
	require.Equal(t, want, string(readFile(t, path)))
}
