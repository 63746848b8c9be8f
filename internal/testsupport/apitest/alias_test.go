package apitest

import (
	"reflect"
	"regexp"
	"slices"
	"testing"
)

// holdsItsInput lists the functions whose job is to wrap or to point into what they are given.
var holdsItsInput = regexp.MustCompile(`^(hcr\.Shortcut\.Assess|risk\.ScanResult\.Rows)$`)

// TestResultsShareNoMemoryWithInputs holds every call to the rule that inputs are never kept.
func TestResultsShareNoMemoryWithInputs(t *testing.T) {
	t.Parallel()
	spare := newSpares(t, slices.Concat(fixtures(t), hardFixtures(t)))
	for _, c := range allCalls(t, spare.fixtures) {
		if holdsItsInput.MatchString(c.name) || c.returnsOnlyAnError() {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			c.requireNoSharing(t, c.args)
			if !testing.Short() {
				c.trySettingsWithMemory(t, spare)
			}
		})
	}
}

func (c call) returnsOnlyAnError() bool {
	return c.fn.Type().NumOut() == 1 && c.fn.Type().Out(0) == reflect.TypeFor[error]()
}

// trySettingsWithMemory gives a value to each setting that is a slice or a pointer.
func (c call) trySettingsWithMemory(t *testing.T, spare spares) {
	t.Helper()
	for i, arg := range c.args {
		if !holdsSettings(arg) {
			continue
		}
		for _, f := range fieldsOf(arg, spare) {
			if f.holdsMemory && !c.skips(f.path) {
				c.tryUntilAccepted(t, i, f)
			}
		}
	}
}

func (c call) tryUntilAccepted(t *testing.T, arg int, f field) {
	t.Helper()
	for _, changed := range f.changes {
		if c.requireNoSharing(t, c.with(arg, changed())) {
			return
		}
	}
}

// requireNoSharing reports whether the call succeeded.
func (c call) requireNoSharing(t *testing.T, args []reflect.Value) bool {
	t.Helper()
	var given, returned []block
	for _, arg := range args {
		given = appendBlocks(given, arg, "", 0)
	}
	for _, result := range c.invoke(args) {
		if _, failed := reflect.TypeAssert[error](result); failed {
			return false
		}
		returned = appendBlocks(returned, result, "", 0)
	}
	for _, b := range returned {
		if slices.ContainsFunc(given, b.overlaps) {
			t.Errorf("%s: result%s shares memory with an input", c.name, b.path)
			break
		}
	}
	return true
}

// A block is the memory that a slice, or a pointer to a number, leads to.
type block struct {
	from, to uintptr
	path     string
}

func (b block) overlaps(other block) bool { return b.from < other.to && other.from < b.to }

func appendBlocks(blocks []block, v reflect.Value, path string, depth int) []block {
	const deepest = 10      // so that a cycle ends
	const firstElements = 3 // the rest of a slice is made in the same way
	if depth > deepest {
		return blocks
	}
	switch v.Kind() {
	case reflect.Interface:
		// A curve, a model or a prior may be of the user's own type, which cannot be copied.
	case reflect.Pointer:
		if !v.IsNil() && v.Elem().Kind() == reflect.Int {
			return append(blocks, block{from: v.Pointer(), to: v.Pointer() + 1, path: path})
		}
		return appendBlocks(blocks, v.Elem(), path, depth+1)
	case reflect.Struct:
		for f, part := range v.Fields() {
			blocks = appendBlocks(blocks, part, path+"."+f.Name, depth+1)
		}
	case reflect.Slice:
		size := uintptr(v.Len()) * v.Type().Elem().Size()
		blocks = append(blocks, block{from: v.Pointer(), to: v.Pointer() + size, path: path})
		for i := range min(v.Len(), firstElements) {
			blocks = appendBlocks(blocks, v.Index(i), path+"[]", depth+1)
		}
	}
	return blocks
}
