package report_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock/sample"
)

// address finds whatever a page loads or links to, and the first letters of where that is.
var address = regexp.MustCompile(`(?:src=|href=|url\()"?(.{5})`)

func TestPageIsSelfContained(t *testing.T) {
	cod := sample.Cod()
	cod.Name = scriptName
	points, err := ices.Derive(t.Context(), cod, ices.Options{Blim: 70, Replicates: 50, Seed: 4711})
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, report.WritePage(&out, points, report.PageOptions{}))
	page := out.String()

	require.NotContains(t, page, "<script")
	require.Contains(t, page, "&lt;script&gt;", "the name")
	require.Contains(t, page, "4711", "the seed")
	require.Contains(t, page, "MSY Btrigger")
	require.Contains(t, page, "97.2", "Bpa")
	require.Contains(t, page, "@media print")

	addresses := address.FindAllStringSubmatch(page, -1)
	require.Greater(t, len(addresses), 8)
	for _, match := range addresses {
		require.Equal(t, "data:", match[1])
	}
}
