package main

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/stock/reported"
)

// A point is one of ours, beside the file's own.
type point struct {
	key, name string
	ours, own fishref.Value
	// isAmount says that it is an SSB or a yield.
	isAmount bool
	// isUnlike says that the file measures it in another way.
	isUnlike bool
}

// results are the points, with the SPR target and each fleet's catch at MSY.
type results struct {
	points  []point
	percent float64
	fleets  []perrecruit.FleetCatch
	notes   fishref.Notes
}

func (in inputs) points(percent float64) (results, error) {
	f := in.Fishery
	target, noTarget := f.AtPercentSPR(percent)
	if errors.Is(noTarget, fishref.ErrInvalid) {
		return results{}, fmt.Errorf("-spr: %w", noTarget)
	}
	f01, noF01 := f.AtF01()
	fmax, noFmax := f.AtFmax()

	// why gives the lack of a curve as the reason, in place of its being nil.
	why := func(err error) error {
		if in.noCurve != nil {
			return fmt.Errorf("there is no stock-recruit curve: %w", in.noCurve)
		}
		return err
	}
	b0, noB0 := refpoints.FisheryB0(f, in.Curve)
	msy, noMSY := refpoints.FisheryMSY(f, in.Curve)
	proxy, noProxy := refpoints.FisheryAtPercentSPR(f, in.Curve, percent)
	fcrash, noFcrash := refpoints.FisheryFcrash(f, in.Curve)
	atMSY := func(x float64) fishref.Value { return fishref.ValueOf(x, why(noMSY)) }
	atProxy := func(x float64) fishref.Value { return fishref.ValueOf(x, why(noProxy)) }

	own := in.Own
	ownProxy := ownAt(own, percent)
	name := fmt.Sprintf("F%.6g%%", percent)
	points := []point{
		{key: "ssb0", name: "Unfished SSB", ours: fishref.ValueOf(b0, why(noB0)), own: own.B0, isAmount: true},
		{key: "fmsy", name: "Fmsy", ours: atMSY(msy.F), own: own.Fmsy},
		{key: "msy", name: "MSY", ours: atMSY(msy.Yield), own: own.MSY, isAmount: true},
		{key: "ssb_msy", name: "SSB at MSY", ours: atMSY(msy.SSB), own: own.Bmsy, isAmount: true},
		{key: "spr_msy", name: "SPR at MSY", ours: atMSY(msy.SPRRatio), own: own.SPRmsy},
		{key: "f_spr", name: name, ours: fishref.ValueOf(target.F, noTarget), own: ownProxy.F},
		{key: "catch_spr", name: "Yield at " + name, ours: atProxy(proxy.Yield), own: ownProxy.Catch, isAmount: true},
		{key: "ssb_spr", name: "SSB at " + name, ours: atProxy(proxy.SSB), own: ownProxy.SSB, isAmount: true},
		{key: "f01", name: "F0.1", ours: fishref.ValueOf(f01.F, noF01), own: own.F01},
		{key: "fmax", name: "Fmax", ours: fishref.ValueOf(fmax.F, noFmax), own: own.Fmax},
		{key: "fcrash", name: "Fcrash", ours: fishref.ValueOf(fcrash, why(noFcrash))},
	}
	for i, p := range points {
		isF := !p.isAmount && p.key != "spr_msy"
		points[i].isUnlike = isF && in.isOtherF
	}
	r := results{points: points, percent: percent, fleets: msy.Fleets}
	if noFcrash == nil {
		r.notes = notesOnCollapse(points, fcrash)
	}
	return r, nil
}

// notesOnCollapse names the points on F that are at Fcrash, or beyond it.
func notesOnCollapse(points []point, fcrash float64) (notes fishref.Notes) {
	const near = 0.01 // as a share of Fcrash: far less than the error of any F that is fished
	for _, p := range points {
		f, isDefined := p.ours.Get()
		switch {
		case !isDefined || !slices.Contains([]string{"fmsy", "f_spr", "f01", "fmax"}, p.key):
		case math.Abs(f-fcrash) <= near*fcrash:
			notes = notes.With(fishref.NoteUninformative, "%s is at Fcrash, %.3g: under this curve a little more F "+
				"collapses the stock, so it is a limit and no target", p.name, fcrash)
		case f > fcrash:
			notes = notes.With(fishref.NoteInconsistent, "%s, %.3g, is beyond Fcrash, %.3g: under this curve the "+
				"stock dies out there, and gives no lasting yield", p.name, f, fcrash)
		}
	}
	return notes
}

// ownAt returns the file's point at a percentage of SPR, which is empty if it has none.
func ownAt(own reported.Points, percent float64) reported.SPRPoint {
	const rounding = 1e-6
	for _, at := range own.AtSPR {
		if math.Abs(100*at.Fraction-percent) < rounding {
			return at
		}
	}
	return reported.SPRPoint{}
}

// difference returns how far our point is above the file's own, as a percentage.
func (p point) difference() fishref.Value {
	if p.isUnlike {
		return fishref.Undefined("the file measures F in another way")
	}
	return fishref.Defined(100 * (p.ours.Or(math.NaN())/p.own.Or(math.NaN()) - 1))
}
