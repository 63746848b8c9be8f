// Package assessed holds a stock as the file readers and package stock work on it,
// and says what its data mean: which zeros are padding, where its plus group is, and
// what its tables imply.
package assessed

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/stock/reported"
)

// A Stock has the fields of stock.Stock, which documents them.
type Stock struct {
	Name       string
	Format     string
	Fbar       fishref.Range
	PlusGroup  bool
	RecruitAge *int
	Paired     bool

	N, F, M, Maturity, StockWeight     atage.Table
	FBeforeSpawning, MBeforeSpawning   atage.Table
	Catch, Landings, Discards, Bycatch Removals
	Surveys                            []Survey
	Sexes                              []Sex

	Summary   Summary
	Columns   []Column
	Lengths   []LengthFrequency
	CV        perrecruit.CV
	NumbersCV []float64
	Reported  reported.Results
	Notes     fishref.Notes
}

// Removals are one part of the catch.
type Removals struct{ Numbers, Weight, F atage.Table }

// A Survey is an index of numbers at age.
type Survey struct {
	Name       string
	Index      atage.Table
	Start, End fishref.Value
}

// A Summary is a stock's yearly series. It converts to stock.Summary.
type Summary struct {
	Recruits, SSB, Biomass, Fbar       fishref.Series
	Catch, Landings, Discards, Bycatch fishref.Series
	Index                              fishref.Series
}

// A Column is a named series. It converts to stock.Column.
type Column struct {
	Name   string
	Series fishref.Series
}

// A LengthFrequency is one year's catch by length. It converts to stock.LengthFrequency.
type LengthFrequency struct {
	Year             int
	Lengths, Numbers []float64
	LowerEdges       bool
}

// Clone returns a copy that shares no memory with the original.
func (s Stock) Clone() Stock {
	if s.RecruitAge != nil {
		age := *s.RecruitAge
		s.RecruitAge = &age
	}
	for _, q := range Quantities {
		*q.Table(&s) = q.Table(&s).Clone()
	}
	for _, k := range SeriesKinds {
		*k.Series(&s.Summary) = k.Series(&s.Summary).Clone()
	}
	s.Surveys = slices.Clone(s.Surveys)
	for i, v := range s.Surveys {
		s.Surveys[i].Index = v.Index.Clone()
	}
	s.Columns = slices.Clone(s.Columns)
	for i, c := range s.Columns {
		s.Columns[i].Series = c.Series.Clone()
	}
	s.Lengths = slices.Clone(s.Lengths)
	for i, f := range s.Lengths {
		s.Lengths[i].Lengths = slices.Clone(f.Lengths)
		s.Lengths[i].Numbers = slices.Clone(f.Numbers)
	}
	s.CV = s.CV.Clone()
	s.NumbersCV = slices.Clone(s.NumbersCV)
	s.ChangeSexes(atage.Table.Clone)
	s.Reported = s.Reported.Clone()
	s.Notes = slices.Clone(s.Notes)
	return s
}

// Ages returns the ages of the assessment: those of N, or else of the first of
// F, catch numbers, landed numbers and M that the stock has.
func (s Stock) Ages() fishref.Range { return s.LeadingTable().Ages }

// LeadingTable returns the table that sets the stock's ages.
func (s *Stock) LeadingTable() atage.Table {
	for _, t := range []atage.Table{s.N, s.F, s.Catch.Numbers, s.Landings.Numbers, s.M} {
		if !t.IsZero() {
			return t
		}
	}
	return atage.Table{}
}

