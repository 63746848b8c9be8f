package report_test

import (
	"bytes"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock/sample"
)

func codFigure(t *testing.T, o report.Overlay, l report.Labels) report.Figure {
	t.Helper()
	f, err := report.StockRecruit(sample.CodPairs(), o, l)
	require.NoError(t, err)
	return f
}

func TestNamesStayTextInFigures(t *testing.T) {
	cases := map[string]string{
		"a script":             scriptName,
		"a formula":            formulaName,
		"letters beyond ASCII": nonASCIIName,
		"markup":               markupName,
	}
	for name, stock := range cases {
		t.Run(name, func(t *testing.T) {
			f := codFigure(t, report.Overlay{}, report.Labels{Stock: stock})
			require.Contains(t, strings.Join(svgTexts(t, f), " "), stock)
			require.NotContains(t, written(t, f, report.SVG), "<script")
			require.True(t, strings.HasPrefix(written(t, f, report.PDF), "%PDF"))
		})
	}
}

func TestTicksAreNeverExponents(t *testing.T) {
	cases := map[string]float64{"tiny numbers": 1e-6, "as published": 1, "huge numbers": 1e6}
	for name, factor := range cases {
		t.Run(name, func(t *testing.T) {
			pairs := sample.CodPairs()
			floats.Scale(factor, pairs.SSB)
			floats.Scale(factor, pairs.Recruits)
			f, err := report.StockRecruit(pairs, report.Overlay{}, report.Labels{})
			require.NoError(t, err)
			require.NotRegexp(t, `\de[-+]\d`, strings.Join(svgTexts(t, f), " "))
		})
	}
}

func TestAnUndefinedPointIsExplainedInTheCaption(t *testing.T) {
	marks := []report.Mark{{Name: "Blim", Value: fishref.Undefined("there is no change point")}}
	f := codFigure(t, report.Overlay{Marks: marks}, report.Labels{})
	require.Contains(t, f.Caption, "there is no change point")
}

func TestSaveNeverReplacesOrLeavesPart(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "figure.png")
	f := codFigure(t, report.Overlay{}, report.Labels{})
	require.NoError(t, f.Save(path))
	first := readFile(t, path)
	image, err := png.Decode(bytes.NewReader(first))
	require.NoError(t, err)
	require.Greater(t, image.Bounds().Dx(), 500)

	// A figure that looks different would show if it had replaced the first.
	f.Panels[0].X.Label.Text = "restyled"
	require.Contains(t, svgTexts(t, f), "restyled")
	require.ErrorContains(t, f.Save(path), "figure.png")
	require.Equal(t, first, readFile(t, path))

	require.ErrorIs(t, f.Save(filepath.Join(dir, "figure.bmp")), fishref.ErrInvalid)
	files, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Len(t, files, 1)
}
