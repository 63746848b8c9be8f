package srr

import (
	"context"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/base/unshare"
)

// A Model is a way of fitting a curve. To write one, find your curve's
// parameters and return Evaluate[Curve](d, name, curve, parameters); see [Evaluate]. It must
// be safe for concurrent use.
type Model interface {
	Fit(Data) (Fit[Curve], error)
}

// DefaultModels returns the three that ICES averages over: the hockey stick,
// Ricker and Beverton-Holt.
func DefaultModels() []Model { return []Model{HockeyStickModel{}, RickerModel{}, BevertonHoltModel{}} }

// fitAll fits each model, and refuses a fit that lacks its curve or residuals.
func fitAll(d Data, models []Model) ([]Fit[Curve], error) {
	fits := make([]Fit[Curve], len(models))
	for i, m := range models {
		if m == nil {
			return nil, check.Invalid("model %d is nil", i)
		}
		fit, err := m.Fit(d)
		if err != nil {
			return nil, err
		}
		if fit.Curve == nil || len(fit.Residuals) != d.Len() {
			return nil, check.Invalid("model %d returned an incomplete fit; build it with Evaluate", i)
		}
		fits[i] = fit
	}
	return fits, nil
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
