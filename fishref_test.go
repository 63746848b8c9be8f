package fishref_test

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
)

func TestValueInJSON(t *testing.T) {
	text, err := json.Marshal([]fishref.Value{fishref.Defined(0), fishref.Undefined("why"), fishref.Defined(math.NaN())})
	require.NoError(t, err)
	require.JSONEq(t, "[0,null,null]", string(text))
	var back []fishref.Value
	require.NoError(t, json.Unmarshal(text, &back))
	require.Equal(t, []fishref.Value{fishref.Defined(0), {}, {}}, back)
}

func TestParseRange(t *testing.T) {
	r, err := fishref.ParseRange("3-6")
	require.NoError(t, err)
	require.Equal(t, fishref.Range{First: 3, Last: 6}, r)
	for _, bad := range []string{"", "6-3", "a-b", "3-"} {
		_, err = fishref.ParseRange(bad)
		require.ErrorIs(t, err, fishref.ErrInvalid)
	}
}

func TestNotesNeverShareStorage(t *testing.T) {
	base := make(fishref.Notes, 0, 4).With(fishref.NoteFilled, "a")
	first, second := base.With(fishref.NoteCapped, "b"), base.With(fishref.NoteBoundary, "c").With(fishref.NoteFilled, "a")
	require.True(t, first.Has(fishref.NoteCapped))
	require.Len(t, second, 2)
}

func ExampleValue() {
	fmax := fishref.Undefined("yield per recruit has no peak")
	fmt.Println(fmax)
	fmt.Println(fishref.Defined(0.25).Get())
	// Output:
	// undefined (yield per recruit has no peak)
	// 0.25 true
}

func ExampleNewSeries() {
	index := fishref.NewSeries(2019, []float64{4, math.NaN(), 6})
	fmt.Println(index.Years)
	fmt.Println(index.At(2021))
	// Output:
	// [2019 2021]
	// 6 true
}
