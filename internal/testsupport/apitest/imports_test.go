package apitest

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestProgramsLinkOnlyWhatTheyUse(t *testing.T) {
	for _, dir := range packages {
		out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "../../../"+dir).Output()
		require.NoError(t, err)
		require.Equal(t, dir == "report", strings.Contains(string(out), "gonum.org/v1/plot"), dir)
		if dir == "srr" || dir == "perrecruit" || dir == "refpoints" || dir == "risk" {
			require.NotContains(t, string(out), "textfile", dir)
		}
	}
}
