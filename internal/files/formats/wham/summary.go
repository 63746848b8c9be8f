package wham

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/fitted"
)

func (r *reader) readFbar() {
	// WHAM counts its ages from 1, whatever their labels.
	places, isRun := r.Object.Get("input", "data", "Fbar_ages").Span()
	ages := fishref.Range{First: r.Ages.First + places.First - 1, Last: r.Ages.First + places.Last - 1}
	switch {
	case isRun && r.Ages.Covers(ages):
		r.Fbar = ages
	case r.Holds(data + "Fbar_ages"):
		r.Note(fishref.NoteLeftOut, "the fit's Fbar is not over a run of its ages, and is left out")
		if !r.want.KnowsFbar {
			r.TakePeakAge(r.Tables[names.Mortality].Table, "the fit")
		}
		return
	}
	if r.isUniform() && r.Holds("rep$Fbar") {
		r.Publish(names.Fbar, r.total("rep$Fbar"))
	}
}

// total returns a yearly vector, or a matrix's last column, which is that of all fleets or stocks.
func (r *reader) total(path string) fishref.Series { return r.Series(r.lastColumn(path)) }

func (r *reader) lastColumn(path string) []float64 {
	if !r.Holds(path) {
		return nil
	}
	part := r.Part(path)
	if len(part.Dims) == 2 {
		part = part.Slice(1, part.Dim(1)-1)
	}
	return part.Values
}

func (r *reader) readSummary() {
	var stocks []fishref.Series
	for _, s := range r.chosen {
		stocks = append(stocks, r.ofStock("rep$SSB", 1, s).Yearly())
	}
	r.Publish(names.SSB, r.ByYear(func(year int) (total float64) {
		for _, ssb := range stocks {
			total += fitted.In(ssb, year)
		}
		return total
	}))
	r.Publish(names.Recruits, r.Tables[names.Numbers].FirstAge())
}

// readUncertainty takes what sdrep has of the stocks that were chosen.
func (r *reader) readUncertainty() {
	report := fitted.SDReport(r.Object.Get("sdrep"))
	u := &r.Reported.Uncertainty
	if f := report["log_Fbar"].SD; r.isUniform() && len(f) >= r.rows {
		u.F = r.Series(f[len(f)-r.rows:])
	}
	if len(r.chosen) > 1 {
		u.SSB = r.Series(report["log_SSB_all"].SD)
		return
	}

	stock := r.chosen[0]
	u.SSB = r.ByYear(func(year int) float64 { return fitted.At(report["log_SSB"].SD, stock*r.rows+year-r.Years.First) })
	n := report["log_NAA_rep"]
	if len(n.SD) != r.stocks*r.regions*r.rows*r.Ages.Len() {
		return
	}
	home := 0
	if r.regions > 1 {
		home = r.index("spawn_regions", stock)
	}
	placeOfN := func(age, year int) int { return stock + r.stocks*(home+r.regions*r.place(age, year)) }
	u.Recruits = r.ByYear(func(year int) float64 { return fitted.At(n.SD, placeOfN(r.Ages.First, year)) })

	f := report["log_FAA_tot"]
	if !r.isUniform() || len(f.SD) != r.rows*r.Ages.Len() || !r.Holds("sdrep$cov") {
		return
	}
	var ofN, ofF []int
	for age := r.Ages.First; age <= r.Ages.Last; age++ {
		ofN = append(ofN, n.First+placeOfN(age, r.Years.Last))
		ofF = append(ofF, f.First+r.place(age, r.Years.Last))
	}
	r.readCovariance(slices.Concat(ofN, ofF))
}

// place returns that of a cell among the elements of a matrix of years and ages.
func (r *reader) place(age, year int) int { return year - r.Years.First + r.rows*(age-r.Ages.First) }

func (r *reader) readCovariance(rows []int) {
	all := r.Part("sdrep$cov")
	if len(all.Dims) != 2 {
		return // it was not asked for
	}
	var covariance [][]float64
	for _, i := range rows {
		var row []float64
		for _, j := range rows {
			x := (all.At(i, j) + all.At(j, i)) / 2
			if math.IsNaN(fitted.Amount(math.Abs(x))) {
				r.Note(fishref.NoteLeftOut, "the last year's covariance has gaps, and is left out")
				return
			}
			row = append(row, x)
		}
		covariance = append(covariance, row)
	}
	u := &r.Reported.Uncertainty
	u.Year = r.Years.Last
	u.Ages = r.Ages
	u.Covariance = covariance
}
