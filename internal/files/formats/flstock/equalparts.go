package flstock

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
)

// areEqualFleets settles parts that are alike in N, F and catch. They are fleets if the
// cohorts fall by the F of them all, and otherwise fish of their own.
func (r *reader) areEqualFleets(dim int) bool {
	n := r.quants[names.Numbers]
	if n == nil || sexesOf(r.widest[dim].labels(dim)) != nil || !n.repeats(dim) {
		return false
	}
	multiple, isKnown := r.fallOverF()
	halfWay := math.Sqrt(float64(r.count(dim)))
	if isKnown && multiple > halfWay {
		return true
	}
	if !isKnown {
		r.Note(fishref.NoteAssumed,
			"the %s have the same stock.n, and nothing shows them to be fleets, so their numbers are added",
			dimensionNames[dim])
	}
	return false
}

// fallOverF returns how many times its own F the first part's cohorts fall by, beyond M.
func (r *reader) fallOverF() (float64, bool) {
	if r.count(bySeason) > 1 {
		return 0, false
	}
	var tables []atage.Table
	for _, slot := range []names.Quantity{names.Numbers, names.Mortality, names.NaturalM} {
		if r.quants[slot] == nil {
			return 0, false
		}
		var unheard found.Content // the tables are read again, with their notes and errors
		t, err := r.quants[slot].table(&unheard, r.file, place{byIteration: r.iteration})
		if err != nil {
			return 0, false
		}
		tables = append(tables, t)
	}
	n, f, m := tables[0], tables[1], tables[2]
	return n.MedianOf(func(age, year int) float64 {
		if age+1 >= n.Ages.Last {
			return math.NaN() // the plus group gains from two ages
		}
		return (math.Log(n.Cell(age, year)/n.Cell(age+1, year+1)) - m.Cell(age, year)) / f.Cell(age, year)
	})
}
