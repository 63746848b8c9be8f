package examples_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestREADMEProgramPrintsWhatItShows(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program")
	}
	t.Parallel()
	readme := strings.ReplaceAll(readFile(t, "../README.md"), "\r", "")
	block := func(language string) string {
		_, rest, _ := strings.Cut(readme, "```"+language+"\n")
		text, _, _ := strings.Cut(rest, "```")
		return text
	}
	program := writeFile(t, "main.go", block("go"))
	out, err := exec.CommandContext(t.Context(), "go", "run", withoutSymbols, program).Output()
	require.NoError(t, err)
	require.Equal(t, block("text"), string(out))
}
