package index

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A glmFit is a [GLM] in the making.
type glmFit struct {
	GLM
	tows  Tows
	terms terms
	// complete are the rows that lack nothing, inRange those of them that are of
	// levels with a catch, and fitted those of these that are of years with a catch.
	complete, inRange, fitted []int

	catchRate, presence regression
	// alwaysPresent are the years whose presence is 1.
	alwaysPresent []int
}

func (f *glmFit) isPositive(row int) bool { return f.tows.CatchRates[row] > 0 }

func (f *glmFit) isZero(row int) bool { return f.tows.CatchRates[row] == 0 }

// chooseRows sets aside the years and levels that have only zeros. Their effects are
// minus infinity, and in that limit their tows say nothing of the other effects.
func (f *glmFit) chooseRows() error {
	f.complete, f.Notes = f.tows.complete()
	positive := where(f.complete, f.isPositive)
	if len(positive) == 0 {
		return check.Undefined("none of the %d complete tows has a catch", len(f.complete))
	}
	f.inRange = f.complete
	f.fitted = f.complete

	if f.Settings.Model != Lognormal {
		for _, factor := range f.tows.Factors {
			f.leaveOutEmptyLevels(factor, positive)
		}
		years := distinct(f.tows.Years, positive)
		f.fitted = where(f.inRange, func(row int) bool { return slices.Contains(years, f.tows.Years[row]) })
	}

	var notes fishref.Notes
	f.terms, notes = newTerms(f.tows, f.fitted)
	f.Notes = f.Notes.Merge(notes)
	f.listLevels()
	f.noteThinLevels()
	for _, c := range f.terms.covariates {
		f.Held = append(f.Held, Held{Name: c.Name, At: c.At.Or(0)})
	}
	return nil
}

func (f *glmFit) leaveOutEmptyLevels(factor Factor, positive []int) {
	withCatch := distinct(factor.Levels, positive)
	isEmpty := func(row int) bool {
		_, hasCatch := slices.BinarySearch(withCatch, factor.Levels[row])
		return !hasCatch
	}
	empty := where(f.inRange, isEmpty)
	if len(empty) == 0 {
		return
	}
	f.Notes = f.Notes.With(fishref.NoteLeftOut,
		"nothing was ever caught in %s %s, so the index is of the other levels, without %d of the tows",
		factor.Name, format.List(distinct(factor.Levels, empty)), len(empty))
	f.inRange = where(f.inRange, func(row int) bool { return !isEmpty(row) })
}

// fewPositiveTows is the number under which one tow can decide an effect.
const fewPositiveTows = 3

func (f *glmFit) noteThinLevels() {
	var thin []string
	for _, level := range f.Levels {
		if level.PositiveTows < fewPositiveTows {
			thin = append(thin, level.Factor+" "+level.Name)
		}
	}
	if len(thin) > 0 {
		f.Notes = f.Notes.With(fishref.NoteUninformative,
			"these levels count as much as any other, but have fewer than three tows with a catch: %s",
			format.List(thin))
	}
}

func (f *glmFit) fitCatchRate(ctx context.Context) error {
	o := f.Settings
	rows := f.fitted
	if o.Model == DeltaLognormal {
		rows = where(rows, f.isPositive)
	}
	if zeros := where(rows, f.isZero); o.Model == Lognormal && o.Add == 0 && len(zeros) > 0 {
		return check.Invalid("%d of them are zero, and have no log; set Add, or set Model to %s",
			len(zeros), DeltaLognormal)
	}
	d, err := f.terms.design(rows)
	if err != nil {
		return err
	}
	if err := d.requireSpareTows(); err != nil {
		return err
	}

	rates := pick(f.tows.CatchRates, rows)
	if o.Model == QuasiPoisson {
		f.catchRate, err = fitQuasiPoisson(ctx, d, rates)
		if err != nil {
			return err
		}
	} else {
		f.catchRate = fitNormal(d, stats.Map(rates, func(rate float64) float64 { return math.Log(rate + o.Add) }))
	}
	f.CatchRate = f.catchRate.summary()
	f.noteAliased(d)
	return f.CatchRate.requireFinite()
}

