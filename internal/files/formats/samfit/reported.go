package samfit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock/reported"
)

func (r *reader) readSummary() {
	report := fitted.SDReport(r.Object.Get("sdrep"))
	series := func(name string) fishref.Series {
		logs := report[name].Values
		if len(logs) > r.Years.Len() {
			r.Failf("sdrep has %d values of %s for the years %v", len(logs), name, r.Years)
		}
		return r.Series(stats.Map(logs, math.Exp))
	}
	r.Publish(names.SSB, series("logssb"))
	r.Publish(names.Recruits, series("logR"))
	r.Publish(names.Fbar, series("logfbar"))
	r.Publish(names.Biomass, series("logtsb"))
	caught := fishref.Range{First: r.Years.First, Last: r.lastCatchYear()}
	r.Publish(names.Catch, series("logCatch").Within(caught))
	r.Publish(names.Landings, series("logLand").Within(caught))

	u := &r.Reported.Uncertainty
	u.SSB = r.Series(report["logssb"].SD)
	u.Recruits = r.Series(report["logR"].SD)
	u.F = r.Series(report["logfbar"].SD)
}

// readCovariance turns the covariance of the last year's states into that of log N and
// log F at age. Where fleets add up to an age's F, it is to first order.
func (r *reader) readCovariance() {
	if !r.Holds("sdrep$covY") {
		return
	}
	own := r.Part("sdrep$covY")
	ages := r.Ages.Len()
	size := ages + r.states
	if !slices.Equal(own.Dims, []int{size, size}) {
		r.Note(fishref.NoteLeftOut, "the last year's covariance is not of its %d states, and is left out", size)
		return
	}
	if slices.ContainsFunc(own.Values, func(x float64) bool { return math.IsNaN(fitted.Amount(math.Abs(x))) }) {
		r.Note(fishref.NoteNotConverged, "the fit could not work out the last year's covariance")
		return
	}

	slopes := mat.NewDense(2*ages, size, nil)
	for a := range ages {
		slopes.Set(a, a, 1)
		age := r.Ages.First + a
		total := r.f.Cell(age, r.Years.Last)
		for _, i := range r.catchFleets() {
			if state, isFished := r.state(i, age); isFished && total > 0 {
				share := r.fleets[i].f.Cell(age, r.Years.Last) / total
				slopes.Set(ages+a, ages+state, slopes.At(ages+a, ages+state)+share)
			}
		}
	}
	var half, whole mat.Dense
	half.Mul(slopes, mat.NewDense(size, size, own.Values))
	whole.Mul(&half, slopes.T())

	u := &r.Reported.Uncertainty
	u.Year = r.Years.Last
	u.Ages = r.Ages
	for i := range 2 * ages {
		row := make([]float64, 2*ages)
		for j := range row {
			row[j] = (whole.At(i, j) + whole.At(j, i)) / 2 // exactly symmetric, whatever the rounding
		}
		u.Covariance = append(u.Covariance, row)
	}
}

// readCurve takes the two curves that have a steepness. It is that at the last year's biology.
func (r *reader) readCurve() {
	const randomWalk, ricker, bevertonHolt = 0, 1, 2
	logs := r.Numbers("pl$rec_pars")
	if len(logs) == 0 {
		logs = slices.Concat(r.Numbers("pl$rec_loga"), r.Numbers("pl$rec_logb")) // as older versions have them
	}
	a := math.Exp(fitted.At(logs, 0))
	b := math.Exp(fitted.At(logs, 1))

	var curve reported.Curve
	code := r.Value("conf$stockRecruitmentModelCode").Or(randomWalk)
	switch code {
	case randomWalk:
		return
	case ricker:
		curve = fitted.Ricker(a, b, r.unfishedSPR())
	case bevertonHolt:
		curve = fitted.BevertonHolt(a, b, r.unfishedSPR())
	}
	if curve.Form == "" {
		r.Note(fishref.NoteLeftOut, "the fit's own model of recruitment, code %v, is not kept", code)
		return
	}
	if key, ok := robject.Whole(fitted.At(r.Numbers("conf$keyVarLogN"), 0)); ok {
		curve.Sigma = fitted.Point(math.Exp(fitted.At(r.Numbers("pl$logSdLogN"), key)))
	}
	r.Reported.Curve = curve
}

func (r *reader) unfishedSPR() (spr float64) {
	s := r.stock
	year := r.Years.Last
	alive := 1.0
	for age := r.Ages.First; age <= r.Ages.Last; age++ {
		m := s.M.Cell(age, year)
		if age == r.Ages.Last && !r.MarksTrueAge {
			alive /= -math.Expm1(-m)
		}
		spawners := alive * math.Exp(-m*s.MBeforeSpawning.Cell(age, year))
		spr += spawners * s.Maturity.Cell(age, year) * s.StockWeight.Cell(age, year)
		alive *= math.Exp(-m)
	}
	return spr
}
