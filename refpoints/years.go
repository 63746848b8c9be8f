package refpoints

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/perrecruit"
)

// checkYears requires years in order, whose vectors each cover their ages.
func checkYears(years []perrecruit.Year) error {
	if len(years) == 0 {
		return check.Invalid("there are no years")
	}
	first := years[0]
	for i, y := range years {
		if err := check.Between("a year", y.Year, 0, check.MaxYear); err != nil {
			return err
		}
		if i > 0 && y.Year <= years[i-1].Year {
			return check.Invalid("year %d follows %d; years must ascend", y.Year, years[i-1].Year)
		}
		if y.Schedule.FirstAge != first.Schedule.FirstAge || y.Schedule.PlusGroup != first.Schedule.PlusGroup {
			return check.Invalid("%d differs from %d in its first age, or in having a plus group", y.Year, first.Year)
		}
		if err := checkVectors(y.Schedule); err != nil {
			return check.In(fmt.Sprint("in ", y.Year), err)
		}
	}
	return nil
}

// checkVectors checks a schedule's biology and F, and asks for no fishing or catch weights.
func checkVectors(s perrecruit.Schedule) error {
	ages := len(s.M)
	if err := cmp.Or(
		check.Between("the first age", s.FirstAge, 0, check.MaxAges),
		check.Size("the number of ages", ages, 1, check.MaxAges),
	); err != nil {
		return err
	}
	vectors := []struct {
		name       string
		values     []float64
		test       check.Test
		isOptional bool
	}{
		{name: "M", values: s.M, test: check.NonNegative},
		{name: "maturity", values: s.Maturity, test: check.Fraction},
		{name: "stock weight", values: s.StockWeight, test: check.NonNegative},
		{name: "F of landings", values: s.Landings.Selectivity, test: check.NonNegative},
		{name: "F of discards", values: s.Discards.Selectivity, test: check.NonNegative, isOptional: true},
		{name: "F of by-catch", values: s.Bycatch.Selectivity, test: check.NonNegative, isOptional: true},
		{name: "F before spawning", values: s.FBeforeSpawning, test: check.Fraction, isOptional: true},
		{name: "M before spawning", values: s.MBeforeSpawning, test: check.Fraction, isOptional: true},
	}
	for _, v := range vectors {
		if v.isOptional && len(v.values) == 0 {
			continue
		}
		if err := checkAtAge(v.name, v.values, s, v.test); err != nil {
			return err
		}
	}
	if s.FirstAge == 0 && s.Maturity[0] > 0 {
		return check.Invalid("maturity at age 0 must be zero: those fish come from the same year's SSB")
	}
	return nil
}

func checkAtAge(name string, values []float64, s perrecruit.Schedule, test check.Test) error {
	if len(values) != len(s.M) {
		return check.Invalid("%s has %d values, for %d ages", name, len(values), len(s.M))
	}
	for i, x := range values {
		if test(name, x) != nil {
			return test(fmt.Sprintf("%s at age %d", name, s.FirstAge+i), x)
		}
	}
	return nil
}

// fishingAt returns the fleets' total F at the i-th age.
func fishingAt(s *perrecruit.Schedule, i int) float64 {
	return s.Landings.Selectivity[i] + valueAt(s.Discards.Selectivity, i) + valueAt(s.Bycatch.Selectivity, i)
}

// valueAt reads a vector that may have been left out.
func valueAt(values []float64, i int) float64 {
	if len(values) == 0 {
		return 0
	}
	return values[i]
}

// withAges splits a plus group into like ages, which changes nothing per recruit.
func withAges(s perrecruit.Schedule, count int) perrecruit.Schedule {
	more := count - len(s.M)
	for _, v := range []*[]float64{
		&s.M, &s.Maturity, &s.StockWeight, &s.FBeforeSpawning, &s.MBeforeSpawning,
		&s.Landings.Selectivity, &s.Landings.Weight,
		&s.Discards.Selectivity, &s.Discards.Weight,
		&s.Bycatch.Selectivity, &s.Bycatch.Weight,
	} {
		if n := len(*v); n > 0 {
			*v = slices.Concat(*v, slices.Repeat((*v)[n-1:], more))
		}
	}
	return s
}
