package ices

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/stock"
)

// A Choice is one of the things that a working group must decide.
type Choice string

// The choices.
const (
	// AsChosen marks the row in which nothing is changed.
	AsChosen      Choice = "as_chosen"
	ChoiceOfBlim  Choice = "blim"
	ChoiceOfCurve Choice = "curve"
	// ChoiceOfBiologyYears is of the years of both biology and selectivity.
	ChoiceOfBiologyYears Choice = "biology_years"
	ChoiceOfPairYears    Choice = "pair_years"
	// ChoiceOfLastYear is of how many of the assessment's last years to trust.
	ChoiceOfLastYear Choice = "last_year"
)

// An Alternative is the table of reference points with one choice made otherwise.
type Alternative struct {
	Choice Choice `json:"choice"`
	Name   string `json:"name"`
	Points
	// Status is that of the whole stock's latest SSB and F under these points. It is nil
	// if there is no F, or if the data cannot give this alternative; its points then say why.
	Status *Status `json:"status"`
	// Notes are those that the table as chosen does not have.
	Notes fishref.Notes `json:"notes"`
}

// An Effect is how much one choice decides.
type Effect struct {
	Choice Choice `json:"choice"`
	// Blim, Fmsy and Fp05 are each the highest over the lowest, among the choice's
	// alternatives and the table as chosen.
	Blim fishref.Value `json:"blim"`
	Fmsy fishref.Value `json:"fmsy"`
	Fp05 fishref.Value `json:"fp05"`
	// WithoutFmsy counts the alternatives that have none, where the table as chosen has one.
	// It leaves out those that could not be run.
	WithoutFmsy int `json:"without_fmsy"`
	// DecidesBlimStatus says that they disagree on whether SSB is below Blim, and
	// DecidesFmsyStatus on whether F is above Fmsy.
	DecidesBlimStatus bool `json:"decides_blim_status"`
	DecidesFmsyStatus bool `json:"decides_fmsy_status"`
}

// SensitivityResult is the result of [Sensitivity].
type SensitivityResult struct {
	Stock string `json:"stock"`
	// Alternatives begin with the table as chosen.
	Alternatives []Alternative `json:"alternatives"`
	// Effects are in order of how much the choices matter. One that decides whether the
	// stock is below Blim comes first, then one that can leave no Fmsy, and then those that
	// move Fmsy furthest.
	Effects  []Effect      `json:"effects"`
	Settings Options       `json:"settings"`
	Notes    fishref.Notes `json:"notes"`
}

// Sensitivity runs [Derive] again with each choice changed in turn: each candidate for
// Blim, each curve alone, other years of biology, other years of pairs, and the last one
// to five years peeled off. The other choices, the stock type among them, and the random
// draws stay the same. A peel drops years of this assessment, and does not fit it again.
func Sensitivity(ctx context.Context, s stock.Stock, o Options) (SensitivityResult, error) {
	progress := o.Progress
	o.Progress = nil
	base, err := derive(ctx, s, o, aims{})
	if err != nil {
		return SensitivityResult{}, err
	}
	r := SensitivityResult{
		Stock:        s.Name,
		Alternatives: []Alternative{{Choice: AsChosen, Name: "as chosen", Points: base.Points, Status: base.Status}},
		Settings:     base.Settings,
		Notes:        base.Notes,
	}
	if o.ShortLived != nil || o.Bescapement > 0 {
		r.Notes = r.Notes.With(fishref.NoteLeftOut, "ShortLived and Bescapement are not used, as the table has no Fcap")
	}
	if o.Precision > 0 {
		r.Notes = r.Notes.With(fishref.NoteLeftOut, "Precision is not used, as every row has the same %d replicates",
			r.Settings.Replicates)
	}
	variants := variantsOf(s, base)
	for i, v := range variants {
		alternative, err := v.run(ctx, base)
		if err != nil {
			return SensitivityResult{}, err
		}
		r.Alternatives = append(r.Alternatives, alternative)
		if progress != nil {
			progress(i+1, len(variants))
		}
	}
	r.Effects = effectsOf(r.Alternatives)
	return r, nil
}

// run gives an alternative with undefined points if the data cannot bear the variant.
func (v variant) run(ctx context.Context, base Result) (Alternative, error) {
	a := Alternative{Choice: v.choice, Name: v.name}
	r, err := derive(ctx, v.stock, v.options, aims{})
	isOfData := errors.Is(err, fishref.ErrInvalid) || errors.Is(err, fishref.ErrUndefined)
	if isOfData && !errors.Is(err, parallel.ErrPanicked) {
		for _, p := range a.all() {
			*p = newPoint(fishref.Undefined(err.Error()), "not run")
		}
		return a, nil
	}
	if err != nil {
		return Alternative{}, err
	}
	a.Points = r.Points
	a.Notes = slices.DeleteFunc(r.Notes, func(n fishref.Note) bool { return slices.Contains(base.Notes, n) })
	a.Status, _, err = judgeStatus(base.Inputs.History, r.Points)
	return a, err
}

func effectsOf(alternatives []Alternative) []Effect {
	var effects []Effect
	for _, a := range alternatives[1:] {
		if slices.ContainsFunc(effects, func(e Effect) bool { return e.Choice == a.Choice }) {
			continue
		}
		group := slices.DeleteFunc(slices.Clone(alternatives), func(other Alternative) bool {
			return other.Choice != a.Choice && other.Choice != AsChosen
		})
		effects = append(effects, effectOf(a.Choice, group))
	}
	slices.SortStableFunc(effects, func(a, b Effect) int {
		return cmp.Or(
			trueFirst(a.DecidesBlimStatus, b.DecidesBlimStatus),
			trueFirst(a.WithoutFmsy > 0, b.WithoutFmsy > 0),
			cmp.Compare(b.Fmsy.Or(0), a.Fmsy.Or(0)),
		)
	})
	return effects
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// effectOf takes the table as chosen first.
func effectOf(choice Choice, group []Alternative) Effect {
	withoutFmsy := 0
	var belowBlim, aboveFmsy []bool
	for _, a := range group {
		if a.Status == nil {
			continue
		}
		belowBlim = append(belowBlim, edge.Below(a.Status.State.SSB, a.Blim.Value.Or(0)))
		if fmsy, ok := a.Fmsy.Value.Get(); ok {
			aboveFmsy = append(aboveFmsy, edge.Above(a.Status.State.F, fmsy))
		} else if group[0].Fmsy.Value.IsDefined() {
			withoutFmsy++
		}
	}
	disagree := func(findings []bool) bool { return slices.Contains(findings, true) && slices.Contains(findings, false) }
	return Effect{
		Choice:            choice,
		Blim:              spreadOf(group, func(a Alternative) Point { return a.Blim }),
		Fmsy:              spreadOf(group, func(a Alternative) Point { return a.Fmsy }),
		Fp05:              spreadOf(group, func(a Alternative) Point { return a.Fp05 }),
		WithoutFmsy:       withoutFmsy,
		DecidesBlimStatus: disagree(belowBlim),
		DecidesFmsyStatus: disagree(aboveFmsy),
	}
}

// spreadOf returns the highest of a point over the lowest, where it is defined.
func spreadOf(group []Alternative, point func(Alternative) Point) fishref.Value {
	var values []float64
	for _, a := range group {
		if x := point(a).Value.Or(0); x > 0 {
			values = append(values, x)
		}
	}
	if len(values) < 2 {
		return fishref.Undefined("the point exists under fewer than two alternatives")
	}
	return fishref.Defined(slices.Max(values) / slices.Min(values))
}
