package conformance

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("promise", false, "add new names to the lists of promised ones")

// Promised fails if a name listed in the file is not among today's. With
// -promise it adds the new ones, and never takes any away.
func Promised(t testing.TB, file string, today []string) {
	t.Helper()
	text, err := os.ReadFile(file)
	if err != nil && !*update {
		t.Fatal(err)
	}
	for name := range strings.FieldsSeq(string(text)) {
		if !slices.Contains(today, name) {
			t.Errorf("%s is promised in %s, and is gone", name, file)
		}
	}
	if *update && !t.Failed() {
		names := slices.Compact(slices.Sorted(slices.Values(today)))
		if err := os.WriteFile(file, []byte(strings.Join(names, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}
