package asap

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/stock/reported"
)

// ASAP looks for its points up to these values of the highest landed F at any age.
const (
	searchEnd     = 5
	fmaxSearchEnd = 10
)

func (r *reader) readPoints() {
	directed, bycatch := r.splitFleets()
	var atEnd []string
	point := func(name string, end float64) fishref.Value {
		f := r.Optional("Fref$" + name)
		const precision = 0.999
		if f >= precision*end*r.reportedPerLandedF(directed) {
			atEnd = append(atEnd, name)
		}
		return fitted.Point(f)
	}

	p := &r.Reported.Points
	p.Years = fishref.Range{First: r.Years.Last, Last: r.Years.Last}
	p.F01 = point("F01", searchEnd)
	p.Fmax = point("Fmax", fmaxSearchEnd)
	for _, at := range []reported.SPRPoint{
		{Fraction: 0.3, F: point("F30", searchEnd)},
		{Fraction: 0.4, F: point("F40", searchEnd)},
	} {
		if at.F.IsDefined() {
			p.AtSPR = append(p.AtSPR, at)
		}
	}
	r.readCurve()

	if len(atEnd) > 0 {
		r.Note(fishref.NoteBoundary, "ASAP's own %s is only the end of its search", format.List(atEnd))
	}
	if len(bycatch) > 0 {
		r.Note(fishref.NoteAssumed,
			"ASAP holds the F of %s fixed in its own reference points; here all F varies together", format.List(bycatch))
	}
	r.checkYieldWeights()
}

// splitFleets returns the fleets whose F varies in ASAP's points, and the names of the rest.
func (r *reader) splitFleets() (directed []assessed.Fleet, bycatch []string) {
	for i, fleet := range r.stock.Fleets {
		if fitted.At(r.Numbers("control.parms$directed.fleet"), i) == 0 {
			bycatch = append(bycatch, fleet.Name)
		} else {
			directed = append(directed, fleet)
		}
	}
	return directed, bycatch
}

// reportedPerLandedF returns the last year's F as ASAP reports it, over its highest landed F.
// A weighted mean changes with F, so the least that it can be stands for it.
func (r *reader) reportedPerLandedF(directed []assessed.Fleet) float64 {
	var landed, all []atage.Table
	for _, fleet := range directed {
		landed = append(landed, fleet.Landings.F)
		all = append(all, fleet.Landings.F, fleet.Discards.F)
	}
	last := r.Years.Last
	f := r.Sum(all...)
	mean := f.Mean(r.Fbar, last)
	if r.Reported.FBasis != "" {
		for age := r.Fbar.First; age <= r.Fbar.Last; age++ {
			mean = min(mean, f.Cell(age, last))
		}
	}
	if mean == 0 {
		return math.NaN()
	}
	return mean / fitted.Highest(r.Sum(landed...), last)
}

func (r *reader) readCurve() {
	steepness := r.Optional("SR.parms$SR.steepness")
	form := reported.BevertonHolt
	if steepness == 1 {
		form = reported.Constant
	}
	ssb0 := r.Optional("SR.parms$SR.S0")
	r.Reported.Curve = fitted.CurveOf(form, r.Optional("SR.parms$SR.R0"), ssb0, steepness)
	r.Reported.Points.B0 = fitted.Point(ssb0)
}

// checkYieldWeights notes that ASAP's yield per recruit has weights other than its catch has.
func (r *reader) checkYieldWeights() {
	own := r.table("WAA.mats$WAA.catch.all")
	landed := r.Tables[names.CatchWeight]
	if r.Has(names.LandingsWeight) {
		landed = r.Tables[names.LandingsWeight]
	}
	last := r.Years.Last
	for age := r.Ages.First; age <= r.Ages.Last; age++ {
		if w := landed.Cell(age, last); w > 0 && !fitted.Agree(w, own.Cell(age, last), assessed.Agreement) {
			r.Note(fishref.NoteAssumed, "the catch weights are the fleets' own; ASAP's F0.1 and Fmax use "+
				"WAA.catch.all, which differs from them in %d", last)
			return
		}
	}
}