// fitPresence tries maximum likelihood, and then Firth's penalty.
func (f *glmFit) fitPresence(ctx context.Context) error {
	whole := f.fitted
	withZeros := distinct(f.tows.Years, where(whole, f.isZero))
	hasZeros := func(row int) bool { return slices.Contains(withZeros, f.tows.Years[row]) }
	f.alwaysPresent = distinct(f.tows.Years, where(whole, func(row int) bool { return !hasZeros(row) }))
	if len(withZeros) == 0 {
		f.Notes = f.Notes.With(fishref.NoteBoundary, "no tow that is fitted is zero, so the model is simply lognormal")
		return nil
	}

	err := f.fitPresenceByLikelihood(ctx, where(whole, hasZeros))
	needsPenalty := errors.Is(err, fishref.ErrUndefined)
	if needsPenalty {
		err = f.fitPresenceWithPenalty(ctx)
	}
	if err != nil {
		return err
	}
	if len(f.alwaysPresent) > 0 {
		f.Notes = f.Notes.With(fishref.NoteBoundary,
			"no tow is zero in %s, so presence is 1 there, and the standard error leaves out its uncertainty",
			format.Years(f.alwaysPresent))
	}
	f.Presence = f.presence.summary()
	f.Presence.Penalised = needsPenalty
	f.noteAliased(f.presence.design)
	return f.Presence.requireFinite()
}

// fitPresenceByLikelihood fits the rows of the years that have zeros. The other years'
// effects are infinite, and in that limit their tows say nothing of the rest.
func (f *glmFit) fitPresenceByLikelihood(ctx context.Context, rows []int) error {
	d, err := f.terms.design(rows)
	if err != nil {
		return err
	}
	// An effect that the positive tows show, and these do not, is known only from tows with no zeros.
	for _, name := range d.aliased {
		if !slices.Contains(f.catchRate.aliased, name) {
			return errSeparated
		}
	}
	const evenOdds = 0
	f.presence, err = fitByNewton(ctx, d, binomial, f.presences(rows), evenOdds)
	return err
}

func (f *glmFit) fitPresenceWithPenalty(ctx context.Context) error {
	d, err := f.terms.design(f.fitted)
	if err != nil {
		return err
	}
	f.alwaysPresent = nil
	f.Notes = f.Notes.With(fishref.NoteApproximate,
		"presence is fitted with Firth's penalty, since an effect has no finite estimate: %s", f.causeOfSeparation())
	f.presence, err = fitByFirth(ctx, d, f.presences(f.fitted))
	return err
}

func (f *glmFit) causeOfSeparation() string {
	zeros := where(f.fitted, f.isZero)
	var levels []string
	for _, factor := range f.terms.factors {
		withZeros := distinct(factor.Levels, zeros)
		for _, level := range factor.ordered {
			if !slices.Contains(withZeros, level) {
				levels = append(levels, factor.Name+" "+level)
			}
		}
	}
	if len(levels) == 0 {
		return "the terms tell without fail whether some of the tows have a catch"
	}
	return "no tow is zero in " + format.List(levels)
}

func (f *glmFit) presences(rows []int) []float64 {
	return stats.Map(rows, func(row int) float64 { return oneIf(f.isPositive(row)) })
}

func (f *glmFit) noteAliased(d design) {
	if len(d.aliased) > 0 {
		f.Notes = f.Notes.With(fishref.NoteLeftOut,
			"these terms repeat earlier ones and are left out, which can change the scale of the index: %s",
			format.List(d.aliased))
	}
}

func (r *Regression) requireFinite() error {
	for _, c := range r.Coefficients {
		if sum := c.Estimate + c.SE; math.IsNaN(sum) || math.IsInf(sum, 0) {
			return check.Invalid("the effect of %s is beyond the range of numbers; use other units", c.Name)
		}
	}
	return nil
}
