package srr

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/base/unshare"
)

// A modelSelector fits all models to a resample, and keeps the one with the lowest
// AIC. It has buffers, so it serves one goroutine.
type modelSelector struct {
	models []Model
	// extensions has a place for each model, which is nil if that is plain.
	extensions []*extension
	original   Data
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
	redraws  int // how many resamples before this one were too thin to fit
}

// A resampleFit is as much of a fit as it takes to compare models.
type resampleFit struct {
	curve      Curve
	rss        float64
	parameters float64
	// An extended model gives its own draw and log-likelihood, and no rss.
	extended *Draw
	logLik   float64
}

// choose returns the best model's curve and errors. Unless the model estimates their
// Rho, it is measured on the original pairs.
func (ms modelSelector) choose(ctx context.Context, resample sample, priorScore float64) (Draw, selection, error) {
	// An AIC that is lower by less than this is a tie, which the earlier model wins.
	const tie = 1e-7

	n := float64(ms.original.Len())
	lowestAIC := math.Inf(1)
	var (
		best        resampleFit
		selected    selection
		lastFailure error
	)
	for i := range ms.models {
		fit, err := ms.fit(ctx, i, resample, priorScore)
		if errors.Is(err, parallel.ErrPanicked) || errors.Is(err, errTooFewPairs) {
			return Draw{}, selection{}, err
		}
		if err != nil {
			lastFailure = err
			selected.failures++
			continue
		}
		if fit.extended == nil {
			fit.logLik = logLik(n, fit.rss)
		}
		aic := ms.penalty*fit.parameters - 2*fit.logLik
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
	if best.extended != nil {
		return *best.extended, selected, nil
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

// chooseFrom draws resamples until one can determine every model, and chooses on that.
func (ms modelSelector) chooseFrom(ctx context.Context, resamples *resampler, rng *rand.Rand) (Draw, selection, error) {
	const mostRedraws = 1000

	for redraws := 0; ; redraws++ {
		resample := resamples.next(rng)
		// A prior is resampled as the data are. If it stayed put, a narrow one would leave the
		// draws with less spread than it has itself.
		priorScore := rng.NormFloat64()
		draw, selected, err := ms.choose(ctx, resample, priorScore)
		if !errors.Is(err, errTooFewPairs) || redraws == mostRedraws {
			selected.redraws = redraws
			return draw, selected, err
		}
	}
}

// fit spares the three usual curves the sorting and checking of a full fit.
func (ms modelSelector) fit(ctx context.Context, i int, resample sample, priorScore float64) (resampleFit, error) {
	if x := ms.extensions[i]; x != nil {
		s := resample.series(x)
		s.priorScore = priorScore
		return parallel.Detach(ctx, func() (resampleFit, error) { return x.fitResample(s) })
	}
	model := ms.models[i]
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
