package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

const ownCurve = "own"

var fittedCurves = map[string]srr.Model{
	"bevholt": srr.BevertonHoltModel{},
	"ricker":  srr.RickerModel{},
	"hockey":  srr.HockeyStickModel{},
}

// chooseCurve takes the curve that is named, or else the assessment's own, or else a fit.
func (in *inputs) chooseCurve(s stock.Stock, name string, o stock.PairOptions) (fishref.Notes, error) {
	if model, isFitted := fittedCurves[name]; isFitted {
		return in.fit(s, o, []srr.Model{model})
	}
	if name != "" && name != ownCurve {
		return nil, fmt.Errorf("-curve is %q; it must be own, bevholt, ricker or hockey", name)
	}

	var notes fishref.Notes
	curve, err := stock.CurveOf(s.Reported.Curve)
	switch {
	case err == nil:
		in.Curve = curve
		in.CurveName = ownCurve
		if factor := s.Reported.Curve.BiasCorrection.Or(1); factor != 1 {
			notes = notes.With(fishref.NoteAssumed, "the curve is raised by the file's bias correction, %.4g, "+
				"as in its own points; its own unfished SSB may be without that", factor)
		}
		return notes, nil
	case name == ownCurve:
		return nil, err
	}

	// The points per recruit need no curve, so they go on if there is none.
	notes = notes.With(fishref.NoteAssumed, "%v, so the best fit of three is sought; to choose, set Curve", err)
	more, err := in.fit(s, o, srr.DefaultModels())
	in.noCurve = err
	return notes.Merge(more), nil
}

// fit takes the likeliest of some models that gives the stock an unfished state.
func (in *inputs) fit(s stock.Stock, o stock.PairOptions, models []srr.Model) (fishref.Notes, error) {
	pairs, notes, err := s.Pairs(o)
	if err != nil {
		return notes, err
	}
	var fits []srr.Fit[srr.Curve]
	for _, model := range models {
		fit, err := model.Fit(pairs)
		if err != nil {
			return notes, err
		}
		fits = append(fits, fit)
	}
	slices.SortStableFunc(fits, func(a, b srr.Fit[srr.Curve]) int { return cmp.Compare(b.LogLik, a.LogLik) })

	best := fits[0]
	for _, fit := range fits {
		b0, err := refpoints.FisheryB0(in.Fishery, fit.Curve)
		if errors.Is(err, fishref.ErrUndefined) {
			notes = notes.With(fishref.NoteUnbounded, "the %s curve gives no unfished state: %v", fit.Model, err)
			continue
		}
		if highest := slices.Max(pairs.SSB); b0 > highest {
			notes = notes.With(fishref.NoteExtrapolation,
				"the unfished SSB is %.3g times the highest to which the curve was fitted", b0/highest)
		}
		best = fit
		break
	}
	in.Curve = best.Curve
	in.CurveName = best.Model
	notes = notes.With(fishref.NoteAssumed, "the points are under a %s curve that is fitted here to %d pairs, "+
		"and gives median recruitment", best.Model, pairs.Len())
	return notes.Merge(best.Notes), nil
}
