package conformance_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
)

func TestOnlyAPlainRunSamples(t *testing.T) {
	const names = 1000
	cases := []struct {
		name, full      string
		want, tolerance float64
	}{
		{name: "plain", want: 100, tolerance: 30}, // three binomial standard deviations
		{name: "full", full: "1", want: names},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			t.Setenv("FISHREF_FULL", c.full)
			sampled := 0
			for i := range names {
				if conformance.IsSampled(strconv.Itoa(i), 10) {
					sampled++
				}
			}
			require.InDelta(t, c.want, sampled, c.tolerance)
		})
	}
}
