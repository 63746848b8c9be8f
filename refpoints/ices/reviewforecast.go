package ices

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// farFromStatusQuo is a factor by which a fleet seldom changes its effort in a year.
const farFromStatusQuo = 3

// reviewIntermediate notes where the intermediate years are at odds with the assessment.
func reviewIntermediate(history stock.Summary, statusQuo float64, years []risk.Outcome) (notes fishref.Notes) {
	for _, year := range years {
		isFished := year.F > 0 && statusQuo > 0
		if isWeight(year.Target.Quantity) && isFished && differBy(farFromStatusQuo, year.F, statusQuo) {
			notes = notes.With(fishref.NoteInconsistent,
				"%s takes an F of %s in %d, far from the status quo of %s; check that it is in the stock's units",
				describeTarget(year.Target, year.Year), Round(year.F), year.Year, Round(statusQuo))
		}
	}
	if len(years) == 0 {
		return notes
	}
	return mergeNotes(notes, reviewFirstSSB(history, years[0]), reviewFirstCatch(history, statusQuo, years[0]))
}

// reviewFirstSSB explains why the sheet and the assessment give two SSBs for one year.
func reviewFirstSSB(history stock.Summary, first risk.Outcome) (notes fishref.Notes) {
	const visibleFactor = 1.02
	assessed, isAssessed := history.SSB.At(first.Year)
	if !isAssessed || !differBy(visibleFactor, first.SSB, assessed) {
		return nil
	}
	return notes.With(fishref.NoteInconsistent,
		"SSB in %d is %s with the forecast's mean weights, maturity and F, and %s in the assessment",
		first.Year, format.Number(first.SSB), format.Number(assessed))
}

// reviewFirstCatch notes a catch that cannot be set beside the reported ones, or a TAC.
func reviewFirstCatch(history stock.Summary, statusQuo float64, first risk.Outcome) (notes fishref.Notes) {
	// A large year class can double or treble the catch at one F.
	const unlikelyFactor = 4
	reported, _ := history.Catch.At(first.Year - 1)
	if reported == 0 || first.F == 0 || differBy(farFromStatusQuo, first.F, statusQuo) {
		return nil
	}
	if !differBy(unlikelyFactor, first.Catch/first.F, reported/statusQuo) {
		return nil
	}
	return notes.With(fishref.NoteInconsistent,
		"the forecast's catch is %s in %d, against a reported %s in the year before; "+
			"the two may be in other units, or the assessment may count removals that are not reported",
		format.Number(first.Catch), first.Year, format.Number(reported))
}

// differBy reports whether either of two amounts is more than a factor times the other.
func differBy(factor, a, b float64) bool { return a > factor*b || b > factor*a }
