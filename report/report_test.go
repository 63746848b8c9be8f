package report_test

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock/sample"
)

var names = []string{"<script>alert(1)</script>", "=1+1", "Þorskur", "a|b *c* & $d$"}

func written[T interface {
	Write(io.Writer, report.Format) error
}](t *testing.T, x T, format report.Format) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, x.Write(&out, format))
	return out.String()
}

// svgText returns all the text of a figure, which must be well-formed XML.
func svgText(t *testing.T, f report.Figure) (texts []string) {
	t.Helper()
	for d := xml.NewDecoder(strings.NewReader(written(t, f, report.SVG))); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		require.NoError(t, err)
		if text, ok := token.(xml.CharData); ok && len(bytes.TrimSpace(text)) > 0 {
			texts = append(texts, string(text))
		}
	}
}

func TestNamesStayTextInFigures(t *testing.T) {
	for _, name := range names {
		f := must.Get(report.StockRecruit(sample.CodPairs(), report.Overlay{}, report.Labels{Stock: name}))
		require.Contains(t, strings.Join(svgText(t, f), " "), name)
		require.NotContains(t, written(t, f, report.SVG), "<script")
		require.True(t, strings.HasPrefix(written(t, f, report.PDF), "%PDF"))
	}
}

func TestNamesStayTextInTables(t *testing.T) {
	table := report.Table{Title: names[0], Header: []string{"Stock", "SSB"}}
	for _, name := range names {
		table.Rows = append(table.Rows, report.Row(name, -1234567.125))
	}
	rows := must.Get(csv.NewReader(strings.NewReader(written(t, table, report.CSV))).ReadAll())
	require.Equal(t, [][]string{{"'=1+1", "-1234567.125"}, {"Þorskur", "-1234567.125"}}, rows[2:4])
	markdown := written(t, table, report.Markdown)
	require.NotRegexp(t, `(^|[^\\])<script`, markdown)
	require.Contains(t, markdown, `a\|b \*c\*`)
	require.Contains(t, markdown, "Þorskur")
}

func TestTicksAreNeverExponents(t *testing.T) {
	for _, unit := range []float64{1e-6, 1, 1e6} {
		d := sample.CodPairs()
		floats.Scale(unit, d.SSB)
		floats.Scale(unit, d.Recruits)
		require.NotRegexp(t, `\de[-+]\d`, strings.Join(svgText(t, must.Get(report.StockRecruit(d, report.Overlay{}, report.Labels{}))), " "))
	}
}

func TestUndefinedPointIsExplained(t *testing.T) {
	marks := []report.Mark{{Name: "Blim", Value: fishref.Undefined("there is no change point")}}
	require.Contains(t, must.Get(report.StockRecruit(sample.CodPairs(), report.Overlay{Marks: marks}, report.Labels{})).Caption, "there is no change point")
	require.Contains(t, written(t, report.MarksTable("", "", marks), report.CSV), "Blim,NA")
}

func TestSaveNeverReplacesOrLeavesPart(t *testing.T) {
	dir := t.TempDir()
	f, path := must.Get(report.StockRecruit(sample.CodPairs(), report.Overlay{}, report.Labels{})), filepath.Join(dir, "figure.png")
	require.NoError(t, f.Save(path))
	first := must.Get(os.ReadFile(path))
	require.Greater(t, must.Get(png.Decode(bytes.NewReader(first))).Bounds().Dx(), 500)

	f.Panels[0].X.Label.Text = "restyled"
	require.Contains(t, svgText(t, f), "restyled")
	require.ErrorContains(t, f.Save(path), "figure.png")
	require.ErrorIs(t, f.Save(filepath.Join(dir, "figure.bmp")), fishref.ErrInvalid)
	require.Equal(t, first, must.Get(os.ReadFile(path)))
	require.Len(t, must.Get(os.ReadDir(dir)), 1)
}

func TestPageIsSelfContained(t *testing.T) {
	cod := sample.Cod()
	cod.Name = names[0]
	var page strings.Builder
	require.NoError(t, report.WritePage(&page, must.Get(ices.Derive(t.Context(), cod, ices.Options{Blim: 70, Replicates: 50, Seed: 4711})), report.PageOptions{}))
	require.NotContains(t, page.String(), "<script")
	for _, phrase := range []string{"&lt;script&gt;", "4711", "MSY Btrigger", "97.2", "@media print"} {
		require.Contains(t, page.String(), phrase)
	}
	sources := regexp.MustCompile(`(?:src=|href=|url\()"?(.{5})`).FindAllStringSubmatch(page.String(), -1)
	require.Greater(t, len(sources), 8)
	for _, source := range sources {
		require.Equal(t, "data:", source[1])
	}
}

func TestTextIsAlignedByLettersNotBytes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table.txt")
	require.NoError(t, report.Table{Header: []string{"Stock", "SSB"}, Rows: [][]report.Cell{report.Row("Þorskur", 5), report.Row("Cod", 12000)}}.Save(path))
	require.Equal(t, "Stock      SSB\nÞorskur      5\nCod      12000\n", string(must.Get(os.ReadFile(path))))
}
