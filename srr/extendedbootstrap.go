package srr

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// extensionsOf returns each model's extension, which is nil for a plain one.
func extensionsOf(d Data, models []Model, fits []Fit[Curve]) ([]*extension, error) {
	extensions := make([]*extension, len(models))
	for i, model := range models {
		m, isExtended := asExtended(model)
		if !isExtended && fits[i].Extended != nil {
			return nil, check.Invalid("model %d makes an extended fit, which needs the years that its resamples "+
				"would lack; give the ExtendedModel itself", i)
		}
		if !isExtended {
			continue
		}
		x, err := newExtension(d, m.Model, m.Options)
		if err != nil {
			return nil, err
		}
		extensions[i] = x
	}
	return extensions, nil
}

func anyAR1(extensions []*extension) bool {
	return slices.ContainsFunc(extensions, func(x *extension) bool { return x != nil && x.AR1 })
}

// assumptionsOf returns what extended fits assume of the future, as their draws do too.
func assumptionsOf(fits []Fit[Curve]) (notes fishref.Notes) {
	for _, fit := range fits {
		for _, note := range fit.Notes {
			bearsOnDraws := note.Code == fishref.NoteAssumed || note.Code == fishref.NoteExtrapolation ||
				note.Code == fishref.NoteInconsistent
			if fit.Extended != nil && bearsOnDraws {
				notes = notes.Merge(fishref.Notes{note})
			}
		}
	}
	return notes
}

// series returns a sample in the order of the years.
func (s sample) series(x *extension) series {
	out := x.whole()
	clear(out.counts)
	for _, p := range s.pairs {
		out.logR[p.index] = p.logR + s.meanLogR
		out.counts[p.index] = p.count
	}
	return out
}

// fitResample fits a resample in which each pair keeps its year, and so its regime, its
// covariates and the pair before it.
func (x *extension) fitResample(resample series) (resampleFit, error) {
	e, err := x.maximise(resample)
	if err != nil {
		return resampleFit{}, err
	}
	draw := e.draw(e.observedResiduals())
	if err := draw.Validate(); err != nil {
		return resampleFit{}, tooFewPairs("%v", err)
	}
	return resampleFit{curve: draw.Curve, parameters: e.parameters(), extended: &draw, logLik: e.logLik}, nil
}

// noise returns the estimate's residuals in the form in which they are resampled.
func (e estimate) noise() noise {
	residuals := e.observedResiduals()
	return noise{
		residuals:   residuals,
		innovations: e.regression.Innovations(residuals, e.Parameters),
		// Under the other errors it is not the mean log residual that is zero.
		keepsMean: e.Errors != LognormalErrors,
		restore:   func(innovations []float64) { e.regression.Restore(innovations, e.Parameters) },
	}
}

// noiseOf returns that of a fit, whose extension is nil if it is plain.
func noiseOf(fit Fit[Curve], x *extension) (noise, error) {
	if x == nil {
		return noise{residuals: fit.Residuals, innovations: fit.Residuals}, nil
	}
	e, err := x.maximiseAt(x.whole(), startsOf(fit))
	if err != nil {
		return noise{}, err
	}
	return e.noise(), nil
}

// startsOf returns the first years of an extended fit's regimes, but for the first.
func startsOf(fit Fit[Curve]) (starts []int) {
	for i, regime := range fit.Extended.Regimes {
		if i > 0 {
			starts = append(starts, regime.Years.First)
		}
	}
	return starts
}
