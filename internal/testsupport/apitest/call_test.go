package apitest

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"path"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

// A call is a function, and sound arguments for it.
type call struct {
	name string
	fn   reflect.Value
	args []reflect.Value
}

var writesFiles = regexp.MustCompile(`Save|WriteTAF`)

// allCalls has each listed function, and each other exported method of the fixtures.
func allCalls(t *testing.T, fixtures []any) []call {
	t.Helper()
	var calls []call
	for _, row := range functions(t) {
		fn := reflect.ValueOf(row[0])
		calls = append(calls, sound(nameOf(fn), fn, fixtures, row[1:]))
	}

	api := exported(t)
	for _, receiver := range fixtures {
		of := reflect.TypeOf(receiver)
		for method := range of.Methods() {
			name := bareType(of.String()) + "." + method.Name
			if slices.Contains(api, name) && !hasCall(calls, name) && !writesFiles.MatchString(name) {
				calls = append(calls, sound(name, method.Func, fixtures, []any{receiver}))
			}
		}
	}
	return calls
}

func hasCall(calls []call, name string) bool {
	return slices.ContainsFunc(calls, func(c call) bool { return c.name == name })
}

// nameOf names a function or a method as [exported] does.
func nameOf(fn reflect.Value) string {
	name := path.Base(runtime.FuncForPC(fn.Pointer()).Name())
	name, _, _ = strings.Cut(name, "[")
	return strings.NewReplacer("(*", "", ")", "").Replace(name)
}

// sound fills a function's parameters from the given values in order, and the
// rest from the fixtures by type.
func sound(name string, fn reflect.Value, fixtures, given []any) call {
	c := call{name: name, fn: fn}
	for parameter := range fn.Type().Ins() {
		arg := reflect.New(parameter).Elem()
		fits := func(x any) bool { return reflect.TypeOf(x).AssignableTo(parameter) }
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

// with returns the sound arguments with one replaced.
func (c call) with(i int, arg reflect.Value) []reflect.Value {
	args := slices.Clone(c.args)
	args[i] = arg
	return args
}

func (c call) invoke(args []reflect.Value) []reflect.Value {
	if c.fn.Type().IsVariadic() {
		return c.fn.CallSlice(args)
	}
	return c.fn.Call(args)
}

// passesInputOn lists the calls that hand on parts of their input unread, for the next step to check.
var passesInputOn = regexp.MustCompile(`Data.Without|Shortcut.Assess`)

// try returns the call's error, and any fault in how it behaved.
func (c call) try(args []reflect.Value) (fault string, err error) {
	defer func() {
		if r := recover(); r != nil {
			fault = fmt.Sprint("panic: ", r)
		}
	}()
	results := c.invoke(args)
	last := len(results) - 1
	returnsAnError := last >= 0 && results[last].Type() == reflect.TypeFor[error]()
	if !returnsAnError || strings.HasSuffix(c.name, ".Unwrap") {
		return "", nil // it has no way to refuse
	}
	if err, failed := reflect.TypeAssert[error](results[last]); failed {
		return "", err
	}
	for _, r := range results {
		path, found := notFinite(r)
		if found && !passesInputOn.MatchString(c.name) {
			return "result" + path + " is not finite", nil
		}
	}
	return "", nil
}

// outcome returns the call's results less their settings, which repeat a field
// whether or not it counts.
func (c call) outcome(args []reflect.Value) (string, error) {
	return outcomeOf(c.fn.Call(afresh(args)))
}

func outcomeOf(results []reflect.Value) (string, error) {
	var text strings.Builder
	for _, result := range results {
		if err, failed := reflect.TypeAssert[error](result); failed {
			return "", err
		}
		var decoded any
		encoded, err := json.Marshal(result.Interface())
		if err != nil || json.Unmarshal(encoded, &decoded) != nil {
			decoded = result.Interface()
		}
		fmt.Fprint(&text, conformance.WithoutSettings(decoded))
	}
	return text.String(), nil
}

// afresh replaces the arguments that a call uses up or changes.
func afresh(args []reflect.Value) []reflect.Value {
	args = slices.Clone(args)
	for i, arg := range args {
		switch x := arg.Interface().(type) {
		case *rand.Rand:
			args[i] = reflect.ValueOf(rand.New(rand.NewPCG(1, 1)))
		case hcr.Evidence:
			x.Rand = rand.New(rand.NewPCG(1, 1))
			args[i] = reflect.ValueOf(x)
		case *hcr.Shortcut:
			copied := *x
			args[i] = reflect.ValueOf(&copied)
		case *hcr.HandOver:
			copied := *x
			args[i] = reflect.ValueOf(&copied)
		}
	}
	return args
}

// notFinite returns the path to a NaN or an infinity in v, or nothing.
func notFinite(v reflect.Value) (string, bool) {
	switch v.Kind() {
	case reflect.Float64:
		return "", math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0)
	case reflect.Pointer, reflect.Interface:
		return notFinite(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			if path, found := notFinite(v.Index(i)); found {
				return "[]" + path, true
			}
		}
	case reflect.Struct:
		// A table marks its gaps by NaN, and a plot is gonum's.
		if v.Type() == reflect.TypeFor[stock.Table]() || v.Type().Name() == "Plot" {
			return "", false
		}
		for field, part := range v.Fields() {
			if !field.IsExported() {
				continue
			}
			if path, found := notFinite(part); found {
				return "." + field.Name + path, true
			}
		}
	}
	return "", false
}