// Validate returns the first fault in the stock, naming quantity, age and year.
// Missing values are no fault until a conversion needs them.
func (s Stock) Validate() error {
	for _, q := range Quantities {
		if err := q.Table(&s).Validate(q.Label, q.Most); err != nil {
			return err
		}
	}
	for _, k := range SeriesKinds {
		if err := check.Series(string(k.Role), *k.Series(&s.Summary), check.NonNegative); err != nil {
			return err
		}
	}
	for _, v := range s.Surveys {
		name := fmt.Sprintf("survey %q", v.Name)
		if err := cmp.Or(
			v.Index.Validate(name, check.Huge),
			check.Optional(name+" Start", v.Start, check.Fraction),
			check.Optional(name+" End", v.End, check.Fraction),
		); err != nil {
			return err
		}
	}
	if err := s.validateSexes(); err != nil {
		return err
	}
	if err := s.validateReported(); err != nil {
		return err
	}
	if s.RecruitAge != nil {
		if err := check.Size("RecruitAge", *s.RecruitAge, 0, check.MaxAges); err != nil {
			return err
		}
	}
	return s.validateFbar()
}

func (s *Stock) validateFbar() error {
	if s.Fbar.IsZero() {
		return nil
	}
	t := s.LeadingTable()
	isOutside := !t.IsZero() && !t.Ages.Covers(s.Fbar)
	if s.Fbar.Last < s.Fbar.First || isOutside {
		return check.Invalid("the Fbar ages, %d to %d, do not lie within the stock's ages, %v",
			s.Fbar.First, s.Fbar.Last, t.Ages)
	}
	return nil
}

// Until returns a copy of the stock without the years after last.
func (s Stock) Until(last int) Stock {
	s = s.Clone()
	years := fishref.Range{First: -check.MaxYear, Last: last}
	if s.N.Years.Last > last {
		s.NumbersCV = nil // they are of the last year's N
	}
	for _, q := range Quantities {
		*q.Table(&s) = q.Table(&s).Within(years)
	}
	for _, k := range SeriesKinds {
		*k.Series(&s.Summary) = k.Series(&s.Summary).Within(years)
	}
	for i := range s.Surveys {
		s.Surveys[i].Index = s.Surveys[i].Index.Within(years)
	}
	for i := range s.Columns {
		s.Columns[i].Series = s.Columns[i].Series.Within(years)
	}
	s.Lengths = slices.DeleteFunc(s.Lengths, func(f LengthFrequency) bool { return f.Year > last })
	s.ChangeSexes(func(t atage.Table) atage.Table { return t.Within(years) })
	s.cutUncertainty(years)
	s.Reported.F = s.Reported.F.Within(years)
	return s
}

// KeepAges cuts every table but the surveys to some ages.
func (s *Stock) KeepAges(ages fishref.Range) {
	cut := func(t atage.Table) atage.Table { return t.Cut(ages, t.Years) }
	for _, q := range Quantities {
		*q.Table(s) = cut(*q.Table(s))
	}
	s.ChangeSexes(cut)
	s.cutUncertaintyAtAge(ages)
}

// Note adds to a stock that is the caller's own copy.
func (s *Stock) Note(code fishref.NoteCode, format string, args ...any) {
	s.Notes = s.Notes.With(code, format, args...)
}

// AgeAtRecruitment returns RecruitAge, or else the first age, and whether either is known.
func (s *Stock) AgeAtRecruitment() (int, bool) {
	if s.RecruitAge != nil {
		return *s.RecruitAge, true
	}
	t := s.LeadingTable()
	return t.Ages.First, !t.IsZero()
}

// Weights returns the tables of weights at age.
func (s *Stock) Weights() []*atage.Table {
	return []*atage.Table{&s.StockWeight, &s.Catch.Weight, &s.Landings.Weight, &s.Discards.Weight, &s.Bycatch.Weight}
}

// LastYear returns the last year of anything in the stock.
func (s *Stock) LastYear() (last int) {
	for _, q := range Quantities {
		last = max(last, q.Table(s).Years.Last)
	}
	for _, k := range SeriesKinds {
		last = max(last, k.Series(&s.Summary).Span().Last)
	}
	for _, v := range s.Surveys {
		last = max(last, v.Index.Years.Last)
	}
	for _, c := range s.Columns {
		last = max(last, c.Series.Span().Last)
	}
	for _, f := range s.Lengths {
		last = max(last, f.Year)
	}
	return last
}
