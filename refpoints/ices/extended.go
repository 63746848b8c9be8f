package ices

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/srr"
)

func asExtended(model srr.Model) (srr.ExtendedModel, bool) {
	if m, ok := model.(*srr.ExtendedModel); ok && m != nil {
		return *m, true
	}
	m, ok := model.(srr.ExtendedModel)
	return m, ok
}

func isExtended(model srr.Model) bool {
	_, ok := asExtended(model)
	return ok
}

func hasRegimes(model srr.Model) bool {
	m, _ := asExtended(model)
	return len(m.Options.Regimes.Starts) > 0 || m.Options.Regimes.Search
}

// describeOptions returns what follows the curve's name in that of an extended model.
func describeOptions(o srr.ExtendedOptions) string {
	var parts []string
	add := func(holds bool, part string) {
		if holds {
			parts = append(parts, part)
		}
	}
	add(o.AR1, "AR(1) errors")
	add(o.Errors == srr.NormalErrors, "normal errors")
	add(o.Errors == srr.LaplaceErrors, "Laplace errors")
	add(len(o.Regimes.Starts) > 0, "a new regime from "+format.Years(o.Regimes.Starts))
	add(o.Regimes.Search, "a search for a regime")
	add(o.Regimes.At != 0, fmt.Sprint("recruitment as in ", o.Regimes.At))
	for _, c := range o.Covariates {
		parts = append(parts, fmt.Sprintf("covariate %q", c.Name))
	}
	add(o.Steepness.Median != 0, "a prior steepness of "+format.Number(o.Steepness.Median))
	if len(parts) == 0 {
		return ""
	}
	return " (" + strings.Join(parts, ", ") + ")"
}

// forFlim tells the notes of extended models in the run for Flim from those of the other runs.
func forFlim(notes fishref.Notes, models []srr.Model) (marked fishref.Notes) {
	if !slices.ContainsFunc(models, isExtended) {
		return notes
	}
	for _, note := range notes {
		marked = marked.With(note.Code, "for Flim, %s", note.Text)
	}
	return marked
}

// reviewSPR0 notes a steepness prior whose SPR0 is not that of the stock that is simulated.
func reviewSPR0(in Inputs, o *Options) (notes fishref.Notes) {
	const tolerable = 1.2 // a factor that the choice of years of biology can explain

	unfished, err := in.Schedule.At(0)
	if err != nil {
		return nil // the scans have given the error
	}
	for _, model := range slices.Concat(o.Models, o.FlimModels) {
		m, _ := asExtended(model)
		given := m.Options.Steepness.SPR0
		if given != 0 && max(given/unfished.SPR, unfished.SPR/given) > tolerable {
			notes = notes.With(fishref.NoteInconsistent,
				"the steepness prior has an SPR0 of %s, but with the biology of %s the stock's own is %s, so the "+
					"simulated stock does not have the steepness that was fitted; check the units",
				format.Number(given), in.Settings.Years, format.Number(unfished.SPR))
		}
	}
	return notes
}

// reviewRegimes notes the points that rest on all years, where others are of one regime.
func reviewRegimes(o *Options) (notes fishref.Notes) {
	inModels := slices.ContainsFunc(o.Models, hasRegimes)
	inFlimModels := slices.ContainsFunc(o.FlimModels, hasRegimes)
	switch {
	case inModels && !inFlimModels:
		notes = notes.With(fishref.NoteInconsistent,
			"Fmsy and Fp.05 are for one regime, but Flim rests on the pairs of all years, as FlimModels has no regimes")
	case inFlimModels && !inModels:
		notes = notes.With(fishref.NoteInconsistent,
			"Flim is for one regime, but Fmsy and Fp.05 rest on the pairs of all years, as Models has no regimes")
	}
	isBlimOfAllYears := (!o.setsBiomass() || o.BlimFrom != "") && o.BlimYears.IsZero()
	if (inModels || inFlimModels) && isBlimOfAllYears {
		notes = notes.With(fishref.NoteAssumed, "Blim takes no account of the regimes; BlimYears can confine it to one")
	}
	return notes
}
