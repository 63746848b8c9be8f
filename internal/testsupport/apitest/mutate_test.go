package apitest

import (
	"fmt"
	"math"
	"reflect"

	"github.com/fishref/fishref"
)

// A mutant is a copy of a value with one part spoiled.
type mutant struct {
	path string
	make func() reflect.Value
}

// mutants spoils each part of v in turn. It never changes v.
func mutants(v reflect.Value, depth int) (all []mutant) {
	t := v.Type()
	add := func(path string, make func() reflect.Value) {
		all = append(all, mutant{path: path, make: make})
	}
	replace := func(values ...any) {
		for _, x := range values {
			add(fmt.Sprint(" = ", x), func() reflect.Value { return reflect.ValueOf(x).Convert(t) })
		}
	}
	// inside spoils a part, which put then sets in a copy of v.
	inside := func(label string, part reflect.Value, put putter) {
		for _, m := range mutants(part, depth-1) {
			add(label+m.path, func() reflect.Value { return put(m.make()) })
		}
	}

	if !v.IsZero() {
		add(" = zero", func() reflect.Value { return reflect.Zero(t) })
	}
	kind := t.Kind()
	switch {
	case depth == 0:
	case t == reflect.TypeFor[fishref.Value]():
		replace(fishref.Defined(0), fishref.Defined(-1), fishref.Defined(1e308), fishref.Undefined("none"))
	case kind == reflect.Float64:
		replace(-1.0, math.NaN(), math.Inf(1), math.Inf(-1), 1e308, 1e-308)
	case kind == reflect.Int:
		replace(-1, 1, math.MaxInt, math.MinInt)
	case kind == reflect.Bool:
		replace(true)
	case kind == reflect.String:
		replace("?")
	case kind == reflect.Struct:
		for i := range t.NumField() {
			if t.Field(i).IsExported() {
				inside("."+t.Field(i).Name, v.Field(i), intoField(v, i))
			}
		}
	case kind == reflect.Slice:
		add(" is longer", func() reflect.Value { return reflect.Append(cloneSlice(v), reflect.Zero(t.Elem())) })
		if last := v.Len() - 1; last >= 0 {
			add(" is shorter", func() reflect.Value { return v.Slice3(0, last, last) })
			inside("[last]", v.Index(last), intoElement(v, last))
		}
	case kind == reflect.Pointer && !v.IsNil() && t.Elem().Name() != "Rand":
		inside("", v.Elem(), intoPointer(t))
	case kind == reflect.Interface && !v.IsNil() && t.PkgPath() != "context" && t.PkgPath() != "io":
		inside("", v.Elem(), intoInterface(t))
	}
	return all
}

// A putter returns a new whole that has the given part.
type putter func(part reflect.Value) reflect.Value

func intoField(v reflect.Value, i int) putter {
	return func(part reflect.Value) reflect.Value {
		whole := reflect.New(v.Type()).Elem()
		whole.Set(v)
		whole.Field(i).Set(part)
		return whole
	}
}

func intoElement(v reflect.Value, i int) putter {
	return func(part reflect.Value) reflect.Value {
		whole := cloneSlice(v)
		whole.Index(i).Set(part)
		return whole
	}
}

func intoPointer(t reflect.Type) putter {
	return func(part reflect.Value) reflect.Value {
		whole := reflect.New(t.Elem())
		whole.Elem().Set(part)
		return whole
	}
}

func intoInterface(t reflect.Type) putter {
	return func(part reflect.Value) reflect.Value { return part.Convert(t) }
}

func cloneSlice(v reflect.Value) reflect.Value {
	return reflect.AppendSlice(reflect.Zero(v.Type()), v)
}
