package apitest

import (
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/conformance"
)

// silentFields may change nothing and say nothing. Each pattern is matched against
// the function, and then the type and path of the field.
var silentFields = []struct{ pattern, reason string }{
	{`\.Workers$`, "no result may depend on it"},
	{`\.MaxIterations$`, "it decides only whether there is an error"},
	{`^dls\.InLoop `, "it returns a rule, which shows nothing until it advises"},
	{`^ices\.Prepare .*\.Mean`, "they change the Model, which JSON leaves out"},
	{`Freeze FproxyRule\.TargetYears$`, "a given Target comes first; Apply notes that, but Freeze has no notes"},
	{`SplineOptions\.MinCV$`, "it is a floor under CVs, and there are none"},
	{`^hcr\.HandOver\.Advise .*(Basis|LongTerm\.F)$`, "in any one year only one of its rules advises"},
	{`HarvestRate\.Basis$`, "it says which SSB the trigger sees, and there is no trigger"},
	{`Category2\.Btrigger$`, "the limit on change binds first"},
	{`TrendRule\.Level$`, "the rule takes one of three steps, and this index is far from the edge of one"},
	{`^srr\.CompareBlim Tails`, "they decide only Inside, and this Blim is far from a limit"},
	{`^(srr\.FTest|dls\.ReplacementRatio) .*Seed$`, "a few resamples can give the same count"},
	{`IntervalOptions\.Seed$`, "nothing is drawn without CVs"},
	{`\.CV\.(Bycatch\.|Discards\.Weight)|^risk\.Floss .*Weight$`, "one CV serves every call, and these vectors do not enter the points"},
	{`^risk\.EquilibriumStart Model\.(Clip|Bias)`, "one Model serves every call, and this one is deterministic"},
	{`^risk\.(Forecast|ReplacementYield) Start\.`, "one Start serves every call, and these are deterministic and have no lag"},
	{`^(risk\.Project|hcr\.Rebuild) Start\.F$`, "every year has a target of its own"},
	{`ScheduleCV ScheduleOptions\.Yield$`, "the CVs cover every part of the catch"},
}

// TestEveryOptionCounts changes each field of each struct of settings in each call.
// Some value that is accepted must change the result or its notes, on easy data or on hard.
func TestEveryOptionCounts(t *testing.T) {
	if testing.Short() {
		t.Skip("makes thousands of calls")
	}
	easy := fixtures()
	hard := slices.Concat(hardFixtures(t), easy)
	counts := map[string]bool{}
	for _, c := range slices.Concat(allCalls(easy), allCalls(hard)) {
		c.tryFields(hard, counts)
	}

	for _, s := range silentFields {
		isNeeded := false
		pattern := regexp.MustCompile(s.pattern)
		for name := range counts {
			if !counts[name] && pattern.MatchString(name) {
				isNeeded = true
				delete(counts, name)
			}
		}
		assert.True(t, isNeeded, "the exception %s is no longer needed", s.pattern)
	}
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		if !counts[name] {
			t.Errorf("%s changes nothing, and there is no note", name)
		}
	}
}

// tryFields records which fields of the call's settings count.
func (c call) tryFields(spare []any, counts map[string]bool) {
	if drawsOrWrites.MatchString(c.name) || !slices.ContainsFunc(c.args, holdsSettings) {
		return
	}
	before, err := c.outcome(c.args)
	if err != nil {
		return // on hard data; TestBadInput requires that the easy call works
	}
	for i, arg := range c.args {
		if !holdsSettings(arg) {
			continue
		}
		for _, f := range fieldsOf(arg, spare) {
			name := c.name + " " + concrete(arg).Type().Name() + f.path
			counts[name] = counts[name] || c.counts(i, f, before)
		}
	}
}

var (
	drawsOrWrites = regexp.MustCompile(`^report\.|Validate$|Clone$|String$|Write`)
	settingsType  = regexp.MustCompile(`Options$|Model$|^(Procedure|Traits|Tails|Start|Survey|Target)$`)
)

func concrete(v reflect.Value) reflect.Value {
	for (v.Kind() == reflect.Interface || v.Kind() == reflect.Pointer) && !v.IsNil() {
		v = v.Elem()
	}
	return v
}

func holdsSettings(arg reflect.Value) bool {
	if concrete(arg).Kind() != reflect.Struct {
		return false
	}
	switch arg.Interface().(type) {
	case hcr.Rule, hcr.Assessment, dls.Rule:
		return true
	}
	return settingsType.MatchString(concrete(arg).Type().Name())
}

// counts reports whether some value of a field changes the outcome, or all are refused.
func (c call) counts(arg int, f field, before string) bool {
	isEverAccepted := false
	for _, changed := range f.changes {
		args := slices.Clone(c.args)
		args[arg] = changed()
		after, err := c.outcome(args)
		if err == nil && after != before {
			return true
		}
		isEverAccepted = isEverAccepted || err == nil
	}
	return !isEverAccepted
}

// outcome returns the call's results less their settings, which repeat a field
// whether or not it counts.
func (c call) outcome(args []reflect.Value) (string, error) {
	var text strings.Builder
	for _, result := range c.fn.Call(afresh(args)) {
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

// A field is one part of a struct of settings, with copies of the struct that differ in it.
type field struct {
	path    string
	changes []func() reflect.Value
	// holdsMemory says that the field is not copied with its struct.
	holdsMemory bool
}

func fieldsOf(v reflect.Value, spare []any) (fields []field) {
	inside := func(label string, part reflect.Value, put func(reflect.Value) reflect.Value) {
		for _, inner := range fieldsOf(part, spare) {
			f := field{path: label + inner.path, holdsMemory: inner.holdsMemory || v.Kind() == reflect.Pointer}
			for _, changed := range inner.changes {
				f.changes = append(f.changes, func() reflect.Value { return put(changed()) })
			}
			fields = append(fields, f)
		}
	}
	t := v.Type()
	switch {
	case t.Kind() == reflect.Func:
	case strings.HasSuffix(t.String(), "srr.ModelRecord"): // TestSettingsReplay has these
	case t.Kind() == reflect.Interface && !v.IsNil() && holdsSettings(v):
		inside("", v.Elem(), func(part reflect.Value) reflect.Value { return part.Convert(t) })
	case t.Kind() == reflect.Pointer:
		target := reflect.Zero(t.Elem())
		if !v.IsNil() {
			target = v.Elem()
		}
		inside("", target, func(part reflect.Value) reflect.Value {
			out := reflect.New(t.Elem())
			out.Elem().Set(part)
			return out
		})
	case t.Kind() == reflect.Struct && t.PkgPath() != reflect.TypeFor[fishref.Value]().PkgPath():
		for i := range t.NumField() {
			if !t.Field(i).IsExported() {
				continue
			}
			inside("."+t.Field(i).Name, v.Field(i), func(part reflect.Value) reflect.Value {
				out := reflect.New(t).Elem()
				out.Set(v)
				out.Field(i).Set(part)
				return out
			})
		}
	default:
		f := field{holdsMemory: t.Kind() == reflect.Slice || t == reflect.TypeFor[fishref.Series]()}
		for _, other := range otherValues(v, spare) {
			f.changes = append(f.changes, func() reflect.Value { return other })
		}
		fields = append(fields, f)
	}
	return fields
}
