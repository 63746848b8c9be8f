package apitest

import (
	"reflect"
	"regexp"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/hcr"
)

var settingsType = regexp.MustCompile(`Options$|Model$|^(Procedure|Traits|Tails|Start|Survey|Target)$`)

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

// A field is one part of a struct of settings, with copies of the struct that differ in it.
type field struct {
	path    string
	changes []func() reflect.Value
	// holdsMemory says that the field is not copied with its struct.
	holdsMemory bool
}

// fieldsOf lists the fields of some settings, and of any settings inside them.
func fieldsOf(v reflect.Value, spare spares) (fields []field) {
	inside := func(label string, part reflect.Value, put putter) {
		for _, inner := range fieldsOf(part, spare) {
			f := field{
				path:        label + inner.path,
				holdsMemory: inner.holdsMemory || v.Kind() == reflect.Pointer,
			}
			for _, changed := range inner.changes {
				f.changes = append(f.changes, func() reflect.Value { return put(changed()) })
			}
			fields = append(fields, f)
		}
	}
	t := v.Type()
	// A Value, a Range or a Series is one setting, and not a struct of them.
	isOfRootPackage := t.PkgPath() == reflect.TypeFor[fishref.Value]().PkgPath()
	switch {
	case t.Kind() == reflect.Func:
	case strings.HasSuffix(t.String(), "srr.ModelRecord"): // TestSettingsReplay has these
	case t.Kind() == reflect.Interface && !v.IsNil() && holdsSettings(v):
		inside("", v.Elem(), intoInterface(t))
	case t.Kind() == reflect.Pointer:
		target := reflect.Zero(t.Elem())
		if !v.IsNil() {
			target = v.Elem()
		}
		inside("", target, intoPointer(t))
	case t.Kind() == reflect.Struct && !isOfRootPackage:
		for i := range t.NumField() {
			if t.Field(i).IsExported() {
				inside("."+t.Field(i).Name, v.Field(i), intoField(v, i))
			}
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
