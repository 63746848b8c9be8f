package apitest

import (
	"go/ast"
	"go/token"
	"go/types"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"sync"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
)

// otherValues returns plausible values of v's type, other than v.
func otherValues(v reflect.Value, spare []any) (others []reflect.Value) {
	t := v.Type()
	add := func(x any) {
		value := reflect.ValueOf(x).Convert(t)
		if !reflect.DeepEqual(value.Interface(), v.Interface()) {
			others = append(others, value)
		}
	}
	numbers := []float64{0.3, 0.7, 0.05, 1.5, 4, 30, 120, 400, 5000, 0.001}
	switch x := v.Interface().(type) {
	case fishref.Value:
		for _, number := range numbers {
			add(fishref.Defined(number))
		}
	case fishref.Range:
		for _, first := range []int{2, 12, 1985, 1995} {
			add(fishref.Range{First: first, Last: first + 2})
			add(fishref.Range{First: first, Last: first + 12})
		}
	case []float64:
		for _, length := range []int{max(len(x), 2), 1, 3, 4, 6, 7, 8} {
			for _, number := range []float64{0.4, 120} {
				add(rising(number, length))
			}
		}
	case []int:
		add([]int{1990, 1991})
	}

	switch t.Kind() {
	case reflect.Bool:
		add(!v.Bool())
	case reflect.Uint64:
		add(v.Uint() + 1)
	case reflect.Float64:
		for _, number := range numbers {
			add(number)
		}
	case reflect.Int:
		for _, n := range []int{1, 2, 3, 5, 12, 25, 60, 1995, 0} {
			add(n)
		}
	case reflect.String:
		for _, choice := range choices()[t.String()] {
			add(choice)
		}
		add("other")
	case reflect.Slice, reflect.Interface, reflect.Struct:
		for _, x := range spare {
			if reflect.TypeOf(x).AssignableTo(t) {
				add(x)
			}
		}
	}
	return others
}

func rising(first float64, length int) []float64 {
	values := make([]float64, length)
	for i := range values {
		values[i] = first * (1 + float64(i)/10)
	}
	return values
}

// choices lists the string constants of each type, as in "risk.Weighting".
var choices = sync.OnceValue(func() map[string][]string {
	all := map[string][]string{}
	for _, file := range sources() {
		for node := range ast.Preorder(file) {
			spec, isValue := node.(*ast.ValueSpec)
			if !isValue || spec.Type == nil || len(spec.Values) != 1 {
				continue
			}
			literal, isLiteral := spec.Values[0].(*ast.BasicLit)
			if isLiteral && literal.Kind == token.STRING {
				name := file.Name.Name + "." + types.ExprString(spec.Type)
				text, _ := strconv.Unquote(literal.Value) // the compiler has accepted it
				all[name] = append(all[name], text)
			}
		}
	}
	return all
})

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
			args[i] = reflect.ValueOf(new(*x))
		case *hcr.HandOver:
			args[i] = reflect.ValueOf(new(*x))
		}
	}
	return args
}
