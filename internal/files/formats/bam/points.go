package bam

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/stock/reported"
)

// readPoints takes MSY and the catch at an SPR as landings, which is what BAM maximises.
func (r *reader) readPoints() {
	p := &r.Reported.Points
	p.Fmsy = fitted.Point(r.parameter("Fmsy"))
	p.Bmsy = fitted.Point(r.parameter("SSBmsy"))
	p.MSY = r.yield("msy")
	p.B0 = fitted.Point(r.parameter("SSB0"))
	p.SPRmsy = fitted.Point(r.parameter("sprmsy") * r.parameter("R0") / r.parameter("SSB0"))
	if r.isReprodOfLastYear {
		p.Years = fishref.Range{First: r.Years.Last, Last: r.Years.Last}
	}
	p.EffortYears = r.effortYears()
	r.AddOther("MSST", fitted.Point(r.parameter("msst")))
	r.AddOther("Bmsy", fitted.Point(r.units.biomass*r.parameter("Bmsy")))
	r.AddOther("Rmsy", fitted.Point(r.parameter("Rmsy")))
	r.AddOther("Discards at MSY", r.yield("Dmsy"))

	var atEnd []string
	if r.endsGrid(p.Fmsy, "eq.series$F.eq") {
		atEnd = append(atEnd, "Fmsy")
	}
	const whole = 100
	for percent := 1; percent < whole; percent++ {
		at := r.atSPR(percent)
		if !at.F.IsDefined() {
			continue
		}
		at.Fraction = float64(percent) / whole
		p.AtSPR = append(p.AtSPR, at)
		if r.endsGrid(at.F, "pr.series$F.spr") {
			atEnd = append(atEnd, fmt.Sprintf("F%d%%", percent))
		}
	}
	if len(atEnd) > 0 {
		r.Note(fishref.NoteBoundary, "BAM's grid of F ends before it finds its own %s, so what it gives there "+
			"is only the end of the grid", format.List(atEnd))
	}
}

func (r *reader) yield(name string) fishref.Value {
	inKlb := fitted.Point(r.units.klb * r.parameter(name+".klb"))
	if inKlb.IsDefined() {
		return inKlb
	}
	return fitted.Point(r.units.catch * r.parameter(name+".mt"))
}

func (r *reader) atSPR(percent int) reported.SPRPoint {
	name := fmt.Sprintf("F%d", percent)
	level := r.parameter("SPR.proxy.level")
	if fitted.Agree(100*level, float64(percent), printing) || level == float64(percent) {
		name = "Fproxy"
	}
	return reported.SPRPoint{
		F:     fitted.Point(r.parameter(name)),
		SSB:   fitted.Point(r.parameter("SSB." + name)),
		Catch: r.yield("L." + name),
	}
}

func (r *reader) endsGrid(f fishref.Value, path string) bool {
	grid := r.Numbers(path)
	return len(grid) > 0 && f.Or(0) >= (1-printing)*slices.Max(grid)
}

// effortYears returns the last years whose geometric mean F gives the fleets their shares.
// The file names no years, but has that mean of the full F.
func (r *reader) effortYears() fishref.Range {
	const mostYears = 10
	own := r.parameter("Fend.mean")
	if math.IsNaN(own) {
		own = r.parameter("Fend.Fmsy.mean") * r.parameter("Fmsy")
	}
	var logs float64
	for count := 1; count <= mostYears; count++ {
		first := r.Years.Last - count + 1
		logs += math.Log(fitted.In(r.Reported.F, first))
		if fitted.Agree(math.Exp(logs/float64(count)), own, printing/10) {
			return fishref.Range{First: first, Last: r.Years.Last}
		}
	}
	return fishref.Range{}
}

func (r *reader) readCurve() {
	model := strings.ToLower(r.info("rec.model"))
	var form reported.CurveForm
	steepness := math.NaN()
	switch {
	case strings.HasPrefix(model, "bh"):
		form = reported.BevertonHolt
		steepness = r.parameter("BH.steep")
	case strings.HasPrefix(model, "ricker"):
		form = reported.Ricker
		// What BAM calls the steepness of this curve is its exponent.
		steepness = fitted.RickerSteepness(r.parameter("Ricker.steep"))
	case strings.HasPrefix(model, "mean"):
		form = reported.Constant
	default:
		return
	}
	curve := fitted.CurveOf(form, r.parameter("R0", "BH.R0", "Mean.R0", "Ricker.R0"), r.parameter("SSB0"), steepness)
	if curve.Form == "" {
		return
	}
	curve.Sigma = fitted.Point(r.parameter("R.sigma.par"))
	curve.BiasCorrection = fitted.Point(r.parameter("BH.biascorr", "Mean.biascorr", "Ricker.biascorr"))
	r.Reported.Curve = curve
}
