package refpoints

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Rho is the retrospective bias of Mohn (1999).
type Rho struct {
	// Errors are (peel - reference) / reference in each peel's last year.
	Errors []float64 `json:"errors"`
	// Mean is what ICES reports as Mohn's rho; Sum is Mohn's own definition.
	Mean  float64       `json:"mean"`
	Sum   float64       `json:"sum"`
	Notes fishref.Notes `json:"notes"`
}

// MohnsRho compares the last year of each peel with the reference assessment.
// If the reference itself is among the peels, it is left out, with a note.
func MohnsRho(reference fishref.Series, peels []fishref.Series) (Rho, error) {
	if err := check.Series("the reference", reference, check.NonNegative); err != nil {
		return Rho{}, err
	}
	if len(peels) == 0 {
		return Rho{}, check.Invalid("there are no peels")
	}
	var rho Rho
	endsSeen := map[int]bool{}
	for i, peel := range peels {
		if err := check.Series(fmt.Sprint("peel ", i), peel, check.NonNegative); err != nil {
			return Rho{}, err
		}
		year := peel.Span().Last
		truth, _ := reference.At(year)
		if peel.Len() == 0 || truth < 1/check.Huge {
			return Rho{}, check.Invalid(
				"peel %d is empty, or ends in %d, for which the reference has no value above zero", i, year)
		}
		estimate := peel.Values[peel.Len()-1]
		endsWithReference := year == reference.Span().Last
		switch {
		case endsWithReference && edge.On(estimate, truth):
			rho.Notes = rho.Notes.With(fishref.NoteLeftOut, "peel %d is the reference itself, and is left out", i)
			continue
		case endsWithReference:
			rho.Notes = rho.Notes.With(fishref.NoteInconsistent, "peel %d ends in %d, as the reference does", i, year)
		case endsSeen[year]:
			rho.Notes = rho.Notes.With(fishref.NoteInconsistent, "more than one peel ends in %d, and each counts", year)
		}
		endsSeen[year] = true
		rho.Errors = append(rho.Errors, estimate/truth-1)
	}
	if len(rho.Errors) == 0 {
		return Rho{}, check.Invalid("there are no peels but the reference itself")
	}
	rho.Mean = stats.Mean(rho.Errors)
	rho.Sum = floats.Sum(rho.Errors)
	return rho, nil
}
