package srr

import (
	"fmt"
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

// namesOf returns each fit's name. An extended fit that shares its name with another
// has its place in the list added, counting from one.
func namesOf(fits []Fit[Curve]) []string {
	uses := map[string]int{}
	for _, fit := range fits {
		uses[fit.Model]++
	}
	names := make([]string, len(fits))
	for i, fit := range fits {
		names[i] = fit.Model
		if fit.Extended != nil && uses[fit.Model] > 1 {
			names[i] = fmt.Sprintf("%s_%d", fit.Model, i+1)
		}
	}
	return names
}

// notesOfExtended returns the notes of the extended fits, which hold for their draws too.
// Among several models, each note starts with the name of its own.
func notesOfExtended(fits []Fit[Curve], names []string) (notes fishref.Notes) {
	for i, fit := range fits {
		if fit.Extended == nil {
			continue
		}
		for _, note := range fit.Notes.Merge(noteUntestedStart(fit)) {
			if len(fits) > 1 {
				note.Text = names[i] + ": " + note.Text
			}
			notes = notes.Merge(fishref.Notes{note})
		}
	}
	return notes
}

func isSearched(fit Fit[Curve]) bool {
	return fit.Extended != nil && fit.Extended.Settings.Regimes.Search
}

// noteUntestedStart gives the start that a search found, which the draws do not show.
func noteUntestedStart(fit Fit[Curve]) (notes fishref.Notes) {
	if !isSearched(fit) {
		return nil
	}
	for i, start := range startsOf(fit) {
		// A given start may fall in a gap, and so before its regime's first pair.
		given := fit.Extended.Settings.Regimes.Starts
		if regimeAt(given, start) == regimeAt(given, fit.Extended.Regimes[i].Years.Last) {
			notes = notes.With(fishref.NoteAssumed,
				"the search starts a regime in %d, and is repeated in each resample; a search always finds a start, "+
					"and this one is untested: srr.RegimeTest gives its p-value", start)
		}
	}
	return notes
}

// noteFavouredSearch notes that AIC's charge for a search is too low where pairs repeat.
func noteFavouredSearch(fits []Fit[Curve], how Resampling) (notes fishref.Notes) {
	hasRival := slices.ContainsFunc(fits, func(fit Fit[Curve]) bool { return !isSearched(fit) })
	if how != ResamplePairs || !hasRival || !slices.ContainsFunc(fits, isSearched) {
		return nil
	}
	return notes.With(fishref.NoteUninformative,
		"resampled pairs repeat, which favours a model that searches for a regime even where there is no shift; "+
			"its share of the draws is too high, and is no evidence of one")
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
