package dls_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func TestCategory2(t *testing.T) {
	// The stock has a biomass of 300, an SSB of half its trigger, and an M of 0.2.
	f01, err := perrecruit.F01(toy.Schedule())
	require.NoError(t, err)
	f := f01 / 2
	z := f + 0.2
	baranovCatch := 300 * f / z * (1 - math.Exp(-z))

	tests := []struct {
		name            string
		pastCatch, want float64
	}{
		{name: "within the limit", pastCatch: baranovCatch, want: baranovCatch},
		{name: "held at a cut of a fifth", pastCatch: 100, want: 80},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			situation := hcr.Situation{
				Year: 2014,
				Data: hcr.Observations{Catch: series(test.pastCatch, test.pastCatch, test.pastCatch)},
				Estimate: hcr.Estimate{
					Start:       risk.Start{Year: 2014, Numbers: []float64{100, 40, 40}},
					Schedule:    toy.Schedule(),
					Recruitment: srr.Constant{Recruits: 100},
				},
			}
			advice, err := dls.Category2{Btrigger: 400}.Explain(&situation)
			require.NoError(t, err)
			require.InDelta(t, test.want, advice.Catch, 1e-9)
		})
	}
}
