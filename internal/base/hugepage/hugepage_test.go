package hugepage

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMakeGivesSoManyZeros(t *testing.T) {
	for _, n := range []int{0, 1, pageFloats/2 - 1, pageFloats / 2, pageFloats, 2*pageFloats + 1} {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			require.True(t, slices.Equal(make([]float64, n), Make(n)))
		})
	}
}
