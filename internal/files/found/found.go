// Package found holds what the readers find in files, before it is made into one
// stock. Each format's package returns a [Content].
package found

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/stock/reported"
)

// A Request is what the user has said about the files.
type Request struct {
	// Quantity is what a file with one table holds.
	Quantity   names.Quantity
	Iteration  int
	Assessment string
	Sheet      string
	YearColumn string
	// Columns are the headers that the user has named for roles.
	Columns map[names.Role]string
	// Lengths says that the file holds lengths, whatever its headers.
	Lengths bool
	// KnowsFbar says that the Fbar ages need not be looked for.
	KnowsFbar bool
}

// Used says which parts of a request some file had a use for.
type Used struct{ Quantity, Iteration, Assessment, Sheet, YearColumn bool }

// A Format is spelt as stock.Format is.
type Format string

// The formats.
const (
	FLR       Format = "flr"
	Lowestoft Format = "lowestoft"
	SAM       Format = "sam"
	Aberdeen  Format = "aberdeen"
	ICA       Format = "ica"
	TAF       Format = "taf"
	Wide      Format = "wide"
	Yearly    Format = "yearly"
	Lengths   Format = "lengths"
	FLStock   Format = "flstock"
	SAMFit    Format = "sam_fit"
	WHAM      Format = "wham"
	ASAP      Format = "asap"
	BAM       Format = "bam"
	Synthesis Format = "stock_synthesis"
	Frasyr    Format = "frasyr"
	SAGXML    Format = "sag_xml"
)

// A Table is a table at age, and the file that it came from.
type Table struct {
	atage.Table
	File string
}

// Content is what one or more files hold.
type Content struct {
	Format  Format
	Name    string
	Tables  map[names.Quantity]Table
	Surveys []assessed.Survey
	Columns []Column
	Lengths []assessed.LengthFrequency

	Fbar fishref.Range
	// FbarIsAllAges says that Fbar stands for whichever ages are kept.
	FbarIsAllAges bool
	RecruitAge    *int
	Paired        bool
	// MarksPlusGroup says that a header marked the last age as one.
	MarksPlusGroup bool
	// MarksTrueAge says that the file declares its last age to be no plus group.
	MarksTrueAge bool
	// HarvestRate says that the table of F is declared to be a harvest rate.
	HarvestRate bool
	CV          perrecruit.CV
	NumbersCV   []float64
	Sexes       []assessed.Sex
	Reported    reported.Results
	// Replaced lists the tables that Sexes and Reported came with, and that another
	// file's have taken the place of.
	Replaced []names.Quantity

	// Stored is a whole stock that the library wrote. The rest is then only what the user
	// has put in the place of its parts.
	Stored *assessed.Stock

	Used  Used
	Notes fishref.Notes
}

// Note adds a note.
func (c *Content) Note(code fishref.NoteCode, format string, args ...any) {
	c.Notes = c.Notes.With(code, format, args...)
}

// Has reports whether there is a table of a quantity.
func (c *Content) Has(q names.Quantity) bool {
	_, ok := c.Tables[q]
	return ok
}

// An UnnamedError is that of a table at age whose quantity nothing gives.
type UnnamedError struct{ error }

func (e UnnamedError) Unwrap() error { return e.error }

// Put stores a table that a file held.
func (c *Content) Put(q names.Quantity, t atage.Table, f textfile.File) error {
	switch {
	case q == "":
		return UnnamedError{f.Errorf(0, 0, "the file holds one table by year and age, but does not say of what; "+
			"set Quantity to an FLR slot such as %q", names.CatchNumbers)}
	case q == names.SurveyIndex:
		c.Surveys = append(c.Surveys, assessed.Survey{Name: names.Stem(f.Name), Index: t})
		return nil
	case c.Has(q):
		return f.Errorf(0, 0, "this holds %s, and so does %s", q, c.Tables[q].File)
	}
	if c.Tables == nil {
		c.Tables = map[names.Quantity]Table{}
	}
	c.Tables[q] = Table{Table: t, File: f.Name}
	return nil
}

