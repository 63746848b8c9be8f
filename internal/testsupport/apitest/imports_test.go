package apitest

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestProgramsLinkOnlyWhatTheyUse(t *testing.T) {
	readNoFiles := []string{"srr", "perrecruit", "refpoints", "risk"}
	for _, dir := range packages {
		t.Run(dir, func(t *testing.T) {
			out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", root+"/"+dir).Output()
			require.NoError(t, err)
			dependencies := string(out)

			linksPlot := strings.Contains(dependencies, "gonum.org/v1/plot")
			require.Equal(t, dir == "report", linksPlot)
			linksExcelize := strings.Contains(dependencies, "excelize")
			require.Equal(t, dir == "stock/workbook", linksExcelize)
			if slices.Contains(readNoFiles, dir) {
				require.NotContains(t, dependencies, "textfile")
			}
		})
	}
}
