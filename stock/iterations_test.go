package stock_test

import (
	"fmt"
	"log"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// iteratedFile has one maturity for all, no iteration 3, and no F in iteration 5.
const iteratedFile = `slot,age,year,iter,data
mat,1,2001,1,0.5
m,1,2001,1,0.1
m,1,2001,2,0.2
m,1,2001,4,0.4
m,1,2001,5,0.5
harvest,1,2001,4,0.8
harvest,1,2001,2,0.7
harvest,1,2001,1,0.6
`

func TestEachIterationIsAsIfReadAlone(t *testing.T) {
	entries, err := stock.ReadIterations(strings.NewReader(iteratedFile), "a.csv", stock.ReadOptions{})
	require.NoError(t, err)
	require.Len(t, entries, 4)
	for i, number := range []int{1, 2, 4} {
		alone, err := stock.Read(strings.NewReader(iteratedFile), "a.csv", stock.ReadOptions{Iteration: number})
		require.NoError(t, err)
		require.Equal(t, stock.Entry{Name: strconv.Itoa(number), Stock: alone.Clone()}, entries[i])
	}
	require.ErrorContains(t, entries[3].Err, `"harvest" has several iterations, but no iteration 5`)
}

func TestAllIterationsAndOneAreRefused(t *testing.T) {
	_, err := stock.ReadIterations(strings.NewReader(iteratedFile), "a.csv", stock.ReadOptions{Iteration: 2})
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func ExampleReadIterations() {
	const file = "slot,age,year,iter,data\nm,1,2001,1,0.15\nm,1,2001,2,0.25\n"
	entries, err := stock.ReadIterations(strings.NewReader(file), "cod.csv", stock.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range entries {
		fmt.Println(e.Name, e.Stock.M.Values, e.Err)
	}
	// Output:
	// 1 [[0.15]] <nil>
	// 2 [[0.25]] <nil>
}
