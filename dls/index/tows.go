package index

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// Tows are the tows, sets or trips of some years, in any order. Every slice has one
// element for each. A tow with a NaN or an empty level is left out, with a note.
type Tows struct {
	Years []int `json:"years"`
	// CatchRates are catches for a unit of effort, such as kg per hour.
	CatchRates []float64   `json:"catch_rates"`
	Factors    []Factor    `json:"factors"`
	Covariates []Covariate `json:"covariates"`
}

// A Factor sorts the tows into classes, such as areas or vessels.
type Factor struct {
	Name string `json:"name"`
	// Levels holds the class of each tow. Two that differ only in case, accents, spaces or
	// the way a number is written, such as "4" and "4.0", are an error.
	Levels []string `json:"levels"`
}

// A Covariate is a number that is measured at each tow, such as the log of depth.
type Covariate struct {
	Name   string    `json:"name"`
	Values []float64 `json:"values"`
	// Degree is that of the polynomial in it: 1 by default, and at most 4.
	Degree int `json:"degree"`
	// At is the value at which the index is given: by default, the mean of the
	// tows that are fitted.
	At fishref.Value `json:"at"`
}

const (
	highestDegree = 4
	yearTerm      = "year"
)

func (t Tows) validate() error {
	if len(t.Years) == 0 {
		return check.Invalid("there are no tows")
	}
	for i, year := range t.Years {
		if year < -check.MaxYear || year > check.MaxYear {
			return check.Invalid("Years[%d] is %d, which is no year", i, year)
		}
	}
	if err := t.requireOneEach("CatchRates", len(t.CatchRates)); err != nil {
		return err
	}
	if err := check.Each("CatchRates", t.CatchRates, orMissing(check.NonNegative)); err != nil {
		return err
	}

	names := []string{yearTerm}
	for _, f := range t.Factors {
		if err := t.requireOneEach(fmt.Sprintf("the factor %q", f.Name), len(f.Levels)); err != nil {
			return err
		}
		if err := f.refuseRespellings(); err != nil {
			return err
		}
		names = append(names, f.Name)
	}
	for _, c := range t.Covariates {
		err := cmp.Or(
			t.requireOneEach("Values", len(c.Values)),
			check.Each("Values", c.Values, orMissing(check.Finite)),
			check.Between("Degree", c.Degree, 0, highestDegree),
			check.Optional("At", c.At, check.Finite),
		)
		if err != nil {
			return fmt.Errorf("the covariate %q: %w", c.Name, err)
		}
		names = append(names, c.Name)
	}
	for i, name := range names {
		if name == "" || slices.Contains(names[:i], name) {
			return check.Invalid("each factor and covariate needs a name of its own, and %q is not one", name)
		}
	}
	return nil
}

func (t Tows) requireOneEach(name string, count int) error {
	if count != len(t.Years) {
		return check.Invalid("%s has %d values for %d tows", name, count, len(t.Years))
	}
	return nil
}

func orMissing(test check.Test) check.Test {
	return func(name string, x float64) error {
		if math.IsNaN(x) {
			return nil
		}
		return test(name, x)
	}
}

// complete returns the tows that lack nothing, by their places, and notes the rest.
func (t Tows) complete() (rows []int, notes fishref.Notes) {
	for i := range t.Years {
		rows = append(rows, i)
	}
	leaveOut := func(name string, lacks func(row int) bool) {
		before := len(rows)
		rows = slices.DeleteFunc(rows, lacks)
		if len(rows) < before {
			notes = notes.With(fishref.NoteLeftOut, "the %s is missing from %d of the tows, which are left out",
				name, before-len(rows))
		}
	}
	leaveOut("catch rate", func(row int) bool { return math.IsNaN(t.CatchRates[row]) })
	for _, f := range t.Factors {
		leaveOut(f.Name, func(row int) bool { return isBlank(f.Levels[row]) })
	}
	for _, c := range t.Covariates {
		leaveOut(c.Name, func(row int) bool { return math.IsNaN(c.Values[row]) })
	}
	return rows, notes
}

// pick returns the elements at some places.
func pick[T any](xs []T, rows []int) []T {
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = xs[row]
	}
	return picked
}

// where returns those of the rows that pass a test.
func where(rows []int, passes func(row int) bool) []int {
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return !passes(row) })
}

// distinct returns the different elements at some places, in ascending order.
func distinct[T cmp.Ordered](xs []T, rows []int) []T {
	picked := pick(xs, rows)
	slices.Sort(picked)
	return slices.Compact(picked)
}
