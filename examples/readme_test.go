package examples_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/must"
)

func TestREADMEProgramPrintsWhatItShows(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program")
	}
	readme := strings.ReplaceAll(string(must.Get(os.ReadFile("../README.md"))), "\r", "")
	block := func(language string) string {
		_, rest, _ := strings.Cut(readme, "```"+language+"\n")
		text, _, _ := strings.Cut(rest, "```")
		return text
	}
	program := filepath.Join(t.TempDir(), "main.go")
	require.NoError(t, os.WriteFile(program, []byte(block("go")), 0o600))
	out, err := exec.CommandContext(t.Context(), "go", "run", program).Output()
	require.NoError(t, err)
	require.Equal(t, block("text"), string(out))
}
