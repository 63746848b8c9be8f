package srr

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
)

// RegimeTestOptions are the settings of [RegimeTest].
type RegimeTestOptions struct {
	// Replicates is the number of resamples: 1000 by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// RegimeShift is the result of [RegimeTest].
type RegimeShift struct {
	Model   string   `json:"model"`
	Regimes []Regime `json:"regimes"`
	// LogLik is with the shift that is tested, and NullLogLik without. Deviance is twice
	// the gain.
	LogLik     float64 `json:"loglik"`
	NullLogLik float64 `json:"null_loglik"`
	Deviance   float64 `json:"deviance"`
	// PValue is (1 + resamples with as large a deviance) / (1 + resamples).
	PValue   float64           `json:"p_value"`
	Settings RegimeTestOptions `json:"settings"`
	Notes    fishref.Notes     `json:"notes"`
}

// RegimeTest asks whether a model's regimes fit better than chance would have it. If the
// model searches for a start, that one is tested, and any given starts are taken as
// known. Otherwise the given starts are tested against none.
//
// The best of many years always gains some likelihood, so the deviance is not
// chi-squared. The residuals of the fit without the regimes are resampled, and the whole
// search is repeated on each resample. With AR1 the resamples are autocorrelated too.
func RegimeTest(ctx context.Context, d Data, model ExtendedModel, o RegimeTestOptions) (RegimeShift, error) {
	if err := check.Count("Replicates", &o.Replicates, defaultDraws, check.MaxReplicates); err != nil {
		return RegimeShift{}, err
	}
	with, err := newExtension(d.clone(), model.Model, model.Options)
	if err != nil {
		return RegimeShift{}, err
	}
	if !with.Regimes.isSet() {
		return RegimeShift{}, check.Invalid("the model has no regimes to test; set Starts or Search")
	}
	without := with.withoutShift()

	models := []Model{with.asModel(), without.asModel()}
	fits, err := fitAllUntilDone(ctx, with.data, models)
	if err != nil {
		return RegimeShift{}, err
	}
	fit, null := fits[0], fits[1]
	r := RegimeShift{
		Model:      fit.Model,
		Regimes:    fit.Extended.Regimes,
		LogLik:     fit.LogLik,
		NullLogLik: null.LogLik,
		Deviance:   max(0, 2*(fit.LogLik-null.LogLik)),
		Settings:   o,
		Notes:      fit.Notes,
	}
	nullNoise, err := noiseOf(null, without)
	if err != nil {
		return RegimeShift{}, err
	}
	r.PValue, err = r.resample(ctx, with, without, nullNoise)
	if err != nil {
		return RegimeShift{}, err
	}
	r.review(with, null.Rho)
	return r, nil
}

func (x *extension) asModel() Model { return ExtendedModel{Model: x.model, Options: x.ExtendedOptions} }

// withoutShift returns the extension less the regimes that are tested.
func (x *extension) withoutShift() *extension {
	null := *x
	null.Regimes.Search = false
	null.Regimes.Shortest = 0
	if !x.Regimes.Search || len(x.Regimes.Starts) == 0 {
		null.Regimes = Regimes{}
	}
	return &null
}

// resample returns the chance of as large a deviance where there is no shift.
func (r RegimeShift) resample(ctx context.Context, with, without *extension, null noise) (float64, error) {
	const tie = 1e-6 // a deviance that falls short by less counts as large

	o := r.Settings
	whole := newSample(with.data)
	var asLarge atomic.Int64
	newTask := func() func(int) error {
		resamples := newResampler(whole, null, BootstrapOptions{Resampling: ResampleResiduals})
		return func(i int) error {
			s := resamples.next(random.Stream(o.Seed, random.Null, i)).series(with)
			deviance, err := parallel.Detach(ctx, func() (float64, error) { return devianceOn(s, with, without) })
			if err != nil {
				return fmt.Errorf("resample %d: %w", i, err)
			}
			if deviance >= r.Deviance-tie {
				asLarge.Add(1)
			}
			return nil
		}
	}
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	if err := pool.ForEach(ctx, o.Replicates, newTask); err != nil {
		return 0, err
	}
	return float64(1+asLarge.Load()) / float64(1+o.Replicates), nil
}

func devianceOn(s series, with, without *extension) (float64, error) {
	shifted, err := with.maximise(s)
	if err != nil {
		return 0, err
	}
	null, err := without.maximise(s)
	if err != nil {
		return 0, err
	}
	return max(0, 2*(shifted.logLik-null.logLik)), nil
}

func (r *RegimeShift) review(x *extension, nullRho float64) {
	if r.PValue > significance {
		r.Notes = r.Notes.With(fishref.NoteUninformative,
			"the %s curve's shift of regime is not significant (p = %.2g)", x.name, r.PValue)
		return
	}
	isCorrelated := nullRho > 0 && correlationTest(nullRho, couples(x.data)-2).PValue < significance
	if isCorrelated && !x.AR1 {
		r.Notes = r.Notes.With(fishref.NoteAssumed,
			"the test takes the years as independent, but without the shift their correlation is %.2f; "+
				"runs of good and poor years can pass for regimes, so test with AR1 too", nullRho)
	}
}
