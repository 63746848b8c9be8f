// Lengths judges a stock from the lengths of its catch: ICES's length-based indicators,
// LBSPR, and Z from mean length.
package main

import (
	"context"
	"errors"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/stock"
)

// settings are what the flags set.
type settings struct {
	classes    length.ClassOptions
	indicators length.IndicatorOptions
	lbspr      length.LBSPROptions
	z          length.ZOptions
}

func main() {
	const about = "Length-based indicators, LBSPR and Z from mean length; by default of a simulated stock."
	app := cli.New("lengths", about, 1)
	var o settings
	o.addFlags(app)

	app.Run(func(ctx context.Context) error {
		app.NoSimulation()
		app.Reading.Lengths = len(app.Paths) > 0
		if len(app.Paths) == 0 {
			o.describeSimulated()
		}
		if o.indicators.Linf == 0 {
			return errors.New("set -linf, the asymptotic length, and if it is known -lmat, the length at maturity")
		}
		o.takeM(app)
		s, data, err := cli.Take(app, simulated, o.dataOf)
		if err != nil {
			return err
		}

		r := results{stock: s.Name}
		r.indicators, err = length.Indicators(data, o.indicators)
		if err != nil {
			return err
		}
		app.Note(r.indicators.Notes)
		r.lbspr, err = o.fitLBSPR(ctx, app, data)
		if err != nil {
			return err
		}
		r.z, err = o.estimateZ(app, data)
		if err != nil {
			return err
		}
		return r.show(app)
	})
}

func (o *settings) addFlags(app *cli.App) {
	app.Float64Var(&o.indicators.Linf, "linf", 0, "the asymptotic `length`, in the units of the lengths")
	app.Float64Var(&o.indicators.Lmat, "lmat", 0, "the `length` at which half are mature")
	app.Float64Var(&o.indicators.MOverK, "m-over-k", 0, "the `ratio` of M to K (default: -m over -k, or else 1.5)")
	cli.ChoiceVar(app, &o.indicators.LcFrom, "lc-from", "the `mode` for Lc: first-mode (default) or highest-mode")

	cli.ChoiceVar(app, &o.classes.Label, "label", "the `point` of its class that a length is: midpoint or lower-edge")
	app.Float64Var(&o.classes.Scale, "length-scale", 0, "a `factor` for the file's lengths; 0.1 turns mm into cm")
	app.Float64Var(&o.classes.ClassWidth, "class-width", 0, "the `width` of the file's classes (default: inferred)")
	app.NumbersVar(&o.classes.Edges, "edges", 0, "the `edges` of classes of any widths, parted by commas")
	app.Float64Var(&o.classes.BinWidth, "bin-width", 0, "rebin into classes of this `width`")
	app.Float64Var(&o.classes.SampleSize, "sample-size", 0, "the effective `number` of fish measured each year")

	app.Float64Var(&o.lbspr.Lmat95, "lmat95", 0, "the `length` at which 95% are mature (default 1.1 times -lmat)")
	app.Float64Var(&o.lbspr.LinfCV, "linf-cv", 0, "the `CV` of Linf among fish (default 0.1)")
	app.BoolVar(&o.lbspr.LikeR, "like-r", false, "follow the conventions of the R package LBSPR")

	app.Float64Var(&o.z.K, "k", 0, "the von Bertalanffy growth `rate`, which Z needs")
	app.Float64Var(&o.z.Lc, "z-from", 0, "for Z, the `length` from which fish are fully selected (default: the mode)")
	app.Float64Var(&o.z.La, "z-to", 0, "for Z, the greatest `length` that is fully selected")
}

// takeM makes M/K of -m and -k. Otherwise -m is left to the reader, which notes that it has no use.
func (o *settings) takeM(app *cli.App) {
	m := app.Reading.M.Or(0)
	if m > 0 && o.z.K > 0 && o.indicators.MOverK == 0 {
		o.indicators.MOverK = m / o.z.K
		app.Reading.M = fishref.Value{}
	}
}

func (o *settings) dataOf(s stock.Stock) (length.Data, fishref.Notes, error) {
	if len(s.Lengths) == 0 {
		return length.Data{}, nil, errors.New("no lengths were found; give one file, and head their column Length")
	}
	data, err := length.Classify(s.Lengths, o.classes)
	return data, data.Notes.Merge(cli.UnusedColumns(s)), err
}

// fitLBSPR returns nil if there is no length at maturity.
func (o *settings) fitLBSPR(ctx context.Context, app *cli.App, data length.Data) (*length.LBSPRResult, error) {
	if o.indicators.Lmat == 0 {
		app.LeaveOut("LBSPR and the ratios to Lmat need -lmat")
		app.Unused("there is no -lmat", "lmat95", "linf-cv", "like-r")
		if o.z.K == 0 {
			app.Unused("nothing has an interval", "sample-size")
		}
		return nil, nil
	}
	o.lbspr.Linf = o.indicators.Linf
	o.lbspr.Lmat = o.indicators.Lmat
	o.lbspr.MOverK = o.indicators.MOverK
	fit, err := length.LBSPR(ctx, data, o.lbspr)
	app.Note(fit.Notes)
	return &fit, err
}

// estimateZ returns nil if there is no growth rate.
func (o *settings) estimateZ(app *cli.App, data length.Data) (*length.ZResult, error) {
	if o.z.K == 0 {
		app.Unused("Z needs -k", "z-from", "z-to")
		return nil, nil
	}
	o.z.Linf = o.indicators.Linf
	z, err := length.Z(data, o.z)
	app.Note(z.Notes)
	return &z, err
}
