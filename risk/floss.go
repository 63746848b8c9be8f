package risk

import (
	"cmp"
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/base/unshare"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

// FlossOptions are the settings of [Floss].
type FlossOptions struct {
	// Model gives recruitment at the lowest SSB: [srr.LOWESSModel] by default.
	Model srr.Model `json:"-"`
	// ModelRecord keeps Model in stored settings, and serves if Model is nil.
	ModelRecord *srr.ModelRecord `json:"model,omitempty"`
	// CV, if set, makes the replacement line uncertain too.
	CV perrecruit.CV `json:"cv"`
	// Replicates is 1000 by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// FlossResult is the result of [Floss].
type FlossResult struct {
	Gloss      float64       `json:"gloss"`
	Floss      fishref.Value `json:"floss"`
	GlossDraws Uncertain     `json:"gloss_draws"`
	FlossDraws Uncertain     `json:"floss_draws"`
	// Flpg is the F whose replacement line has a 10% chance of lying above
	// Gloss. Draws with no Floss count on the side on which they lack it.
	Flpg     fishref.Value `json:"flpg"`
	Settings FlossOptions  `json:"settings"`
	Notes    fishref.Notes `json:"notes"`
}

// flpgRisk is the chance that defines Flpg.
const flpgRisk = 0.1

// Floss gives the distributions of Gloss and Floss by resampling the curve's
// residuals (Cook 1998; O'Brien 1999).
func Floss(ctx context.Context, s perrecruit.Schedule, d srr.Data, o FlossOptions) (FlossResult, error) {
	if err := o.resolve(s, d.Len()); err != nil {
		return FlossResult{}, err
	}
	resamples, err := srr.Bootstrap(ctx, d, []srr.Model{o.Model}, srr.BootstrapOptions{
		Replicates: o.Replicates,
		Resampling: srr.ResampleResiduals,
		Seed:       o.Seed,
		Workers:    o.Workers,
		Progress:   o.Progress,
	})
	if err != nil {
		return FlossResult{}, err
	}

	// The estimates come from the fit to the pairs themselves.
	fit, err := fitUntilDone(ctx, o.Model, d)
	if err != nil {
		return FlossResult{}, err
	}
	bloss := slices.Min(d.SSB)
	r := FlossResult{
		Gloss:    fit.Curve.Recruitment(bloss) / bloss,
		Floss:    fishref.ValueOf(refpoints.Floss(s, d, fit.Curve)),
		Settings: o,
		Notes:    fit.Notes.Merge(resamples.Notes),
	}

	// Each resampled curve meets its own draw of the replacement line.
	gloss := make([]fishref.Value, o.Replicates)
	floss := make([]fishref.Value, o.Replicates)
	censored := make([]float64, o.Replicates)
	pool := parallel.Pool{Workers: o.Workers}
	err = pool.For(ctx, o.Replicates, func(i int) error {
		curve := resamples.Draws[i].Curve
		drawn := perturb(s, o.CV, random.Stream(o.Seed, random.Schedule, i))
		gloss[i] = fishref.ValueOf(refpoints.Gloss(d, curve))
		floss[i], censored[i] = limitF(drawn, curve, bloss)
		return nil
	})
	if err != nil {
		return FlossResult{}, err
	}
	return parallel.Detach(ctx, func() (FlossResult, error) {
		r.GlossDraws = uncertain(gloss, nil)
		r.FlossDraws = uncertain(floss, nil)
		r.Flpg = uncensored(stats.Quantile(censored, flpgRisk), "Bloss")
		return r, nil
	})
}

func (o *FlossOptions) resolve(s perrecruit.Schedule, pairs int) error {
	if o.Model == nil && o.ModelRecord != nil {
		model, err := o.ModelRecord.Model()
		if err != nil {
			return check.In("ModelRecord", err)
		}
		o.Model = model
	}
	if o.Model == nil {
		o.Model = srr.LOWESSModel{}
	}
	record := srr.RecordOf(o.Model)
	o.ModelRecord = &record
	o.CV = o.CV.Clone()

	if err := cmp.Or(
		validateCV(s, o.CV),
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
	); err != nil {
		return err
	}
	const wordsPerPair = 4 // the most that a smoother's curve holds
	perReplicate := float64(msyDrawWords + wordsPerPair*pairs)
	return check.Memory("the resamples", float64(o.Replicates)*perReplicate)
}

// fitUntilDone fits a model for work with a context, which a Model cannot watch.
func fitUntilDone(ctx context.Context, model srr.Model, d srr.Data) (srr.Fit[srr.Curve], error) {
	model, err := unshare.Copy(model)
	if err != nil {
		return srr.Fit[srr.Curve]{}, err
	}
	d, err = d.Without() // a copy, as the fit may outlive this call
	if err != nil {
		return srr.Fit[srr.Curve]{}, err
	}
	return parallel.Detach(ctx, func() (srr.Fit[srr.Curve], error) { return model.Fit(d) })
}
