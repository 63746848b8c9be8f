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
	spare := slices.Concat(fixtures(), hardFixtures(t))
	for _, c := range allCalls(spare) {
		if holdsItsInput.MatchString(c.name) {
			continue
		}
		c.requireNoSharing(t, c.args)
		for i, arg := range c.args {
			if !holdsSettings(arg) {
				continue
			}
			for _, f := range fieldsOf(arg, spare) {
				if f.holdsMemory && !testing.Short() {
					c.tryUntilAccepted(t, i, f)
				}
			}
		}
	}
}

func (c call) tryUntilAccepted(t *testing.T, arg int, f field) {
	t.Helper()
	for _, changed := range f.changes {
		args := slices.Clone(c.args)
		args[arg] = changed()
		if c.requireNoSharing(t, args) {
			return
		}
	}
}

// requireNoSharing reports whether the call succeeded.
func (c call) requireNoSharing(t *testing.T, args []reflect.Value) bool {
	t.Helper()
	invoke := c.fn.Call
	if c.fn.Type().IsVariadic() {
		invoke = c.fn.CallSlice
	}
	var given, returned []block
	for _, arg := range args {
		given = appendBlocks(given, arg, "", 0)
	}
	for _, result := range invoke(args) {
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
	const deepest = 10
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
		for i := range min(v.Len(), 3) {
			blocks = appendBlocks(blocks, v.Index(i), path+"[]", depth+1)
		}
	}
	return blocks
}
