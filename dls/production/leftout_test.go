package production_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
)

func TestANoteSaysWhichIndexValuesAreLeftOut(t *testing.T) {
	index := fishref.NewSeries(2000, []float64{10, 10, 9, 0, 7, 7, 6, 6})
	fit, err := production.Fit(t.Context(), production.Data{
		Catch:   fishref.NewSeries(2001, []float64{10, 20, 30, 30, 20, 10}),
		Indices: []production.Index{{Series: index}},
	}, production.Options{})
	require.NoError(t, err)

	notes := fmt.Sprint(fit.Notes)
	require.Contains(t, notes, "the index is left out in 2003, where it is zero")
	require.Contains(t, notes, "the index is left out in 2000, 2007, outside the years of the catch")
	require.Contains(t, notes, "to use its value in 2007, set TimeOfYear")
}
