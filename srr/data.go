package srr

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
)

// MinPairs is the fewest pairs to which a curve is fitted.
const MinPairs = 4

// Data is stock-recruit pairs that are already lagged: Recruits[i] is the year
// class that SSB[i] spawned.
type Data struct {
	// Years are the spawning years, ascending. If nil, the pairs are taken to
	// be consecutive and are numbered from 1.
	Years    []int     `json:"years"`
	SSB      []float64 `json:"ssb"`
	Recruits []float64 `json:"recruits"`
}

// Len returns the number of pairs.
func (d Data) Len() int { return len(d.SSB) }

// Year returns the year of pair i, or i + 1 if the data have no years.
func (d Data) Year(i int) int {
	if i < 0 || i >= len(d.Years) {
		return i + 1
	}
	return d.Years[i]
}

func (d Data) validateShape() error {
	yearsMatch := len(d.Years) == 0 || len(d.Years) == len(d.SSB)
	if len(d.Recruits) != len(d.SSB) || !yearsMatch {
		return check.Invalid("the pairs have %d SSB values, %d recruitments and %d years",
			len(d.SSB), len(d.Recruits), len(d.Years))
	}
	return nil
}

// Validate checks that there are enough pairs, that all values are above zero,
// and that SSB varies.
func (d Data) Validate() error {
	if err := d.validateShape(); err != nil {
		return err
	}
	if d.Len() < MinPairs {
		return check.Invalid("there are %d stock-recruit pairs; at least %d are needed", d.Len(), MinPairs)
	}
	for i, ssb := range d.SSB {
		if err := cmp.Or(
			check.Positive("SSB", ssb),
			check.Positive("Recruits", d.Recruits[i]),
		); err != nil {
			if len(d.Years) == 0 {
				return fmt.Errorf("pair %d: %w", i+1, err)
			}
			return fmt.Errorf("year class %d: %w", d.Year(i), err)
		}
		if i > 0 && d.Year(i) <= d.Year(i-1) {
			return check.Invalid("year %d follows %d; the pairs' years must ascend", d.Year(i), d.Year(i-1))
		}
	}
	if !varies(slices.Min(d.SSB), slices.Max(d.SSB)) {
		return check.Invalid("every pair has the same SSB, %g; no relation can be fitted", d.SSB[0])
	}
	return nil
}

// varies reports whether a range of SSB is wide enough to fit a curve to.
func varies(lowest, highest float64) bool {
	const leastRange = 1e-9 // relative, and well clear of rounding
	return highest > lowest*(1+leastRange)
}

// Without returns the pairs less those of some years. The values left out are
// never looked at. A year that the data lack is an error.
func (d Data) Without(years ...int) (Data, error) {
	if err := d.validateShape(); err != nil {
		return Data{}, err
	}
	all := d.withYears()
	for _, year := range years {
		if !slices.Contains(all.Years, year) {
			return Data{}, check.Invalid("year class %d is to be left out, but there is no such pair", year)
		}
	}
	return d.keep(func(i int) bool { return !slices.Contains(years, d.Year(i)) }), nil
}

func (d Data) clone() Data {
	return Data{Years: slices.Clone(d.Years), SSB: slices.Clone(d.SSB), Recruits: slices.Clone(d.Recruits)}
}

// withYears returns a copy that has years, even if d has none.
func (d Data) withYears() Data {
	return d.keep(func(int) bool { return true })
}

// keep returns a copy of the wanted pairs, each with its year.
func (d Data) keep(wanted func(i int) bool) Data {
	var out Data
	for i := range d.SSB {
		if wanted(i) {
			out.Years = append(out.Years, d.Year(i))
			out.SSB = append(out.SSB, d.SSB[i])
			out.Recruits = append(out.Recruits, d.Recruits[i])
		}
	}
	return out
}
