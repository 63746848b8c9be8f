package hcr

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/perrecruit"
)

// leaves returns the fields of a struct by name, with those of the structs in it.
func leaves(v reflect.Value) map[string]reflect.Value {
	all := map[string]reflect.Value{}
	for field, value := range v.Fields() {
		if value.Kind() != reflect.Struct {
			all[field.Name] = value
			continue
		}
		for name, inner := range leaves(value) {
			all[field.Name+"."+name] = inner
		}
	}
	return all
}

// fullSchedule has something in every vector, however many a schedule comes to have.
func fullSchedule() perrecruit.Schedule {
	var s perrecruit.Schedule
	for _, field := range leaves(reflect.ValueOf(&s).Elem()) {
		if field.Kind() == reflect.Slice {
			field.Set(reflect.ValueOf([]float64{1, 2}))
		}
	}
	return s
}

func TestEveryFieldOfAScheduleIsCopiedAndCompared(t *testing.T) {
	for name := range leaves(reflect.ValueOf(perrecruit.Schedule{})) {
		t.Run(name, func(t *testing.T) {
			original := fullSchedule()
			var copies block
			copied := copies.schedule(original)
			require.True(t, sameSchedule(&copied, &original))

			field := leaves(reflect.ValueOf(&copied).Elem())[name]
			switch field.Kind() {
			case reflect.Slice:
				field.Index(1).SetFloat(3)
			case reflect.Int:
				field.SetInt(1)
			case reflect.Bool:
				field.SetBool(true)
			case reflect.String:
				field.SetString("other")
			default:
				t.Fatalf("the test cannot change a %v", field.Kind())
			}
			require.False(t, sameSchedule(&copied, &original))
			require.Equal(t, fullSchedule(), original)
		})
	}
}

func TestAppendingToACopyLeavesTheNextAlone(t *testing.T) {
	copies := make(block, 0, 2)
	first := copies.concat([]float64{1})
	second := copies.concat([]float64{2})
	require.Equal(t, []float64{1, 9}, append(first, 9))
	require.Equal(t, []float64{2}, second)
}
