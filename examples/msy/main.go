// Msy gives the deterministic points of a stock's sexes and fleets, beside its file's own.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

// usualTarget is the percentage of unfished SPR that serves where a file names none.
const usualTarget = 40

// inputs are all that the points take from a stock.
type inputs struct {
	Fishery perrecruit.Fishery
	Own     reported.Points
	Curve   srr.Curve
	// CurveName is "own", or that of a fitted model.
	CurveName string
	// noCurve is why Curve is nil, if it is.
	noCurve error
	// isOtherF says that the file's own F is, or may be, on another basis.
	isOtherF bool
}

func main() {
	app := cli.New("msy", "MSY and the other equilibrium points; by default of North Sea cod.", 1)
	app.PoolsIterations = true
	var o stock.FisheryOptions
	percent := app.Float64("spr", 0, "the SPR target, as a `percentage` (default: the file's own, or 40)")
	curveName := app.String("curve", "",
		"own, bevholt, ricker or hockey (default: the assessment's own, or else the best fit)")
	cli.ChoiceVar(app, &o.FBasis, "f-basis", "how F is measured: mean, numbers-weighted, biomass-weighted, "+
		"pooled, apical or sum-of-apical (default: the file's own `basis`, or the mean)")
	app.Func("fixed", "`fleets` to hold at their recent F or at an apical F, as in shrimp,trawl=0.1",
		func(text string) error { return addFixed(&o, text) })

	app.Run(func(context.Context) error {
		app.NoSimulation()
		s, in, err := cli.Take(app, cli.Cod, func(s stock.Stock) (inputs, fishref.Notes, error) {
			o.Years = app.Data.Years
			o.SelectivityYears = app.Data.SelectivityYears
			o.Fill = app.Data.Fill
			o.Yield = app.Data.Yield
			fishery, notes, err := s.Fishery(o)
			if err != nil {
				return inputs{}, nil, err
			}
			in := inputs{Fishery: fishery, Own: s.Reported.Points}
			in.isOtherF = o.FBasis != "" || s.Reported.FBasis == reported.ExploitationRate
			curveNotes, err := in.chooseCurve(s, *curveName, app.Data.Pairs)
			return in, notes.Merge(curveNotes), err
		})
		if err != nil {
			return err
		}

		found, err := in.points(cmp.Or(*percent, targetOf(in.Own)))
		if err != nil {
			return err
		}
		return show(app, s, in, found)
	})
}

func addFixed(o *stock.FisheryOptions, text string) error {
	for part := range strings.SplitSeq(text, ",") {
		name, rate, hasRate := strings.Cut(part, "=")
		fleet := stock.FixedFleet{Name: strings.TrimSpace(name)}
		if hasRate {
			f, err := strconv.ParseFloat(strings.TrimSpace(rate), 64)
			if err != nil {
				return fmt.Errorf("%q is not a number", rate)
			}
			fleet.F = fishref.Defined(f)
		}
		if fleet.Name == "" {
			return errors.New("each fleet needs a name")
		}
		o.Fixed = append(o.Fixed, fleet)
	}
	return nil
}

// targetOf returns the file's own SPR target. Of several, it prefers the usual one.
func targetOf(own reported.Points) float64 {
	if len(own.AtSPR) == 0 || ownAt(own, usualTarget).Fraction > 0 {
		return usualTarget
	}
	return 100 * own.AtSPR[0].Fraction
}
