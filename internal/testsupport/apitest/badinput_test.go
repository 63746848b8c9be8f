package apitest

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"path"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var most = flag.Int("mutants", 25, "spoiled calls of each function; 100000 covers them all")

// A call is a function, and sound arguments for it.
type call struct {
	name string
	fn   reflect.Value
	args []reflect.Value
}

// sound fills a function's parameters from the given values in order, and the
// rest from the fixtures by type.
func sound(name string, fn reflect.Value, fixtures, given []any) call {
	c := call{name: name, fn: fn}
	for t := range fn.Type().Ins() {
		arg, fits := reflect.New(t).Elem(), func(x any) bool { return reflect.TypeOf(x).AssignableTo(t) }
		if len(given) > 0 && fits(given[0]) {
			arg.Set(reflect.ValueOf(given[0]))
			given = given[1:]
		} else if i := slices.IndexFunc(fixtures, fits); i >= 0 {
			arg.Set(reflect.ValueOf(fixtures[i]))
		}
		c.args = append(c.args, arg)
	}
	return c
}

// try returns the call's error, and any fault in how it behaved.
func (c call) try(args []reflect.Value) (fault string, err error) {
	defer func() {
		if r := recover(); r != nil {
			fault = fmt.Sprint("panic: ", r)
		}
	}()
	invoke := c.fn.Call
	if c.fn.Type().IsVariadic() {
		invoke = c.fn.CallSlice
	}
	results := invoke(args)
	if n := len(results); n == 0 || results[n-1].Type() != reflect.TypeFor[error]() {
		return "", nil // it has no way to refuse
	}
	if err, failed := reflect.TypeAssert[error](results[len(results)-1]); failed {
		return "", err
	}
	for _, r := range results {
		if path, found := notFinite(r); found && !passesInputOn.MatchString(c.name) {
			return "result" + path + " is not finite", nil
		}
	}
	return "", nil
}

func allCalls(fixtures []any) (calls []call) {
	for _, row := range functions() {
		fn := reflect.ValueOf(row[0])
		name, _, _ := strings.Cut(path.Base(runtime.FuncForPC(fn.Pointer()).Name()), "[")
		calls = append(calls, sound(strings.NewReplacer("(*", "", ")", "").Replace(name), fn, fixtures, row[1:]))
	}
	for _, x := range fixtures {
		t := reflect.TypeOf(x)
		for m := range t.Methods() {
			receiver, _, _ := strings.Cut(strings.TrimPrefix(t.String(), "*"), "[")
			name := receiver + "." + m.Name
			if !slices.ContainsFunc(calls, func(c call) bool { return c.name == name }) && slices.Contains(exported(), name) && !writesFiles.MatchString(name) {
				calls = append(calls, sound(name, m.Func, fixtures, []any{x}))
			}
		}
	}
	return calls
}

func TestBadInput(t *testing.T) {
	if testing.Short() {
		t.Skip("makes thousands of calls")
	}
	calls := allCalls(fixtures())
	for _, name := range exported() {
		if !slices.ContainsFunc(calls, func(c call) bool { return c.name == name }) && !writesFiles.MatchString(name) {
			t.Errorf("%s is not tested; add it to the fixtures", name)
		}
	}
	for _, c := range calls {
		t.Run(c.name, func(t *testing.T) {
			if !strings.HasPrefix(c.name, "hcr.") && !strings.Contains(c.name, "Category2") { // they share a situation, which caches
				t.Parallel()
			}
			before := dump(c.args)
			fault, err := c.try(c.args)
			require.Empty(t, fault)
			require.NoError(t, err, "the sound call")
			if !changesItsInput.MatchString(c.name) {
				require.Equal(t, before, dump(c.args), "the call changed its input")
			}
			type spoiled struct {
				mutant
				arg int
			}
			var all []spoiled
			for i, arg := range c.args {
				for _, m := range mutants(arg, 8) {
					all = append(all, spoiled{m, i})
				}
			}
			rand.New(rand.NewPCG(1, 1)).Shuffle(len(all), reflect.Swapper(all))
			for _, m := range all[:min(len(all), *most)] {
				args := slices.Clone(c.args)
				args[m.arg] = m.make()
				if fault, _ := c.try(args); fault != "" {
					t.Errorf("argument %d%s: %s", m.arg, m.path, fault)
				}
			}
		})
	}
}

var (
	changesItsInput = regexp.MustCompile(`UnmarshalJSON|Multipliers|Assess|HandOver`)
	writesFiles     = regexp.MustCompile(`Save|WriteTAF`)
	// These hand on parts of their input unread, for the next step to check.
	passesInputOn = regexp.MustCompile(`Data.Without|Shortcut.Assess`)
)

func dump(args []reflect.Value) (texts []string) {
	for _, arg := range args {
		text, _ := json.Marshal(arg.Interface()) // what cannot be marshalled is not compared
		texts = append(texts, string(text))
	}
	return texts
}
