package index_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
)

func towsInTwoAreas(a, b string) index.Tows {
	return index.Tows{
		Years:      []int{1, 1, 1, 1, 2, 2, 2, 2, 2},
		CatchRates: []float64{1, 2, 5, 0, 2, 3, 7, 9, 4},
		Factors:    []index.Factor{{Name: "area", Levels: []string{a, a, b, b, a, a, b, b, " "}}},
	}
}

func TestLevelsThatLookLikeOneAreRefused(t *testing.T) {
	pairs := [][2]string{
		{"North", "north"}, {"north ", "north"}, {"north east", "North-East"}, {"north\u00a0east", "northeast"},
		{"Baía", "Baia"}, {"Ba\u00eda", "Bai\u0301a"}, {"a\u200b", "a"}, {"4", "4.0"}, {"04", "4"}, {"0,5", ".50"},
	}
	for _, pair := range pairs {
		t.Run(pair[0]+" and "+pair[1], func(t *testing.T) {
			_, err := index.FitGLM(t.Context(), towsInTwoAreas(pair[0], pair[1]), index.GLMOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, "look like one")
		})
	}
}

func TestLevelsThatDifferAreListed(t *testing.T) {
	pairs := [][2]string{{"-1", "1"}, {"4", "40"}, {"<50", ">50"}, {"1-10", "11-0"}, {"04E2", "40E1"}, {"4.5", "45"}}
	for _, pair := range pairs {
		t.Run(pair[0]+" and "+pair[1], func(t *testing.T) {
			r := fitGLM(t, towsInTwoAreas(pair[0], pair[1]), index.GLMOptions{Model: index.QuasiPoisson})
			want := []index.Level{
				{Factor: "area", Name: pair[0], Tows: 4, PositiveTows: 4},
				{Factor: "area", Name: pair[1], Tows: 4, PositiveTows: 3},
			}
			require.Equal(t, want, r.Levels)
		})
	}
}
