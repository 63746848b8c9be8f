package apitest

import (
	"fmt"
	"math"
	"reflect"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// A mutant is a copy of a value with one part spoiled.
type mutant struct {
	path string
	make func() reflect.Value
}

// mutants spoils each part of v in turn. It never changes v.
func mutants(v reflect.Value, depth int) (all []mutant) {
	t := v.Type()
	replace := func(values ...any) {
		for _, x := range values {
			all = append(all, mutant{fmt.Sprint(" = ", x), func() reflect.Value { return reflect.ValueOf(x).Convert(t) }})
		}
	}
	inside := func(label string, part reflect.Value, put func(reflect.Value) reflect.Value) {
		for _, m := range mutants(part, depth-1) {
			all = append(all, mutant{label + m.path, func() reflect.Value { return put(m.make()) }})
		}
	}
	if !v.IsZero() {
		all = append(all, mutant{" = zero", func() reflect.Value { return reflect.Zero(t) }})
	}
	switch kind := t.Kind(); {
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
				inside("."+t.Field(i).Name, v.Field(i), func(part reflect.Value) reflect.Value {
					out := reflect.New(t).Elem()
					out.Set(v)
					out.Field(i).Set(part)
					return out
				})
			}
		}
	case kind == reflect.Slice:
		clone := func() reflect.Value { return reflect.AppendSlice(reflect.Zero(t), v) }
		all = append(all, mutant{" is longer", func() reflect.Value { return reflect.Append(clone(), reflect.Zero(t.Elem())) }})
		if last := v.Len() - 1; last >= 0 {
			all = append(all, mutant{" is shorter", func() reflect.Value { return v.Slice3(0, last, last) }})
			inside("[last]", v.Index(last), func(part reflect.Value) reflect.Value {
				out := clone()
				out.Index(last).Set(part)
				return out
			})
		}
	case kind == reflect.Pointer && !v.IsNil() && t.Elem().Name() != "Rand":
		inside("", v.Elem(), func(part reflect.Value) reflect.Value {
			out := reflect.New(t.Elem())
			out.Elem().Set(part)
			return out
		})
	case kind == reflect.Interface && !v.IsNil() && t.PkgPath() != "context" && t.PkgPath() != "io":
		inside("", v.Elem(), func(part reflect.Value) reflect.Value { return part.Convert(t) })
	}
	return all
}

// notFinite returns the path to a NaN or an infinity in v, or nothing.
func notFinite(v reflect.Value) (string, bool) {
	switch kind := v.Kind(); {
	case kind == reflect.Float64:
		return "", math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0)
	case kind == reflect.Pointer || kind == reflect.Interface:
		return notFinite(v.Elem())
	case kind == reflect.Slice:
		for i := range v.Len() {
			if path, found := notFinite(v.Index(i)); found {
				return "[]" + path, true
			}
		}
	case kind == reflect.Struct && v.Type() != reflect.TypeFor[stock.Table]() && v.Type().Name() != "Plot": // a table marks gaps by NaN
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