// Merge adds what another file holds. Where both have a table or a fact, the first
// stands, with a note.
func (c *Content) Merge(other Content) error {
	c.Format = cmp.Or(c.Format, other.Format)
	c.Name = cmp.Or(c.Name, other.Name)
	c.Stored = cmp.Or(c.Stored, other.Stored)
	c.Notes = c.Notes.Merge(other.Notes)
	if c.Tables == nil {
		c.Tables = map[names.Quantity]Table{}
	}
	c.mergeDetail(other)
	for _, q := range slices.Sorted(maps.Keys(other.Tables)) {
		t := other.Tables[q]
		if c.Has(q) {
			c.Note(fishref.NoteLeftOut, "%s comes from %s, and not from %s", q, c.Tables[q].File, t.File)
			continue
		}
		c.Tables[q] = t
		c.HarvestRate = c.HarvestRate || (q == names.Mortality && other.HarvestRate)
	}
	c.Surveys = append(c.Surveys, other.Surveys...)
	c.Columns = append(c.Columns, other.Columns...)
	if len(c.Lengths) > 0 && len(other.Lengths) > 0 {
		return check.Invalid("more than one file holds length frequencies; name one")
	}
	c.Lengths = append(c.Lengths, other.Lengths...)

	c.FbarIsAllAges = c.FbarIsAllAges || (c.Fbar.IsZero() && other.FbarIsAllAges)
	c.SetFbar(other.Fbar)
	c.SetRecruitAge(other.RecruitAge)
	c.Paired = c.Paired || other.Paired
	c.MarksPlusGroup = c.MarksPlusGroup || other.MarksPlusGroup
	c.MarksTrueAge = c.MarksTrueAge || other.MarksTrueAge
	if len(c.CV.M) == 0 {
		c.CV = other.CV
		c.NumbersCV = other.NumbersCV
	}
	c.Used.Quantity = c.Used.Quantity || other.Used.Quantity
	c.Used.Iteration = c.Used.Iteration || other.Used.Iteration
	c.Used.Assessment = c.Used.Assessment || other.Used.Assessment
	c.Used.Sheet = c.Used.Sheet || other.Used.Sheet
	c.Used.YearColumn = c.Used.YearColumn || other.Used.YearColumn
	return c.CheckSize()
}

// A SeveralError is that of a file with several assessments, when none was chosen.
type SeveralError struct {
	Err error
	// Names choose one each, as Request.Assessment.
	Names []string
}

func (e SeveralError) Error() string { return e.Err.Error() }
func (e SeveralError) Unwrap() error { return e.Err }

// SetFbar records the Fbar ages, unless they are zero or others were given first.
func (c *Content) SetFbar(ages fishref.Range) {
	if !ages.IsZero() && !c.Fbar.IsZero() && ages != c.Fbar {
		c.Note(fishref.NoteInconsistent,
			"the Fbar ages are given as both %v and %v, and the first are taken; set Fbar to choose", c.Fbar, ages)
	}
	c.Fbar = cmp.Or(c.Fbar, ages)
}

// SetRecruitAge is [Content.SetFbar] for the age of the recruits.
func (c *Content) SetRecruitAge(age *int) {
	if age != nil && c.RecruitAge != nil && *age != *c.RecruitAge {
		c.Note(fishref.NoteInconsistent,
			"the age of the recruits is given as both %d and %d, and the first is taken; set RecruitAge to choose",
			*c.RecruitAge, *age)
	}
	c.RecruitAge = cmp.Or(c.RecruitAge, age)
}

// CheckSize refuses a set that holds more than one file may. A table's gaps count,
// since a small file can span a large table.
func (c *Content) CheckSize() error {
	cells := 0
	for _, t := range c.Tables {
		cells += t.Size()
	}
	for _, v := range c.Surveys {
		cells += v.Index.Size()
	}
	for _, column := range c.Columns {
		cells += column.Series.Len()
	}
	if cells > textfile.MaxCells {
		return check.TooLarge("the tables span more than %d cells in all", textfile.MaxCells)
	}
	return nil
}
