package asap

import (
	"fmt"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/internal/files/robject"
)

// readIndices keeps each index as a series, and as a survey if it is of numbers at age.
func (r *reader) readIndices() {
	const inNumbers = 2
	indices := r.Object.Get("index.obs").Names()
	if !r.Affords(len(indices)) {
		return
	}
	for i, name := range indices {
		setting := func(of string) float64 { return fitted.At(r.Numbers("control.parms$index."+of), i) }
		total := r.indexTotal(name)
		r.Keep(name, total)
		isOfNumbers := setting("units.aggregate") == inNumbers && setting("units.proportions") == inNumbers
		if !isOfNumbers || setting("age.comp.flag") != 1 {
			continue
		}
		first, _ := robject.Whole(setting("sel.start.age"))
		last, _ := robject.Whole(setting("sel.end.age"))
		proportions := r.Part(fmt.Sprintf("index.comp.mats$%s.ob", name)).Table()
		survey := assessed.Survey{Name: name}
		survey.Index = fitted.IndexAtAge(total, proportions.Cut(fishref.Range{First: first, Last: last}, r.Years))
		survey.Start, survey.End = timing(setting("month"))
		if !survey.Index.IsZero() {
			r.Surveys = append(r.Surveys, survey)
		}
	}
}

func (r *reader) indexTotal(name string) fishref.Series {
	years := r.Numbers("index.year$" + name)
	observed := r.Numbers("index.obs$" + name)
	if len(years) != len(observed) {
		r.Failf("the index %s has %d values for %d years", name, len(observed), len(years))
		return fishref.Series{}
	}
	byYear := map[float64]float64{}
	for i, year := range years {
		byYear[year] = observed[i]
	}
	return r.ByYear(func(year int) float64 {
		if x, ok := byYear[float64(year)]; ok {
			return x
		}
		return math.NaN()
	})
}

// timing returns the part of the year that an index is of. Month 1 is the year's start.
func timing(month float64) (start, end fishref.Value) {
	const wholeYear, monthsInYear = -1, 12
	fraction := (month - 1) / monthsInYear
	switch {
	case month == wholeYear:
		return fishref.Defined(0), fishref.Defined(1)
	case fraction >= 0 && fraction <= 1:
		return fishref.Defined(fraction), fishref.Defined(fraction)
	}
	return start, end
}
