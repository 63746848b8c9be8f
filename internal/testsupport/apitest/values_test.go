package apitest

import (
	"reflect"
	"testing"

	"github.com/fishref/fishref"
)

// spares are values to put in the place of a setting.
type spares struct {
	fixtures []any
	// choices has the string constants of each type.
	choices map[string][]string
}

func newSpares(t *testing.T, fixtures []any) spares {
	t.Helper()
	return spares{fixtures: fixtures, choices: stringConstants(t)}
}

// otherValues returns plausible values of v's type, other than v.
func otherValues(v reflect.Value, spare spares) (others []reflect.Value) {
	t := v.Type()
	add := func(x any) {
		value := reflect.ValueOf(x).Convert(t)
		if !reflect.DeepEqual(value.Interface(), v.Interface()) {
			others = append(others, value)
		}
	}
	// Among these are a likely fraction, F, length and biomass.
	numbers := []float64{0.3, 0.7, 0.05, 1.5, 4, 30, 120, 400, 5000, 0.001}
	switch x := v.Interface().(type) {
	case fishref.Value:
		for _, number := range numbers {
			add(fishref.Defined(number))
		}
	case fishref.Range:
		for _, first := range []int{2, 12, 1985, 1995} { // ages, and years of a loop or of the calendar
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
		for _, choice := range spare.choices[t.String()] {
			add(choice)
		}
		add("other")
	case reflect.Slice, reflect.Interface, reflect.Struct:
		for _, x := range spare.fixtures {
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
