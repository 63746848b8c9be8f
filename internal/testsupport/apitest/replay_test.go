package apitest

import (
	"encoding/json"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
)

// TestSettingsReplay stores a result's settings as JSON, and runs them again. The
// answer must be the same, or there must be an error.
func TestSettingsReplay(t *testing.T) {
	if testing.Short() {
		t.Skip("makes thousands of calls")
	}
	t.Parallel()
	const fieldsPerSample = 3
	spare := newSpares(t, slices.Concat(fixtures(t), hardFixtures(t)))
	for _, c := range allCalls(t, spare.fixtures) {
		arg := c.storedArgument()
		if arg < 0 || c.name == "srr.FitKernel" { // given its bandwidth, it has no search to report
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			require.True(t, c.replays(t, arg, c.args[arg], ""), "the sound call")
			for _, f := range fieldsOf(c.args[arg], spare) {
				if c.skips(f.path) || !conformance.IsSampled("replay "+c.name+f.path, fieldsPerSample) {
					continue
				}
				for _, changed := range f.changes {
					if c.replays(t, arg, changed(), f.path) {
						break
					}
				}
			}
		})
	}
}

// storedArgument returns the argument that the result keeps as its Settings, or -1.
func (c call) storedArgument() int {
	t := c.fn.Type()
	if t.NumOut() == 0 || t.Out(0).Kind() != reflect.Struct {
		return -1
	}
	settings, isStored := t.Out(0).FieldByName("Settings")
	if !isStored {
		return -1
	}
	return slices.IndexFunc(c.args, func(arg reflect.Value) bool { return arg.Type() == settings.Type })
}

// replays reports whether the settings were accepted, and if so replays them.
func (c call) replays(t *testing.T, arg int, settings reflect.Value, changed string) bool {
	t.Helper()
	results := c.fn.Call(afresh(c.with(arg, settings)))
	first, err := outcomeOf(results)
	if err != nil {
		return false
	}

	stored, err := json.Marshal(results[0].FieldByName("Settings").Interface())
	require.NoError(t, err, changed)
	restored := reflect.New(settings.Type())
	require.NoError(t, json.Unmarshal(stored, restored.Interface()), changed)
	second, err := c.outcome(c.with(arg, restored.Elem()))
	if err == nil && second != first && withoutNotes(second) != withoutNotes(first) {
		t.Errorf("with %s set, a replay gives another answer", changed)
	}
	return true
}

// withoutNotes lets a replay be silent about a default that it is now given.
func withoutNotes(outcome string) string { return notesInOutcome.ReplaceAllString(outcome, "") }

var notesInOutcome = regexp.MustCompile(`notes:(<nil>|\[(map\[code:\w+ text:.*?\] ?)*\])`)
