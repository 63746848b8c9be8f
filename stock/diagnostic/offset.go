package diagnostic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock"
)

const (
	// otherUnitsFactor is below the least change of units, 10, and above any unreported catch.
	otherUnitsFactor = 5
	// A year's total is seldom further from the fitted than mostScatterFactor.
	mostScatterFactor = 2
	// An offset is noted from notableFactor, if it is also notableErrors standard errors from none.
	notableFactor = 1.05
	notableErrors = 3
)

// reviewOffset compares what the truth implies with some data. It refuses a truth in other
// units, and notes a lasting offset of the totals, or else of single ages.
func (sim *simulator) reviewOffset(what string, observed, expected stock.Table) error {
	if err := checkUnits(what, observed, expected); err != nil {
		return err
	}
	totals := residualsOfTotals(observed, expected)
	if isOffset(totals) {
		sim.note(fishref.NoteInconsistent,
			"%s is on average %.3g times the observed; the simulated data follow the truth",
			what, offsetFactor(totals))
		return nil
	}

	var ages []int
	var factors []float64
	for age := expected.Ages.First; age <= expected.Ages.Last; age++ {
		if residuals := logRatios(observed, expected, age); isOffset(residuals) {
			ages = append(ages, age)
			factors = append(factors, offsetFactor(residuals))
		}
	}
	if len(ages) > 0 {
		sim.note(fishref.NoteInconsistent,
			"%s is offset from the observed at the ages %s, by a factor of up to %.3g; "+
				"the simulated data follow the truth",
			what, format.Years(ages), max(slices.Max(factors), 1/slices.Min(factors)))
	}
	return nil
}

// checkUnits refuses totals that are too far from the observed to be in the same units.
func checkUnits(what string, observed, expected stock.Table) error {
	totals := residualsOfTotals(observed, expected)
	if len(totals) == 0 {
		return nil
	}
	if factor := offsetFactor(totals); max(factor, 1/factor) > otherUnitsFactor {
		return check.Invalid("%s is about %s times the observed; give the truth the units of the data",
			what, format.Number(factor))
	}
	return nil
}

// offsetFactor returns the geometric mean of expected / observed, from the log residuals.
func offsetFactor(residuals []float64) float64 {
	return math.Exp(-stats.Mean(residuals))
}

// isOffset reports whether the mean of some log residuals is too far from zero to be chance.
func isOffset(residuals []float64) bool {
	if len(residuals) < 2 {
		return false
	}
	mean, sd := stat.MeanStdDev(residuals, nil)
	standardError := stat.StdErr(sd, float64(len(residuals)))
	return math.Abs(mean) > max(math.Log(notableFactor), notableErrors*standardError)
}
