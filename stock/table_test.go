package stock_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

func TestTablesFromPlainNumbers(t *testing.T) {
	ages, years := fishref.Range{First: 1, Last: 3}, fishref.Range{First: 2001, Last: 2002}
	rows := [][]float64{{1, 2, 3}, {4, 5, 6}}
	want := stock.Table{Ages: ages, Years: years, Values: rows}

	t.Run("rows", func(t *testing.T) {
		got, err := stock.TableFromRows(ages, years, rows)
		require.NoError(t, err)
		require.Equal(t, want, got)
	})
	t.Run("a matrix with ages in its rows, transposed", func(t *testing.T) {
		got, err := stock.TableFromMatrix(ages, years, mat.NewDense(3, 2, []float64{1, 4, 2, 5, 3, 6}).T())
		require.NoError(t, err)
		require.Equal(t, want, got)
	})
	t.Run("one vector with a gap", func(t *testing.T) {
		got, err := stock.TableFromAges(ages, years, []float64{0.4, math.NaN(), 0.2})
		require.NoError(t, err)
		m, _ := got.At(3, 2002)
		require.InDelta(t, 0.2, m, 0)
		_, known := got.At(2, 2001)
		require.False(t, known)
	})
}

func TestTablesFromUnsuitableNumbers(t *testing.T) {
	ages, years := fishref.Range{First: 1, Last: 3}, fishref.Range{First: 2001, Last: 2002}
	var noMatrix *mat.Dense
	for want, build := range map[string]func() (stock.Table, error){
		"give its transpose": func() (stock.Table, error) {
			return stock.TableFromMatrix(ages, years, mat.NewDense(3, 2, nil))
		},
		"is 2 by 2": func() (stock.Table, error) { return stock.TableFromMatrix(ages, years, mat.NewDense(2, 2, nil)) },
		"is nil":    func() (stock.Table, error) { return stock.TableFromMatrix(ages, years, noMatrix) },
		"the row of 2002 has 2 values": func() (stock.Table, error) {
			return stock.TableFromRows(ages, years, [][]float64{{1, 2, 3}, {4, 5}})
		},
		"1 rows for the 2 years": func() (stock.Table, error) {
			return stock.TableFromRows(ages, years, [][]float64{{1, 2, 3}})
		},
		"2 values for the 3 ages": func() (stock.Table, error) { return stock.TableFromAges(ages, years, []float64{1, 2}) },
		"at age 2 in 2001 is -1": func() (stock.Table, error) {
			return stock.TableFromAges(ages, years, []float64{1, -1, 3})
		},
	} {
		t.Run(want, func(t *testing.T) {
			_, err := build()
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, want)
		})
	}
}
