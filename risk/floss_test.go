package risk_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func TestFlossOfAKnownCurve(t *testing.T) {
	// A straight line of slope 1/SPR(0.3) has Floss 0.3.
	const (
		spr   = 4.017952
		pairs = 80
		sigma = 0.2
	)
	d := toy.Pairs(1, pairs, srr.Ricker{A: 1 / spr}, sigma)
	o := risk.FlossOptions{Model: srr.HockeyStickModel{Breakpoint: 1e6}}
	r, err := risk.Floss(t.Context(), toy.Schedule(), d, o)
	require.NoError(t, err)
	require.InDelta(t, 0.3, defined(t, r.Floss), 0.03)

	// Log Gloss is a mean of the pairs, and its 90% interval is 1.645 standard errors each way.
	gloss := r.GlossDraws.Distribution
	require.InEpsilon(t, 2*1.645*sigma/math.Sqrt(pairs), math.Log(gloss.P95/gloss.P05), 0.2)
	require.InDelta(t, 0.1, stats.ShareBelow(r.FlossDraws.Draws, defined(t, r.Flpg)), 0.002)
}
