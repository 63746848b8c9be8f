package refpoints_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
)

// Assessments overestimate SSB by 15% with an error of 25%, and F is off to match.
const (
	assessmentBias = 0.15
	assessmentSD   = 0.25
)

// errorHistory holds some years of such assessments.
type errorHistory struct {
	realisations    []refpoints.Realisation
	assessed, truth fishref.Series
}

func drawErrorHistory(rng *rand.Rand, years int) errorHistory {
	var realisations []refpoints.Realisation
	assessed := make([]float64, years)
	for year := range years {
		ratio := math.Exp(assessmentBias + assessmentSD*rng.NormFloat64())
		assessed[year] = 100 * ratio
		realisations = append(realisations,
			refpoints.Realisation{Year: year, Intended: 0.2, Realised: 0.2 * ratio},
			refpoints.Realisation{Year: year, Intended: 0.9, Realised: 0.9 * ratio},
		)
	}
	return errorHistory{
		realisations: realisations,
		assessed:     fishref.NewSeries(0, assessed),
		truth:        fishref.NewSeries(0, slices.Repeat([]float64{100}, years)),
	}
}

// chanceOfWorse returns the chance that a new year's error exceeds a ratio.
func chanceOfWorse(ratio float64) float64 {
	z := (math.Log(ratio) - assessmentBias) / assessmentSD
	return math.Erfc(z/math.Sqrt2) / 2
}

func TestMarginsDeliverTheirRisk(t *testing.T) {
	const flim, blim, wantedRisk, histories = 0.6, 50, 0.1, 3000
	for _, years := range []int{9, 14, 25} {
		t.Run(fmt.Sprint(years, " years"), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 1))
			var aboveFlim, belowBlim float64
			for range histories {
				h := drawErrorHistory(rng, years)
				fpa, err := refpoints.FpaFromRealised(flim, h.realisations, wantedRisk)
				require.NoError(t, err)
				aboveFlim += chanceOfWorse(flim / fpa.Point)

				bpa, err := refpoints.BpaFromAssessed(blim, h.assessed, h.truth, wantedRisk)
				require.NoError(t, err)
				belowBlim += chanceOfWorse(bpa.Point / blim)
			}
			require.InDelta(t, wantedRisk, aboveFlim/histories, 0.012)
			require.InDelta(t, wantedRisk, belowBlim/histories, 0.012)
		})
	}
}

func TestWorstOfFewYearsSetsTheMargin(t *testing.T) {
	assessed := fishref.NewSeries(0, []float64{1, 2, 1.5})
	truth := fishref.NewSeries(0, []float64{1, 1, 1})
	margin, err := refpoints.BpaFromAssessed(50, assessed, truth, 0.05)
	require.NoError(t, err)
	require.InDelta(t, 100, margin.Point, 1e-12)
	require.InDelta(t, 0.25, margin.Risk, 1e-12)
	require.True(t, margin.Notes.Has(fishref.NoteUninformative))
}

func TestFpaReadsTheCatchOptionsAtFlim(t *testing.T) {
	// Realised F rises ever faster, so each pair of options has its own line.
	var past []refpoints.Realisation
	for year := range 3 {
		past = append(past,
			refpoints.Realisation{Year: year, Intended: 0.6, Realised: 1.5},
			refpoints.Realisation{Year: year, Intended: 0.2, Realised: 0.25},
			refpoints.Realisation{Year: year, Intended: 0.4, Realised: 0.7},
		)
	}
	cases := []struct {
		name       string
		flim, want float64
	}{
		{name: "halfway between the last two", flim: 1.1, want: 0.5},
		{name: "half of the lowest", flim: 0.125, want: 0.1},
		{name: "twice the highest", flim: 3, want: 1.2},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			margin, err := refpoints.FpaFromRealised(c.flim, past, 0.25)
			require.NoError(t, err)
			require.InDelta(t, c.want, margin.Point, 1e-12)
		})
	}
}
