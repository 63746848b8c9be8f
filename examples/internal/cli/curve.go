package cli

import (
	"errors"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// A CurveChoice gives a stock its recruitment curve, or nil if none is wanted.
type CurveChoice func(stock.Stock) (srr.Curve, fishref.Notes, error)

// CurveFlag adds -curve, and returns what it chooses.
func (a *App) CurveFlag() CurveChoice {
	fit := fitting(srr.FitBevertonHolt)
	var isOwn bool
	const usage = "the stock-recruit `curve`: a fit of bevholt (default), ricker or hockey; the file's own; or none"
	a.Func("curve", usage, func(name string) error {
		isOwn = name == "own"
		switch name {
		case "bevholt":
			fit = fitting(srr.FitBevertonHolt)
		case "ricker":
			fit = fitting(srr.FitRicker)
		case "hockey":
			fit = fitting(srr.FitHockeyStick)
		case "own", "none":
			fit = nil
		default:
			return errors.New("it must be bevholt, ricker, hockey, own or none")
		}
		return nil
	})
	return func(s stock.Stock) (srr.Curve, fishref.Notes, error) {
		if isOwn {
			curve, err := stock.CurveOf(s.Reported.Curve)
			return curve, nil, err
		}
		if fit == nil {
			return nil, nil, nil
		}
		pairs, notes, err := s.Pairs(a.Data.Pairs)
		if err != nil {
			return nil, nil, err
		}
		if s.Reported.Curve.Form != "" && !a.Given("curve") {
			notes = notes.With(fishref.NoteAssumed, "a Beverton-Holt curve is fitted; -curve own takes the file's")
		}
		curve, more, err := fit(pairs)
		return curve, notes.Merge(more), err
	}
}

func fitting[C srr.Curve](fit func(srr.Data) (srr.Fit[C], error)) func(srr.Data) (srr.Curve, fishref.Notes, error) {
	return func(pairs srr.Data) (srr.Curve, fishref.Notes, error) {
		fitted, err := fit(pairs)
		if err != nil {
			return nil, nil, err
		}
		return fitted.Curve, fitted.Notes, nil
	}
}
