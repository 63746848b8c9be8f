package risk

import (
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
)

// defaultGridSize is EqSim's 40 values of F, which fill whole vectors.
const defaultGridSize = 5 * cohort.Width

// These place the top of the default grid. It need only be roughly right, as the
// search extends a grid that is too short and refines one that is too coarse.
const (
	// depletedPercentSPR leaves so few spawners that the grid need not go much
	// further, even if the stock never crashes.
	depletedPercentSPR = 3
	// heavyF stands in for the F of that depletion or of the crash, if neither comes sooner.
	heavyF = 2
	// crashDraws is how many draws are asked for their Fcrash: enough for a rough median.
	crashDraws = 25
	// crashMargin carries the grid past the median crash, as half the draws crash later.
	crashMargin = 1.4
	// triggerMargin carries it further, as a trigger holds the crash off.
	triggerMargin = 1.25
	// leastTopF leaves a grid to a stock that can bear almost no fishing.
	leastTopF = 0.02
)

// defaultTopF returns an F somewhat past where a typical draw crashes, or past
// where little is left of the spawners.
func (s *simulator) defaultTopF() (float64, error) {
	depletingF := fishref.ValueOf(perrecruit.FPercentSPR(s.stock.Mean, depletedPercentSPR)).Or(heavyF)
	var crashes []float64
	for i := range min(s.ownDraws(), crashDraws) {
		curve, err := s.stock.Curve(i)
		if err != nil {
			return 0, err
		}
		fcrash := fishref.ValueOf(refpoints.Fcrash(s.stock.Mean, curve))
		crashes = append(crashes, fcrash.Or(depletingF))
	}
	top := crashMargin * min(stats.Median(crashes), depletingF, heavyF)
	if s.options.Btrigger > 0 {
		top *= triggerMargin
	}
	return max(top, leastTopF), nil
}

// mostRounds is far more than a search needs, as each round doubles the grid's
// length or cuts a step to a third.
const mostRounds = 20

// search reads points from the curves, and simulates more values of F until they
// ask for none. It returns all the points in order of F.
func (s *simulator) search(
	ctx context.Context, points []point, keep detail, yield perrecruit.Yield, read func(*curves),
) ([]point, error) {
	for round := 0; ; round++ {
		c := newCurves(rowsOf(points), yield)
		read(c)
		more := c.wanted()
		if len(more) == 0 {
			return points, nil
		}
		if round == mostRounds {
			s.notes = s.notes.With(fishref.NoteNotConverged,
				"the search for the points stopped while the grid was still coarse near F = %.3g", more[0])
			return points, nil
		}
		added, err := s.run(ctx, more, keep)
		if err != nil {
			return nil, err
		}
		points = slices.Concat(points, added)
		slices.SortFunc(points, func(a, b point) int { return byF(a.Row, b.Row) })
	}
}

// rangeShare is the share of MSY at the ends of the Fmsy range, as ICES defines it.
const rangeShare = 0.95

// readYield reads the peak of the yield curve, and the range about it.
func (r *ScanResult) readYield(c *curves) {
	// The peak of the mean is a by-product, and asks for no more simulation.
	fMeanYield, _, err := c.withoutRequests().peak(c.of(c.meanYield))
	r.FMeanYield = fishref.ValueOf(fMeanYield, err)

	fmsy, msy, err := c.peak(c.of(c.medianYield))
	if err != nil {
		none := fishref.Undefined(err.Error())
		r.Fmsy, r.FmsyLower, r.FmsyUpper = none, none, none
		r.MSY, r.Bmsy = none, none
		return
	}
	r.Fmsy = fishref.Defined(fmsy)
	r.MSY = fishref.Defined(msy)
	r.FmsyLower = fishref.ValueOf(c.yieldFalls(fmsy, rangeShare*msy, downwards))
	r.FmsyUpper = fishref.ValueOf(c.yieldFalls(fmsy, rangeShare*msy, upwards))
	ssbAt := c.interpolant(func(row *Row) float64 { return row.SSB.Median })
	r.Bmsy = fishref.Defined(ssbAt(fmsy))
}

// readRisks reads the F at each risk, and where the stock crashes.
func (r *ScanResult) readRisks(c *curves) {
	if r.Settings.Blim > 0 {
		const blim = 0 // its place among the thresholds
		r.F05 = fishref.ValueOf(c.atRisk(blim, 0.05))
		r.F10 = fishref.ValueOf(c.atRisk(blim, 0.1))
		r.F50 = fishref.ValueOf(c.atRisk(blim, 0.5))
	} else {
		none := fishref.Undefined("no Blim was given")
		r.F05, r.F10, r.F50 = none, none, none
	}

	levels := r.Settings.Risks
	if len(levels) == 0 && len(r.Settings.Thresholds) > 0 {
		levels = []float64{0.05, 0.1, 0.5}
	}
	r.AtRisk = nil // each round of the search reads them afresh
	for i, threshold := range r.Settings.thresholds() {
		for _, level := range levels {
			r.AtRisk = append(r.AtRisk, Crossing{
				Risk: Risk{Threshold: threshold, Probability: level},
				F:    fishref.ValueOf(c.atRisk(i, level)),
			})
		}
	}

	r.readCrashes(c)
}

// furthestCrashF is the F past which the grid is not extended for a crash alone.
const furthestCrashF = 3

func (r *ScanResult) readCrashes(c *curves) {
	wasTooShort := c.tooShort
	r.Fcrash05 = fishref.ValueOf(c.crash(func(row *Row) float64 { return row.Catch.P05 }))
	r.Fcrash50 = fishref.ValueOf(c.crash(func(row *Row) float64 { return row.Catch.Median }))

	// A trigger holds a crash off, so it is not sought far.
	if r.Settings.Btrigger > 0 || c.lastF() >= furthestCrashF {
		c.tooShort = wasTooShort
	}
}
