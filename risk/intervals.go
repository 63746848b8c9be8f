package risk

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

// IntervalOptions are the settings of [MSYIntervals].
type IntervalOptions struct {
	// CV, if set, gives each draw its own vectors at age.
	CV   perrecruit.CV `json:"cv"`
	Seed uint64        `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// MSYPoints are the deterministic MSY points over draws of their inputs.
type MSYPoints struct {
	Fmsy   Uncertain `json:"fmsy"`
	MSY    Uncertain `json:"msy"`
	Bmsy   Uncertain `json:"bmsy"`
	Fcrash Uncertain `json:"fcrash"`
}

// An msyDraw is the points of one curve on one schedule.
type msyDraw struct{ fmsy, msy, bmsy, fcrash fishref.Value }

// msyDrawWords is the memory of an msyDraw, with the reason for a point that it
// lacks and its place in the summaries.
const msyDrawWords = 64

func solveMSY(s perrecruit.Schedule, c srr.Curve) (msyDraw, error) {
	e, err := refpoints.MSY(s, c)
	// A drawn schedule may by chance be impossible; a bad curve is the caller's.
	if errors.Is(err, fishref.ErrInvalid) && s.Validate() == nil {
		return msyDraw{}, err
	}
	// Any other error leaves this draw without its MSY points.
	return msyDraw{
		fmsy:   fishref.ValueOf(e.F, err),
		msy:    fishref.ValueOf(e.Yield, err),
		bmsy:   fishref.ValueOf(e.SSB, err),
		fcrash: fishref.ValueOf(refpoints.Fcrash(s, c)),
	}, nil
}

// msyPoints takes nil weights for equal ones.
func msyPoints(draws []msyDraw, weights []float64) MSYPoints {
	overDraws := func(pick func(msyDraw) fishref.Value) Uncertain {
		return uncertain(stats.Map(draws, pick), weights)
	}
	return MSYPoints{
		Fmsy:   overDraws(func(d msyDraw) fishref.Value { return d.fmsy }),
		MSY:    overDraws(func(d msyDraw) fishref.Value { return d.msy }),
		Bmsy:   overDraws(func(d msyDraw) fishref.Value { return d.bmsy }),
		Fcrash: overDraws(func(d msyDraw) fishref.Value { return d.fcrash }),
	}
}

// Intervals is the result of [MSYIntervals].
type Intervals struct {
	MSYPoints
	Settings IntervalOptions `json:"settings"`
}

// MSYIntervals solves the MSY points for each draw of any curve, such as those
// of [srr.Bootstrap] (Cadigan 2013). P025 and P975 are then the 95% interval.
func MSYIntervals(ctx context.Context, s perrecruit.Schedule, draws []srr.Draw, o IntervalOptions) (Intervals, error) {
	if err := cmp.Or(
		validateCV(s, o.CV),
		check.Size("the number of draws", len(draws), 1, check.MaxReplicates),
		check.Memory("the intervals", msyDrawWords*float64(len(draws))),
	); err != nil {
		return Intervals{}, err
	}
	o.CV = o.CV.Clone()

	solved := make([]msyDraw, len(draws))
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err := pool.For(ctx, len(draws), func(i int) error {
		curve, err := dynamics.OwnCurve(draws[i].Curve)
		if err != nil {
			return err
		}
		drawn := perturb(s, o.CV, random.Stream(o.Seed, random.Schedule, i))
		solved[i], err = solveMSY(drawn, curve)
		if err != nil {
			return fmt.Errorf("draw %d: %w", i, err)
		}
		return nil
	})
	if err != nil {
		return Intervals{}, err
	}
	return parallel.Detach(ctx, func() (Intervals, error) {
		return Intervals{MSYPoints: msyPoints(solved, nil), Settings: o}, nil
	})
}
