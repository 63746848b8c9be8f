package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// A member is one of the ensemble, with the measures of its SSB and F where the library
// cannot see them.
type member struct {
	risk.Member
	SSBIs, FIs string
}

func measureOfSSB(s stock.Stock) string {
	return strings.ReplaceAll(cmp.Or(string(s.Reported.SSBBasis), "mature biomass"), "_", " ")
}

// ownMeasureOfF describes the F that goes with a file's own points.
func ownMeasureOfF(s stock.Stock) string {
	const unnamed = "a plain mean"
	basis := strings.ReplaceAll(cmp.Or(string(s.Reported.FBasis), unnamed), "_", " ")
	if basis == unnamed || strings.HasSuffix(basis, "weighted") {
		return fmt.Sprintf("%s over the ages %v", basis, s.Fbar)
	}
	return basis
}

// notesOnMeasures names the first member whose SSB, or whose F, is not measured as the others' is.
func notesOnMeasures(members []member) (notes fishref.Notes) {
	compare := func(quantity string, measure func(member) string) {
		var first member
		for _, m := range members {
			if measure(first) == "" {
				first = m
			}
			if measure(m) != "" && measure(m) != measure(first) {
				notes = notes.With(fishref.NoteInconsistent, "%s is %s in %s, but %s in %s, so its intervals and "+
					"those of its points mix two measures; the ratios and quadrants do not",
					quantity, measure(first), first.Name, measure(m), m.Name)
				return
			}
		}
	}
	compare("SSB", func(m member) string { return m.SSBIs })
	compare("F", func(m member) string { return m.FIs })
	return notes
}
