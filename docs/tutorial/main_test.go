package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.ReplaceAll(string(text), "\r", "")
}

// blocks returns the page's fenced blocks in a language.
func blocks(t *testing.T, language string) (found []string) {
	t.Helper()
	fenced := regexp.MustCompile("(?s)```" + language + "\n(.*?)```")
	for _, match := range fenced.FindAllStringSubmatch(read(t, "../tutorial.md"), -1) {
		found = append(found, match[1])
	}
	require.NotEmpty(t, found)
	return found
}

func TestThePageShowsThisProgram(t *testing.T) {
	source := read(t, "main.go")
	for _, block := range blocks(t, "go") {
		require.Contains(t, source, block)
	}
}

func TestThePageShowsWhatItPrints(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "out")
	printed, err := os.Create(filepath.Join(t.TempDir(), "printed"))
	require.NoError(t, err)
	stdout := os.Stdout
	os.Stdout = printed
	err = run(t.Context(), "roundfish.RData", folder)
	os.Stdout = stdout
	require.NoError(t, err)
	require.NoError(t, printed.Close())

	require.Equal(t, strings.Fields(strings.Join(blocks(t, "text"), "")), strings.Fields(read(t, printed.Name())))
	for _, name := range []string{"stock-recruit.svg", "scan.svg", "history.svg", "report.html"} {
		require.FileExists(t, filepath.Join(folder, name))
	}
}
