package srr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/base/unshare"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// BootstrapOptions are the settings of [Bootstrap].
type BootstrapOptions struct {
	// Replicates is the number of resamples: 1000 by default.
	Replicates int        `json:"replicates"`
	Resampling Resampling `json:"resampling"`
	// BlockLength is the mean length of a block under [ResampleBlocks]. The
	// default is 3.15 n^(1/3), as in R's tseries.
	BlockLength float64 `json:"block_length,omitempty"`
	// Rho is given to every draw. By default each draw has the autocorrelation
	// of its own curve's residuals on the original pairs.
	Rho      fishref.Value         `json:"rho"`
	Seed     uint64                `json:"seed"`
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// A Share is one model's part of a set of draws.
type Share struct {
	Model  string  `json:"model"`
	Weight float64 `json:"weight"`
}

// An Ensemble is the result of [Bootstrap].
type Ensemble struct {
	Draws []Draw `json:"draws"`
	// Shares says how often each model was best, in the order given.
	Shares   []Share          `json:"shares"`
	Settings BootstrapOptions `json:"settings"`
	Notes    fishref.Notes    `json:"notes"`
}

// DefaultModels returns the three that ICES averages over: the hockey stick,
// Ricker and Beverton-Holt.
func DefaultModels() []Model { return []Model{HockeyStickModel{}, RickerModel{}, BevertonHoltModel{}} }

// Bootstrap resamples the data, fits every model to each resample, and keeps
// the one with the lowest AIC (Buckland, Burnham and Augustin 1997). On a tie
// the earlier model wins. Nil models means [DefaultModels]. A smoother chooses
// its smoothing afresh in each resample.
func Bootstrap(ctx context.Context, d Data, models []Model, o BootstrapOptions) (Ensemble, error) {
	if err := cmp.Or(d.Validate(), check.Count("Replicates", &o.Replicates, 1000, check.MaxReplicates),
		check.Choice("Resampling", &o.Resampling, ResamplePairs, ResampleResiduals, ResampleBlocks),
		check.NonNegative("BlockLength", o.BlockLength), check.Optional("Rho", o.Rho, check.Correlation)); err != nil {
		return Ensemble{}, err
	}
	if len(models) == 0 {
		models = DefaultModels()
	}
	notes := o.settleBlockLength(d.Len())
	fits, err := fitAllUntilDone(ctx, d, models)
	if err != nil {
		return Ensemble{}, err
	}
	largest := slices.Max(stats.Map(fits, func(f Fit[Curve]) int { return curveWords(f.Curve) }))
	if err := check.Memory("the bootstrap", float64(o.Replicates)*float64(drawWords+largest)); err != nil {
		return Ensemble{}, err
	}
	best := slices.MinFunc(fits, func(a, b Fit[Curve]) int { return cmp.Compare(a.AIC, b.AIC) })
	whole := newSample(d)
	grid := whole.bevertonHoltGrid()
	e := Ensemble{Draws: make([]Draw, o.Replicates), Settings: o, Notes: notes}
	outcomes := make([]outcome, o.Replicates)
	err = parallel.Pool{Workers: o.Workers, Progress: o.Progress}.ForEach(ctx, o.Replicates, func() func(int) error {
		r := newResampler(whole, best.Residuals, o)
		c := contest{models: models, grid: grid, buffer: make([]float64, len(grid.shapes))}
		return func(i int) error {
			var err error
			if e.Draws[i], outcomes[i], err = c.run(ctx, r.next(random.Stream(o.Seed, random.Resample, i)), d); err != nil {
				return fmt.Errorf("resample %d: %w", i, err)
			}
			e.Draws[i].Model = fits[outcomes[i].winner].Model
			e.Draws[i].Rho = o.Rho.Or(e.Draws[i].Rho)
			return nil
		}
	})
	if err != nil {
		return Ensemble{}, err
	}
	e.summarise(fits, outcomes)
	return e, nil
}

func (o *BootstrapOptions) settleBlockLength(pairs int) (notes fishref.Notes) {
	switch {
	case o.Resampling != ResampleBlocks && o.BlockLength != 0:
		return notes.With(fishref.NoteLeftOut, "BlockLength is not used, as the resampling is of %s and not of blocks", o.Resampling)
	case o.Resampling == ResampleBlocks && o.BlockLength == 0:
		o.BlockLength = 3.15 * math.Cbrt(float64(pairs))
	case o.Resampling == ResampleBlocks && o.BlockLength < 1:
		return notes.With(fishref.NoteCapped, "BlockLength is %g, but a block holds at least one residual", o.BlockLength)
	}
	return nil
}

// drawWords is the memory of a draw and its outcome, without the curve.
const drawWords = 10

// curveWords is the memory of a curve. Allocation rounds a slice up by as much as
// an eighth.
func curveWords(curve Curve) int {
	const header = 6
	switch c := curve.(type) {
	case NSR:
		return header + 2*len(c.Coefficients)
	case Tabulated:
		return header + 9*(cap(c.SSB)+cap(c.Recruits))/8
	case Capped:
		return header + curveWords(c.Curve)
	}
	return header
}

// fitAllUntilDone is fitAll for work with a context, which a Model cannot watch.
func fitAllUntilDone(ctx context.Context, d Data, models []Model) ([]Fit[Curve], error) {
	d = d.clone()
	models, err := unshare.Copy(models)
	if err != nil {
		return nil, err
	}
	return parallel.Detach(ctx, func() ([]Fit[Curve], error) { return fitAll(d, models) })
}

func fitAll(d Data, models []Model) ([]Fit[Curve], error) {
	fits := make([]Fit[Curve], len(models))
	for i, m := range models {
		if m == nil {
			return nil, check.Invalid("model %d is nil", i)
		}
		var err error
		if fits[i], err = m.Fit(d); err != nil {
			return nil, err
		}
		if fits[i].Curve == nil || len(fits[i].Residuals) != d.Len() {
			return nil, check.Invalid("model %d returned an incomplete fit; build it with Evaluate", i)
		}
	}
	return fits, nil
}

func (e *Ensemble) summarise(fits []Fit[Curve], outcomes []outcome) {
	wins, failures := make([]int, len(fits)), 0
	for _, o := range outcomes {
		wins[o.winner]++
		failures += o.failures
	}
	for i, f := range fits {
		e.Shares = append(e.Shares, Share{f.Model, float64(wins[i]) / float64(len(outcomes))})
	}
	if failures > 0 {
		e.Notes = e.Notes.With(fishref.NoteLeftOut, "%d fits to resamples failed, and the best of the other models was kept", failures)
	}
}

type outcome struct{ winner, failures int }

// A contest fits all models to one resample.
type contest struct {
	models []Model
	grid   *shapeGrid
	buffer []float64
}

func (c contest) run(ctx context.Context, s sample, original Data) (best Draw, o outcome, err error) {
	n, lowest := float64(original.Len()), math.Inf(1)
	for i, m := range c.models {
		curve, rss, parameters, failure := c.fit(ctx, m, s, n)
		if errors.Is(failure, parallel.ErrPanicked) {
			return best, o, failure
		}
		if failure != nil {
			err = failure
			o.failures++
		} else if aic := 2*parameters - 2*logLik(n, rss); aic < lowest-1e-7 {
			lowest, o.winner, best = aic, i, Draw{Curve: curve, Sigma: math.Sqrt(rss / n)}
		}
	}
	if best.Curve == nil {
		return best, o, cmp.Or(err, check.Invalid("no model gave a finite likelihood"))
	}
	residuals, err := logResiduals(original, best.Curve)
	if err == nil {
		best.Rho = clampRho(autocorrelation(original, residuals))
	}
	return best, o, err
}

// fit spares the three usual curves the sorting and checking of a full fit.
func (c contest) fit(ctx context.Context, model Model, s sample, n float64) (curve Curve, rss, parameters float64, err error) {
	switch m := model.(type) {
	case RickerModel:
		curve, rss = s.ricker()
		return curve, rss, 2, nil
	case BevertonHoltModel:
		curve, rss = s.bevertonHolt(c.grid, c.buffer)
		return curve, rss, 2, nil
	case HockeyStickModel:
		if m.Breakpoint != 0 {
			k := s.stickAt(m.Breakpoint)
			return s.curve(k), k.rss, 1, nil
		}
		k := s.sticks(nil)
		return s.curve(k), k.rss, 2, nil
	}
	model, err = unshare.Copy(model)
	if err != nil {
		return nil, 0, 0, err
	}
	resample := s.data()
	f, err := parallel.Detach(ctx, func() (Fit[Curve], error) { return model.Fit(resample) })
	return f.Curve, n * f.MSE, f.Parameters, err
}
