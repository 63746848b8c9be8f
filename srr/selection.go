package srr

import (
	"context"
	"errors"
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/base/unshare"
)

// A modelSelector fits all models to a resample, and keeps the one with the lowest
// AIC. It has buffers, so it serves one goroutine.
type modelSelector struct {
	models   []Model
	original Data
	// penalty is added to -2 log likelihood for each parameter.
	penalty float64
	// grid and buffer serve the Beverton-Holt profile.
	grid   *bevertonHoltGrid
	buffer []float64
	// residuals has room for one of each original pair.
	residuals []float64
}

// aicPenalty is what AIC charges for a parameter.
const aicPenalty = 2.0

// A selection says how the models fared on one resample.
type selection struct {
	best     int // the place of the model that was kept
	failures int // how many models gave no fit
}

// A resampleFit is as much of a fit as it takes to compare models.
type resampleFit struct {
	curve      Curve
	rss        float64
	parameters float64
}

// choose returns the best model's curve and errors. Their Rho is measured on the
// original pairs, as a resample has no years.
func (ms modelSelector) choose(ctx context.Context, resample sample) (Draw, selection, error) {
	// An AIC that is lower by less than this is a tie, which the earlier model wins.
	const tie = 1e-7

	n := float64(ms.original.Len())
	lowestAIC := math.Inf(1)
	var (
		best        resampleFit
		selected    selection
		lastFailure error
	)
	for i, model := range ms.models {
		fit, err := ms.fit(ctx, model, resample)
		if errors.Is(err, parallel.ErrPanicked) {
			return Draw{}, selection{}, err
		}
		if err != nil {
			lastFailure = err
			selected.failures++
			continue
		}
		aic := ms.penalty*fit.parameters - 2*logLik(n, fit.rss)
		if aic < lowestAIC-tie {
			lowestAIC = aic
			best = fit
			selected.best = i
		}
	}
	if best.curve == nil {
		if lastFailure != nil {
			return Draw{}, selection{}, lastFailure
		}
		return Draw{}, selection{}, check.Invalid("no model gave a finite likelihood")
	}

	residuals, err := logResidualsIn(ms.residuals, ms.original, best.curve)
	if err != nil {
		return Draw{}, selection{}, err
	}
	draw := Draw{
		Curve: best.curve,
		Sigma: math.Sqrt(best.rss / n),
		Rho:   clampRho(autocorrelation(ms.original, residuals)),
	}
	return draw, selected, nil
}

// fit spares the three usual curves the sorting and checking of a full fit.
func (ms modelSelector) fit(ctx context.Context, model Model, resample sample) (resampleFit, error) {
	switch m := model.(type) {
	case RickerModel:
		curve, rss := resample.ricker()
		return resampleFit{curve: curve, rss: rss, parameters: 2}, nil
	case BevertonHoltModel:
		curve, rss := resample.bevertonHolt(ms.grid, ms.buffer)
		return resampleFit{curve: curve, rss: rss, parameters: 2}, nil
	case HockeyStickModel:
		if m.Breakpoint != 0 {
			k := resample.stickAt(m.Breakpoint)
			return resampleFit{curve: resample.hockeyStick(k), rss: k.rss, parameters: 1}, nil
		}
		k := resample.bestStick()
		return resampleFit{curve: resample.hockeyStick(k), rss: k.rss, parameters: 2}, nil
	}

	unshared, err := unshare.Copy(model)
	if err != nil {
		return resampleFit{}, err
	}
	pairs := resample.data()
	fit, err := parallel.Detach(ctx, func() (Fit[Curve], error) { return unshared.Fit(pairs) })
	if err != nil {
		return resampleFit{}, err
	}
	rss := float64(ms.original.Len()) * fit.MSE
	return resampleFit{curve: fit.Curve, rss: rss, parameters: fit.Parameters}, nil
}
