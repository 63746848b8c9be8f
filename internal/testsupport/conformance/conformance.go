// Package conformance gives tests the data that cannot ship with the project:
// real assessments, files as assessors wrote them, and other tools' answers.
package conformance

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
)

// Path returns a path in the folder that FISHREF_CONFORMANCE names, and skips
// the test if it names none.
func Path(t testing.TB, parts ...string) string {
	t.Helper()
	root := os.Getenv("FISHREF_CONFORMANCE")
	if root == "" {
		t.Skip("needs other people's data: set FISHREF_CONFORMANCE to the folder that holds it")
	}
	return filepath.Join(append([]string{root}, parts...)...)
}

// JSON decodes a file of reference answers.
func JSON[T any](t testing.TB, parts ...string) T {
	t.Helper()
	path := Path(t, append([]string{"reference"}, parts...)...)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var value T
	if err := json.Unmarshal(text, &value); err != nil {
		t.Fatal(err)
	}
	return value
}
