package apitest

import (
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestProgramsLinkOnlyWhatTheyUse(t *testing.T) {
	t.Parallel()
	args := []string{"list", "-f", "{{.ImportPath}} {{.Deps}}"}
	for _, dir := range packages {
		args = append(args, root+"/"+dir)
	}
	out, err := exec.CommandContext(t.Context(), "go", args...).Output()
	require.NoError(t, err)
	dependenciesOf := map[string]string{}
	for line := range strings.Lines(string(out)) {
		name, dependencies, _ := strings.Cut(line, " ")
		dependenciesOf[name] = dependencies
	}

	readNoFiles := []string{"srr", "perrecruit", "refpoints", "risk"}
	for _, dir := range packages {
		t.Run(dir, func(t *testing.T) {
			dependencies := dependenciesOf[path.Join("github.com/fishref/fishref", dir)]
			require.NotEmpty(t, dependencies)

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
