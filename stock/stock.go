package stock

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/names"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// A Stock is whatever is known of a stock. Any part may be empty; a conversion
// says what it lacks.
type Stock struct {
	Name string `json:"name"`
	// Format is that of the file that the stock was read from.
	Format Format `json:"format,omitempty"`
	// Fbar is the ages over which F is averaged.
	Fbar fishref.Range `json:"fbar"`
	// PlusGroup says that the last age holds all older fish too.
	PlusGroup bool `json:"plus_group"`
	// RecruitAge is the age of the recruits. If nil, it is the first age of the
	// tables; with no tables it is unknown.
	RecruitAge *int `json:"recruit_age"`
	// Paired says that Summary.Recruits stand in the year that spawned them,
	// and not in the year that they reach RecruitAge.
	Paired bool `json:"paired"`

	// N is numbers at the start of the year, and F total fishing mortality.
	N               Table `json:"n,omitzero"`
	F               Table `json:"f,omitzero"`
	M               Table `json:"m,omitzero"`
	Maturity        Table `json:"maturity,omitzero"`
	StockWeight     Table `json:"stock_weight,omitzero"`
	FBeforeSpawning Table `json:"f_before_spawning,omitzero"`
	MBeforeSpawning Table `json:"m_before_spawning,omitzero"`
	// Catch is the total of Landings, Discards and Bycatch.
	Catch    Removals `json:"catch"`
	Landings Removals `json:"landings"`
	Discards Removals `json:"discards"`
	Bycatch  Removals `json:"bycatch"`
	Surveys  []Survey `json:"surveys,omitempty"`

	// Summary holds the yearly series as published. [Stock.History] adds those
	// that follow from the tables.
	Summary Summary `json:"summary"`
	// Columns holds every numeric column of a yearly table, under its header.
	Columns []Column          `json:"columns,omitempty"`
	Lengths []LengthFrequency `json:"lengths,omitempty"`
	// CV and NumbersCV are the precision of the vectors at age and of the last
	// year's N, where the file gives it.
	CV        perrecruit.CV `json:"cv"`
	NumbersCV []float64     `json:"numbers_cv,omitempty"`
	// Notes say what the reader assumed, inferred or left out.
	Notes fishref.Notes `json:"notes"`
}

// Removals are one part of the catch.
type Removals struct {
	Numbers Table `json:"numbers,omitzero"`
	Weight  Table `json:"weight,omitzero"`
	// F is this part's fishing mortality. Without it, the stock's F is split in
	// proportion to Numbers. It is not used in Stock.Catch.
	F Table `json:"f,omitzero"`
}

// A Survey is an index of numbers at age, per unit of effort.
type Survey struct {
	Name  string `json:"name"`
	Index Table  `json:"index"`
	// Start and End are fractions of the year. Not every format gives them.
	Start fishref.Value `json:"start"`
	End   fishref.Value `json:"end"`
}

// A Summary is a stock's yearly series.
type Summary struct {
	Recruits fishref.Series `json:"recruits"`
	SSB      fishref.Series `json:"ssb"`
	Biomass  fishref.Series `json:"biomass"`
	Fbar     fishref.Series `json:"fbar"`
	Catch    fishref.Series `json:"catch"`
	Landings fishref.Series `json:"landings"`
	Discards fishref.Series `json:"discards"`
	Bycatch  fishref.Series `json:"bycatch"`
	// Index is a biomass index, such as a survey or catch per unit effort.
	Index fishref.Series `json:"index"`
}

// A Column is a named series.
type Column struct {
	Name   string         `json:"name"`
	Series fishref.Series `json:"series"`
}

// A LengthFrequency is one year's catch by length class, in ascending order.
type LengthFrequency struct {
	Year    int       `json:"year"`
	Lengths []float64 `json:"lengths"`
	Numbers []float64 `json:"numbers"`
}

// Column returns the column with a header, whatever its case and punctuation.
func (s Stock) Column(name string) (fishref.Series, error) {
	matches := slices.DeleteFunc(slices.Clone(s.Columns), func(c Column) bool { return names.Squash(c.Name) != names.Squash(name) })
	if exact := slices.DeleteFunc(slices.Clone(matches), func(c Column) bool { return c.Name != name }); len(exact) == 1 {
		matches = exact
	}
	if len(matches) != 1 {
		return fishref.Series{}, check.Invalid("%d columns are called %q; the columns are %q", len(matches), name,
			stats.Map(s.Columns, func(c Column) string { return c.Name }))
	}
	return matches[0].Series.Clone(), nil
}

// Clone returns a copy that shares no memory with the original.
func (s Stock) Clone() Stock {
	if s.RecruitAge != nil {
		age := *s.RecruitAge
		s.RecruitAge = &age
	}
	for _, q := range quantities {
		*q.table(&s) = q.table(&s).clone()
	}
	for _, k := range seriesKinds {
		*k.series(&s.Summary) = k.series(&s.Summary).Clone()
	}
	s.Surveys = slices.Clone(s.Surveys)
	for i, v := range s.Surveys {
		s.Surveys[i].Index = v.Index.clone()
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
	s.Notes = slices.Clone(s.Notes)
	return s
}

// Ages returns the ages of the assessment: those of N, or else of the first of
// F, catch numbers, landed numbers and M that the stock has.
func (s Stock) Ages() fishref.Range { return s.leadingTable().Ages }

func (s *Stock) leadingTable() Table {
	for _, t := range []Table{s.N, s.F, s.Catch.Numbers, s.Landings.Numbers, s.M} {
		if !t.IsZero() {
			return t
		}
	}
	return Table{}
}

// Validate returns the first fault in the stock, naming quantity, age and year.
// Missing values are no fault until a conversion needs them.
func (s Stock) Validate() error {
	for _, q := range quantities {
		if err := q.table(&s).validate(q.label, q.most); err != nil {
			return err
		}
	}
	for _, k := range seriesKinds {
		if err := check.Series(string(k.role), *k.series(&s.Summary), check.NonNegative); err != nil {
			return err
		}
	}
	for _, v := range s.Surveys {
		name := fmt.Sprintf("survey %q", v.Name)
		if err := cmp.Or(v.Index.validate(name, check.Huge), check.Optional(name+" Start", v.Start, check.Fraction),
			check.Optional(name+" End", v.End, check.Fraction)); err != nil {
			return err
		}
	}
	if s.RecruitAge != nil {
		if err := check.Size("RecruitAge", *s.RecruitAge, 0, check.MaxAges); err != nil {
			return err
		}
	}
	if t := s.leadingTable(); !s.Fbar.IsZero() && (s.Fbar.Last < s.Fbar.First || (!t.IsZero() && !t.Ages.Covers(s.Fbar))) {
		return check.Invalid("the Fbar ages, %d to %d, do not lie within the stock's ages, %v", s.Fbar.First, s.Fbar.Last, t.Ages)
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
	for _, q := range quantities {
		*q.table(&s) = q.table(&s).Within(years)
	}
	for _, k := range seriesKinds {
		*k.series(&s.Summary) = k.series(&s.Summary).Within(years)
	}
	for i := range s.Surveys {
		s.Surveys[i].Index = s.Surveys[i].Index.Within(years)
	}
	for i := range s.Columns {
		s.Columns[i].Series = s.Columns[i].Series.Within(years)
	}
	s.Lengths = slices.DeleteFunc(s.Lengths, func(f LengthFrequency) bool { return f.Year > last })
	return s
}

// note adds to a stock that is the caller's own copy.
func (s *Stock) note(code fishref.NoteCode, format string, args ...any) {
	s.Notes = s.Notes.With(code, format, args...)
}
