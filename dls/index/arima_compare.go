package index

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// The differences between the two smoothers that bring a note.
const (
	materialPointRatio = 1.05 // of the reference points
	materialYearRatio  = 1.25 // of the smoothed index in any year
	materialChance     = 0.1  // in the last year's chance of being below the point
)

// compareSmoothers runs the smoother that was not chosen, and notes if the choice matters.
// The customary one assumes a long past, so near a theta of 1 it finds a trend in noise.
func (r *ARIMA) compareSmoothers(ctx context.Context, fitted walk, logs fishref.Series, reference fishref.Range) error {
	if r.Theta <= 0 {
		return nil // neither smooths
	}
	other := ARIMA{Settings: r.Settings, Years: slices.Clone(r.Years)}
	other.Settings.Exact = !r.Settings.Exact
	other.Settings.Progress = nil
	if err := other.smooth(ctx, fitted, logs, reference); err != nil {
		return err
	}
	customary, exact := r, &other
	if r.Settings.Exact {
		customary, exact = exact, customary
	}

	last := len(r.Years) - 1
	widest := floats.Distance(customary.smoothedLogs(), exact.smoothedLogs(), math.Inf(1))
	isMaterial := widest > math.Log(materialYearRatio) ||
		math.Abs(customary.LogReferencePoint-exact.LogReferencePoint) > math.Log(materialPointRatio) ||
		math.Abs(customary.Years[last].ChanceBelow-exact.Years[last].ChanceBelow) > materialChance
	if !isMaterial {
		return nil
	}
	advice := "the customary one is used, and can find a trend in noise, so set Exact"
	if r.Settings.Exact {
		advice = "the exact one is used"
	}
	r.Notes = r.Notes.With(fishref.NoteInconsistent,
		"the customary and exact smoothers differ, by up to %.0f%% in a year: the reference point is %s against %s, "+
			"and the chance of being below it in %d is %.2f against %.2f; %s",
		100*math.Expm1(widest), format.Number(customary.ReferencePoint), format.Number(exact.ReferencePoint),
		r.Years[last].Year, customary.Years[last].ChanceBelow, exact.Years[last].ChanceBelow, advice)
	return nil
}

func (r *ARIMA) smoothedLogs() []float64 {
	return stats.Map(r.Smoothed.Values, func(x float64) float64 { return math.Log(x + r.Settings.Add) })
}
