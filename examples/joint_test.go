package examples_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// jointMain runs the program by whose name it is called.
const jointMain = `package main

import (
	"os"
	"path/filepath"
	"strings"
%s)

func main() {
	switch strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") {
%s	}
}
`

// An overlay tells the go command which files to read in place of others.
type overlay struct {
	Replace map[string]string
	folder  string
}

func (o overlay) put(t *testing.T, path string, text []byte) {
	t.Helper()
	standIn := filepath.Join(o.folder, fmt.Sprint(len(o.Replace)))
	require.NoError(t, os.WriteFile(standIn, text, 0o600))
	o.Replace[path] = standIn
}

// makeImportable turns a program into a package with a function Main.
func (o overlay) makeImportable(t *testing.T, program string) {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(program, "*.go"))
	require.NoError(t, err)
	for _, file := range files {
		text := []byte("\n" + readFile(t, file))
		renamed := bytes.Replace(text, []byte("\npackage main"), []byte("\npackage program"), 1)
		o.put(t, file, renamed[1:])
	}
	o.put(t, filepath.Join(program, "joint.go"), []byte("package program\n\nfunc Main() { main() }\n"))
}

// buildJointly links all the programs into one file, and gives it each of their names.
// A link takes over a second, however small the program.
func buildJointly(t *testing.T, dir string) {
	t.Helper()
	mains, err := filepath.Glob(filepath.Join("*", "main.go"))
	require.NoError(t, err)
	o := overlay{Replace: map[string]string{}, folder: t.TempDir()}
	var imports, cases strings.Builder
	for i, file := range mains {
		program := filepath.Dir(file)
		o.makeImportable(t, program)
		fmt.Fprintf(&imports, "\tp%d \"github.com/fishref/fishref/examples/%s\"\n", i, program)
		fmt.Fprintf(&cases, "\tcase %q:\n\t\tp%d.Main()\n", program, i)
	}
	o.put(t, filepath.Join("joint", "main.go"), fmt.Appendf(nil, jointMain, imports.String(), cases.String()))
	encoded, err := json.Marshal(o)
	require.NoError(t, err)
	goBuild(t, "-overlay", writeFile(t, "overlay.json", string(encoded)), "-o", dir, "./joint")

	suffix := ""
	if runtime.GOOS == "windows" {
		suffix = ".exe"
	}
	for _, file := range mains {
		name := filepath.Join(dir, filepath.Dir(file)+suffix)
		require.NoError(t, os.Link(filepath.Join(dir, "joint"+suffix), name))
	}
}
