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
	CV       perrecruit.CV         `json:"cv"`
	Seed     uint64                `json:"seed"`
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
	return msyDraw{fishref.ValueOf(e.F, err), fishref.ValueOf(e.Yield, err), fishref.ValueOf(e.SSB, err), fishref.ValueOf(refpoints.Fcrash(s, c))}, nil
}

func msyPoints(draws []msyDraw, weights []float64) MSYPoints {
	of := func(pick func(msyDraw) fishref.Value) Uncertain { return uncertain(stats.Map(draws, pick), weights) }
	return MSYPoints{
		of(func(d msyDraw) fishref.Value { return d.fmsy }), of(func(d msyDraw) fishref.Value { return d.msy }),
		of(func(d msyDraw) fishref.Value { return d.bmsy }), of(func(d msyDraw) fishref.Value { return d.fcrash }),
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
	if err := cmp.Or(validateCV(s, o.CV), check.Size("the number of draws", len(draws), 1, check.MaxReplicates),
		check.Memory("the intervals", msyDrawWords*float64(len(draws)))); err != nil {
		return Intervals{}, err
	}
	o.CV = o.CV.Clone()
	solved := make([]msyDraw, len(draws))
	if err := (parallel.Pool{Workers: o.Workers, Progress: o.Progress}).For(ctx, len(draws), func(i int) error {
		curve, err := dynamics.OwnCurve(draws[i].Curve)
		if err != nil {
			return err
		}
		solved[i], err = solveMSY(perturb(s, o.CV, random.Stream(o.Seed, random.Schedule, i)), curve)
		return check.In(fmt.Sprint("draw ", i), err)
	}); err != nil {
		return Intervals{}, err
	}
	return parallel.Detach(ctx, func() (Intervals, error) {
		return Intervals{MSYPoints: msyPoints(solved, nil), Settings: o}, nil
	})
}

// limitF returns the F that holds a stock at an SSB. Where there is none it is
// undefined, and censored says on which side: 0, or beyond MaxF.
func limitF(s perrecruit.Schedule, c srr.Curve, ssb float64) (f fishref.Value, censored float64) {
	f = fishref.ValueOf(refpoints.Flim(s, c, ssb))
	if unfished, err := s.At(0); err == nil && unfished.SPR*c.Recruitment(ssb) > ssb {
		return f, f.Or(2 * perrecruit.MaxF)
	}
	return f, f.Or(0)
}

func uncensored(f float64, what string) fishref.Value {
	switch {
	case f == 0:
		return fishref.Undefined("too many draws cannot hold the stock at " + what + " even with no fishing")
	case f > perrecruit.MaxF:
		return fishref.Undefined("in nearly all draws no F brings the stock down to " + what)
	}
	return fishref.Defined(f)
}
