package found

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
)

// TakePeakAge takes as the Fbar ages, for a source that gives none, the age of the highest F
// in the last years that were fished. Where selectivity is flat, that is the youngest to reach it.
func (c *Content) TakePeakAge(f atage.Table, source string) {
	const (
		recentYears = 3
		rounding    = 1e-4 // of figures that were printed
	)
	last, wasFished := f.LastPositiveYear()
	if !wasFished {
		return
	}
	years := atage.Overlap(fishref.Range{First: last - recentYears + 1, Last: last}, f.Years)
	peak := f.Ages.First
	highest := 0.0
	// The range of age 0 alone would stand for no ages.
	for age := max(f.Ages.First, 1); age <= f.Ages.Last; age++ {
		var total float64
		for year := years.First; year <= years.Last; year++ {
			total += f.Cell(age, year)
		}
		if total > highest*(1+rounding) {
			peak = age
			highest = total
		}
	}
	c.Fbar = fishref.Range{First: peak, Last: peak}
	c.Note(fishref.NoteAssumed, "%s gives no Fbar ages, so F is taken at age %d, where it is highest in %v; "+
		"set Fbar to choose", source, peak, years)
}
