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
	values := []fishref.Value{fishref.Defined(0), fishref.Undefined("why"), fishref.Defined(math.NaN())}
	text, err := json.Marshal(values)
	require.NoError(t, err)
	require.JSONEq(t, "[0,null,null]", string(text))

	var back []fishref.Value
	require.NoError(t, json.Unmarshal(text, &back))
	require.Equal(t, []fishref.Value{fishref.Defined(0), {}, {}}, back)
}

func TestValueAsNumberAndError(t *testing.T) {
	x, err := fishref.Defined(0.25).Float64()
	require.NoError(t, err)
	require.InDelta(t, 0.25, x, 0)

	_, err = fishref.Undefined("yield has no peak").Float64()
	require.ErrorIs(t, err, fishref.ErrUndefined)
	require.EqualError(t, err, "undefined: yield has no peak")
}

func TestValuePrints(t *testing.T) {
	third, none := fishref.Defined(1.0/3), fishref.Undefined("no peak")
	for _, c := range []struct {
		verb  string
		value fishref.Value
		want  string
	}{
		{verb: "%.2f", value: third, want: "0.33"},
		{verb: "%+8.1e", value: third, want: "+3.3e-01"},
		{verb: "%.3v", value: third, want: "0.333"},
		{verb: "%v", value: third, want: "0.333333"},
		{verb: "%+v", value: third, want: "0.333333"},
		{verb: "%10s", value: third, want: "  0.333333"},
		{verb: "%q", value: third, want: `"0.333333"`},
		{verb: "%#v", value: fishref.Defined(2), want: "fishref.Defined(2)"},
		{verb: "%.2f", value: none, want: "undefined (no peak)"},
		{verb: "%-21.2f", value: none, want: "undefined (no peak)  "},
		{verb: "%v", value: none, want: "undefined (no peak)"},
		{verb: "%#v", value: none, want: `fishref.Undefined("no peak")`},
		{verb: "%#v", want: "fishref.Value{}"},
	} {
		t.Run(c.verb+" "+c.want, func(t *testing.T) {
			require.Equal(t, c.want, fmt.Sprintf(c.verb, c.value))
		})
	}
}
