package report_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/report"
)

// Names that some format would take for more than text.
const (
	scriptName   = "<script>alert(1)</script>"
	formulaName  = "=1+1"
	nonASCIIName = "Þorskur"
	markupName   = "a|b *c* & $d$"
)

// A writable is a figure or a table.
type writable interface {
	Write(io.Writer, report.Format) error
}

func written(t *testing.T, x writable, format report.Format) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, x.Write(&out, format))
	return out.String()
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return content
}

// svgTexts returns all the text of a figure, which must be well-formed XML.
func svgTexts(t *testing.T, f report.Figure) []string {
	t.Helper()
	decoder := xml.NewDecoder(strings.NewReader(written(t, f, report.SVG)))
	var texts []string
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		require.NoError(t, err)
		text, isText := token.(xml.CharData)
		if isText && len(bytes.TrimSpace(text)) > 0 {
			texts = append(texts, string(text))
		}
	}
}
