package diagnostic

import (
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock"
)

// expectedCatch returns the catch numbers that the truth implies, wherever the data have any.
func expectedCatch(truth stock.Stock, fitted stock.Table) (stock.Table, error) {
	var err error
	expected := like(truth.Catch.Numbers, func(age, year int) float64 {
		if _, isObserved := truth.Catch.Numbers.At(age, year); !isObserved {
			return math.NaN()
		}
		if catch, ok := fitted.At(age, year); ok {
			return catch
		}
		if catch := baranovCatch(truth, age, year); !math.IsNaN(catch) {
			return catch
		}
		if err == nil {
			err = check.Invalid("there is a catch at age %d in %d, but the truth has no N, F or M there", age, year)
		}
		return math.NaN()
	})
	return expected, err
}

// baranovCatch returns the catch that N, F and M imply, or NaN if one is unknown.
func baranovCatch(s stock.Stock, age, year int) float64 {
	n, hasN := s.N.At(age, year)
	f, hasF := s.F.At(age, year)
	m, hasM := s.M.At(age, year)
	if !hasN || !hasF || !hasM {
		return math.NaN()
	}
	share, _ := cohort.Caught(f, max(m, cohort.LeastM))
	return n * share
}

// expectedIndex returns the index that the truth implies, wherever the survey has a value.
// A zero stays zero. Where the truth cannot say, there is a gap.
func expectedIndex(truth stock.Stock, survey stock.Survey, fitted stock.Table) (stock.Table, error) {
	observed := survey.Index
	if observed.IsZero() {
		return stock.Table{}, nil
	}
	start, hasStart := survey.Start.Get()
	end, hasEnd := survey.End.Get()
	isTimed := hasStart && hasEnd && start <= end
	if !isTimed && fitted.IsZero() {
		return stock.Table{}, check.Invalid(
			"survey %q needs a Start and an End, in order, as fractions of the year", survey.Name)
	}
	alive := like(observed, func(age, year int) float64 {
		if !isTimed {
			return math.NaN()
		}
		return aliveDuring(truth, age, year, start, end)
	})

	// The fit's own catchability comes before one that is estimated here.
	catchabilities := make([]float64, observed.Ages.Len())
	for a := range catchabilities {
		age := observed.Ages.First + a
		catchabilities[a] = meanRatio(fitted, alive, age)
		if math.IsNaN(catchabilities[a]) {
			catchabilities[a] = meanRatio(observed, alive, age)
		}
	}

	return like(observed, func(age, year int) float64 {
		if index := cell(observed, age, year); !(index > 0) {
			return index
		}
		if index, ok := fitted.At(age, year); ok {
			return index
		}
		return catchabilities[age-observed.Ages.First] * cell(alive, age, year)
	}), nil
}

// aliveDuring returns the mean numbers between two fractions of a year, or NaN if unknown.
func aliveDuring(s stock.Stock, age, year int, start, end float64) float64 {
	n := cell(s.N, age, year)
	if end == 0 {
		return n // it needs no F, which the year of the survivors lacks
	}
	z := cell(s.F, age, year) + cell(s.M, age, year)
	n *= math.Exp(-start * z)
	if during := (end - start) * z; during > 0 {
		n *= -math.Expm1(-during) / during
	}
	return n
}

// meanRatio returns the geometric mean of one table over another at an age, or NaN if there is none.
func meanRatio(above, below stock.Table, age int) float64 {
	ratios := logRatios(above, below, age)
	if len(ratios) == 0 {
		return math.NaN()
	}
	return math.Exp(stats.Mean(ratios))
}

// logRatios returns those of two tables at an age, in the years when both are above zero.
func logRatios(above, below stock.Table, age int) []float64 {
	var ratios []float64
	for year := below.Years.First; year <= below.Years.Last; year++ {
		x := cell(above, age, year)
		y := cell(below, age, year)
		if x > 0 && y > 0 {
			ratios = append(ratios, math.Log(x)-math.Log(y))
		}
	}
	return ratios
}
