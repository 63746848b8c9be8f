package length

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/lengthclass"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Class is a range of lengths. Midpoint is the length that stands for its fish.
type Class struct {
	Lower    float64 `json:"lower"`
	Midpoint float64 `json:"midpoint"`
	Upper    float64 `json:"upper"`
}

func (c Class) width() float64 { return c.Upper - c.Lower }

// A Sample is one year's catch by length class.
type Sample struct {
	Year int `json:"year"`
	// Numbers has one for each class.
	Numbers []float64 `json:"numbers"`
	// Size is the effective number of fish measured, which sets the width of the
	// intervals. Zero is unknown.
	Size float64 `json:"size"`
}

// Data is the catch by length class and year.
type Data struct {
	// Classes ascend, and each begins where the one before it ends.
	Classes []Class `json:"classes"`
	// Samples are in order of year, and each has some fish.
	Samples []Sample      `json:"samples"`
	Notes   fishref.Notes `json:"notes"`
}

// Validate reports the first thing that is wrong with the data.
func (d Data) Validate() error {
	if err := validateClasses(d.Classes); err != nil {
		return err
	}
	if len(d.Samples) == 0 {
		return check.Invalid("there are no samples of lengths")
	}
	for i, s := range d.Samples {
		if i > 0 && s.Year <= d.Samples[i-1].Year {
			return check.Invalid("the samples' years must ascend, but %d follows %d", s.Year, d.Samples[i-1].Year)
		}
		if err := s.validate(len(d.Classes)); err != nil {
			return check.In(fmt.Sprint("the sample of ", s.Year), err)
		}
	}
	return nil
}

func validateClasses(classes []Class) error {
	if err := check.Size("the number of length classes", len(classes), 1, lengthclass.MaxClasses); err != nil {
		return err
	}
	for i, c := range classes {
		lengths := []float64{c.Lower, c.Midpoint, c.Upper}
		if err := check.Each(fmt.Sprint("class ", i), lengths, check.NonNegative); err != nil {
			return err
		}
		if !edge.Below(c.Lower, c.Upper) || c.Midpoint < c.Lower || c.Midpoint > c.Upper {
			return check.Invalid("class %d runs from %g to %g, with midpoint %g", i, c.Lower, c.Upper, c.Midpoint)
		}
		if i > 0 && !edge.On(c.Lower, classes[i-1].Upper) {
			return check.Invalid("class %d begins at %g, but the one before ends at %g", i, c.Lower, classes[i-1].Upper)
		}
	}
	return nil
}

func (s Sample) validate(classes int) error {
	if len(s.Numbers) != classes {
		return check.Invalid("there are %d numbers for %d classes", len(s.Numbers), classes)
	}
	return cmp.Or(
		check.Between("Year", s.Year, -check.MaxYear, check.MaxYear),
		check.Each("Numbers", s.Numbers, check.NonNegative),
		check.Positive("the number of fish", s.total()),
		check.NonNegative("Size", s.Size),
	)
}

func (s Sample) total() float64 { return floats.Sum(s.Numbers) }

func (s Sample) shares() []float64 {
	total := s.total()
	return stats.Map(s.Numbers, func(n float64) float64 { return n / total })
}

// isCounted reports whether the numbers can be those of the fish that were measured.
// Numbers that were raised to the catch have fractions, or are too many.
func (s Sample) isCounted() bool {
	const mostMeasured = 100_000
	return s.total() <= mostMeasured && lengthclass.AreWhole(s.Numbers)
}

// classesBetween returns the classes that ascending edges bound. None begins below zero.
func classesBetween(edges []float64) []Class {
	classes := make([]Class, len(edges)-1)
	for i := range classes {
		classes[i] = Class{Lower: max(0, edges[i]), Midpoint: (edges[i] + edges[i+1]) / 2, Upper: edges[i+1]}
	}
	return classes
}

func (d Data) midpoints() []float64 {
	return stats.Map(d.Classes, func(c Class) float64 { return c.Midpoint })
}

// shareWhere returns the share of a sample's fish whose class passes a test.
func (d Data) shareWhere(s Sample, passes func(Class) bool) float64 {
	var count float64
	for i, c := range d.Classes {
		if passes(c) {
			count += s.Numbers[i]
		}
	}
	return count / s.total()
}

// densities returns the numbers per unit of length, so that a wide class is no mode
// for its width alone.
func (d Data) densities(numbers []float64) []float64 {
	densities := make([]float64, len(numbers))
	for i, c := range d.Classes {
		densities[i] = numbers[i] / c.width()
	}
	return densities
}

// noteYears adds a note that begins with the years that it is about, if there are any.
func noteYears(notes fishref.Notes, code fishref.NoteCode, years []int, text string, args ...any) fishref.Notes {
	if len(years) == 0 {
		return notes
	}
	return notes.With(code, "in %s, %s", format.Years(years), fmt.Sprintf(text, args...))
}

// yearsWhere returns the years whose samples pass a test.
func (d Data) yearsWhere(passes func(Sample) bool) []int {
	var years []int
	for _, s := range d.Samples {
		if passes(s) {
			years = append(years, s.Year)
		}
	}
	return years
}

// size returns the number of fish measured, if it was given or the numbers are counts.
func (s Sample) size() (float64, bool) {
	if s.Size > 0 {
		return s.Size, true
	}
	return s.total(), s.isCounted()
}
