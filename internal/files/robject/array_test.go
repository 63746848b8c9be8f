package robject_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/dput"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
)

func fromSource(t *testing.T, source string) *robject.Object {
	t.Helper()
	o, err := dput.Parse(textfile.File{Text: source})
	require.NoError(t, err)
	return o
}

func arrayFromSource(t *testing.T, source string) robject.Array {
	t.Helper()
	a, err := fromSource(t, source).Array()
	require.NoError(t, err)
	return a
}

func TestArrayIsIndexedAsInR(t *testing.T) {
	a := arrayFromSource(t, "structure(1:24, dim = 2:4)")
	assert.Equal(t, 20.0, a.At(1, 0, 3))
	assert.True(t, math.IsNaN(a.At(2, 0, 0)))
	assert.True(t, math.IsNaN(a.At(0, 0)))
	assert.Equal(t, []float64{3, 4, 9, 10, 15, 16, 21, 22}, a.Slice(1, 1).Values)
	assert.Equal(t, []float64{20, 22, 24}, a.Slice(2, 3).Slice(0, 1).Values)
	assert.Zero(t, a.Slice(2, 4))
}

func TestArrayRefusesAShapeThatDoesNotFit(t *testing.T) {
	for source, want := range map[string]string{
		"NULL":                            "is missing",
		`"a"`:                             "does not hold numbers",
		"numeric(0)":                      "is empty",
		"structure(1:5, dim = 2:3)":       "has 5 values, but its dimensions are 2 x 3",
		"structure(1:6, dim = c(-2, -3))": "has a dimension of -2",
		"structure(1:3, dim = c(1.5, 2))": "has a dimension of 1.5",
		`structure(1:2, dim = 1:2, dimnames = list(NULL, "a"))`: "has 1 labels for dimension 2",
	} {
		_, err := fromSource(t, source).Array()
		assert.ErrorContains(t, err, want, source)
	}
}

func TestMatrixBecomesATableEitherWayRound(t *testing.T) {
	cases := []struct {
		name, source string
		layout       robject.Layout
	}{
		{
			name:   "years down",
			source: `structure(c(1, 4, 2, 5, 3, 6), dim = 2:3, dimnames = list(2001:2002, c("0", "1", "2+")))`,
			layout: robject.YearsDown,
		},
		{
			name:   "ages down",
			source: `structure(1:6, dim = 3:2, dimnames = list(0:2, 2001:2002))`,
			layout: robject.AgesDown,
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			a := arrayFromSource(t, c.source)
			table, err := a.LabelledTable(c.layout)
			require.NoError(t, err)
			assert.Equal(t, fishref.Range{First: 0, Last: 2}, table.Ages)
			assert.Equal(t, fishref.Range{First: 2001, Last: 2002}, table.Years)
			assert.Equal(t, [][]float64{{1, 2, 3}, {4, 5, 6}}, table.Values)

			_, err = a.Table(c.layout, table.Ages, fishref.Range{First: 2001, Last: 2003})
			assert.ErrorIs(t, err, fishref.ErrInvalid)
		})
	}
}

func TestLabelsThatAreNoSpan(t *testing.T) {
	for _, labels := range [][]string{nil, {"1", "3"}, {"2", "1"}, {"1+", "2"}, {"all"}, {"0.5", "1.5"}, {"NaN"}} {
		_, ok := robject.LabelSpan(labels)
		assert.False(t, ok, labels)
	}
}

func TestColumn(t *testing.T) {
	frame := fromSource(t, `list(a = 1:2, f = structure(1:2, class = "factor"))`)
	assert.Equal(t, []float64{1, 2}, frame.Column("a"))
	assert.Nil(t, frame.Column("f"))
	matrix := fromSource(t, `structure(1:4, dim = c(2, 2), dimnames = list(NULL, c("a", "b")))`)
	assert.Equal(t, []float64{3, 4}, matrix.Column("b"))
	assert.Nil(t, matrix.Column("c"))
}

func TestScalars(t *testing.T) {
	assert.Equal(t, fishref.Defined(2.5), fromSource(t, "2.5").Value())
	for _, source := range []string{"NULL", "NA", "Inf", "1:2", `"1"`} {
		assert.Zero(t, fromSource(t, source).Value(), source)
	}
	_, isWhole := fromSource(t, "2.5").Int()
	assert.False(t, isWhole)
}
