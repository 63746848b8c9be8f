package wham

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock/reported"
)

// readPoints takes the static points, or else the last year's. WHAM gives each as a full F,
// which is the F at one age. That need not be the highest, so it is turned into an Fbar.
func (r *reader) readPoints() {
	if len(r.chosen) < r.stocks {
		return // they are of all stocks together
	}
	const usualPercent = 40
	fraction := r.Value(data+"percentSPR").Or(usualPercent) / 100
	atSPR := "full F" + format.Percent(fraction)
	r.Keep(atSPR, r.Series(stats.Map(r.lastColumn("rep$log_FXSPR"), math.Exp)))
	r.Keep("full Fmsy", r.Series(stats.Map(r.lastColumn("rep$log_FMSY"), math.Exp)))

	isStatic := r.Holds("rep$log_FXSPR_static")
	own := func(name string) float64 {
		if isStatic {
			values := r.Numbers("rep$log_" + name + "_static")
			return math.Exp(fitted.At(values, len(values)-1))
		}
		return math.Exp(fitted.At(r.lastColumn("rep$log_"+name), r.Years.Len()-1))
	}
	if !fitted.Point(own("FXSPR")).IsDefined() || !(fraction > 0 && fraction < 1) {
		return
	}
	p := &r.Reported.Points
	p.Years = fishref.Range{First: r.Years.Last, Last: r.Years.Last}
	if isStatic {
		p.Years = r.staticYears()
	}
	scale := r.fbarPerFullF(isStatic)
	p.AtSPR = []reported.SPRPoint{{
		Fraction: fraction,
		F:        fitted.Point(scale * own("FXSPR")),
		SSB:      fitted.Point(own("SSB_FXSPR")),
		Catch:    fitted.Point(own("Y_FXSPR")),
	}}
	p.Fmsy = fitted.Point(scale * own("FMSY"))
	p.Bmsy = fitted.Point(own("SSB_MSY"))
	p.MSY = fitted.Point(own("MSY"))
	r.AddOther(atSPR, fitted.Point(own("FXSPR")))
	r.AddOther("full Fmsy", fitted.Point(own("FMSY")))
}

// staticYears returns none unless they are a run. Later versions put their count before them.
func (r *reader) staticYears() fishref.Range {
	places := r.Numbers(data + "avg_years_ind")
	if counted := r.Numbers(data + "avg_years_ind_static_sel"); len(counted) > 0 {
		count, _ := robject.Whole(counted[0])
		places = counted[1:][:max(0, min(count, len(counted)-1))]
	}
	span, isRun := (&robject.Object{Numbers: slices.Sorted(slices.Values(places))}).Span()
	years := fishref.Range{First: r.Years.First + span.First, Last: r.Years.First + span.Last}
	if !isRun || !r.Years.Covers(years) {
		return fishref.Range{}
	}
	return years
}

// fbarPerFullF is NaN if the fit does not show it.
func (r *reader) fbarPerFullF(isStatic bool) float64 {
	places := r.Numbers(data + "which_F_age")
	place := fitted.At(places, min(len(places), r.Years.Len())-1)
	if isStatic {
		place = r.Value(data + "which_F_age_static").Or(place)
	}
	full, isKnown := robject.Whole(place)
	if !isKnown || !r.isUniform() || r.Fbar.IsZero() {
		return math.NaN()
	}

	f := r.Tables[names.Mortality]
	years := r.Reported.Points.Years
	selectivity := func(age int) (sum float64) {
		if isStatic && r.Holds("rep$sel_static") {
			byFleet := r.Part("rep$sel_static")
			for i := range r.fleets {
				sum += byFleet.At(i, age-r.Ages.First)
			}
			return sum
		}
		for year := years.First; year <= years.Last; year++ {
			sum += f.Cell(age, year)
		}
		return sum
	}
	var mean float64
	for age := r.Fbar.First; age <= r.Fbar.Last; age++ {
		mean += selectivity(age) / float64(r.Fbar.Len())
	}
	return mean / selectivity(r.Ages.First+full-1)
}

// readCurve takes that of the last year, as a covariate may change it.
func (r *reader) readCurve() {
	const bevertonHolt, ricker = 3, 4
	if len(r.chosen) > 1 || !r.Holds("rep$log_SR_a") || !r.Holds("rep$log_SR_b") || !r.Holds("rep$log_SPR0") {
		return
	}
	stock := r.chosen[0]
	last := func(path string) float64 {
		return math.Exp(fitted.At(r.ofStock(path, 1, stock).Values, r.Years.Len()-1))
	}
	curve := fitted.BevertonHolt
	switch fitted.At(r.Numbers(data+"recruit_model"), stock) {
	case bevertonHolt:
	case ricker:
		curve = fitted.Ricker
	default:
		return
	}
	r.Reported.Curve = curve(last("rep$log_SR_a"), last("rep$log_SR_b"), last("rep$log_SPR0"))

	// With no random effects this is only a starting value.
	isRandom := fitted.At(r.Numbers(data+"NAA_re_model"), stock) > 0 || r.Optional(data+"n_NAA_sigma") > 0
	if isRandom && r.regions == 1 && r.Reported.Curve.Form != "" {
		r.Reported.Curve.Sigma = fitted.Point(math.Exp(fitted.At(r.Numbers("parList$log_NAA_sigma"), stock)))
	}
}
