package fishref_test

import (
	"encoding/json"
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
