package examples_test

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
)

// programs is the folder in which the example programs are built.
type programs string

// withoutSymbols makes linking quicker. A panic still names its line.
const withoutSymbols = "-ldflags=-s -w"

func buildPrograms(t *testing.T) programs {
	t.Helper()
	dir := t.TempDir()
	if conformance.IsFullRun() {
		goBuild(t, "-o", dir, "./...")
	} else {
		buildJointly(t, dir)
	}
	return programs(dir)
}

func goBuild(t *testing.T, args ...string) {
	t.Helper()
	args = append([]string{"build", "-buildvcs=false", withoutSymbols}, args...)
	out, err := exec.CommandContext(t.Context(), "go", args...).CombinedOutput()
	require.NoError(t, err, string(out))
}

func (dir programs) run(t *testing.T, name string, args ...string) (stdout, stderr string, err error) {
	t.Helper()
	var out, notes bytes.Buffer
	cmd := exec.CommandContext(t.Context(), filepath.Join(string(dir), name), args...)
	cmd.Stdout = &out
	cmd.Stderr = &notes
	err = cmd.Run()
	return out.String(), notes.String(), err
}

// json runs a program that must succeed, and decodes what it prints.
func (dir programs) json(t *testing.T, name string, args ...string) object {
	t.Helper()
	out, notes, err := dir.run(t, name, append(args, "-json")...)
	require.NoError(t, err, notes)
	var o object
	require.NoError(t, json.Unmarshal([]byte(out), &o))
	return o
}

// object is a JSON object. A key with dots leads into those inside it.
type object map[string]any

// at returns the value under a key, which must be there.
func (o object) at(t *testing.T, key string) any {
	t.Helper()
	first, rest, isNested := strings.Cut(key, ".")
	require.Contains(t, o, first)
	if !isNested {
		return o[first]
	}
	inner, isObject := o[first].(map[string]any)
	require.True(t, isObject, key)
	return object(inner).at(t, rest)
}

// first returns the first object of a list.
func (o object) first(t *testing.T, key string) object {
	t.Helper()
	list, isList := o.at(t, key).([]any)
	require.True(t, isList, key)
	first, isObject := list[0].(map[string]any)
	require.True(t, isObject, key)
	return first
}
