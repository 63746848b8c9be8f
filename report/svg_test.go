package report_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/report"
)

func TestSVGTextKeepsItsWidthInAnyFont(t *testing.T) {
	panels := []report.SpreadPanel{{Axis: "F", Spreads: []report.Spread{{Name: "0000"}}}}
	figure, err := report.Spreads("spreads", panels, report.Labels{})
	require.NoError(t, err)
	var svg strings.Builder
	require.NoError(t, figure.Write(&svg, report.SVG))
	// A digit of Arial is 0.556 of the size wide, and a row's name is in 8.5 points.
	require.Contains(t, svg.String(), `textLength="18.91" lengthAdjust="spacingAndGlyphs">0000`)
}
