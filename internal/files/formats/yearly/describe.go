package yearly

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A describer reads the columns that describe others, as those of ICES's Stock
// Assessment Graphs do on every row.
type describer struct {
	sheet   *sheet.Sheet
	content *found.Content
	// places has the sheet's column for each of the content's.
	places []int
	isRead map[int]bool
	facts  Facts
	named  map[names.Role]string
	// isOffScale has the roles whose reference points and bounds are of something else.
	isOffScale map[names.Role]bool
	err        error
}

// The keys of SAG's two main series, whatever they hold.
var (
	sizeKeys     = []string{"stocksize", "ssb"}
	pressureKeys = []string{"fishingpressure", "f", "fbar"}
)

func newDescriber(s *sheet.Sheet, c *found.Content, facts Facts, want found.Request) *describer {
	return &describer{
		sheet:      s,
		content:    c,
		facts:      facts,
		named:      want.Columns,
		isRead:     map[int]bool{},
		isOffScale: map[names.Role]bool{},
	}
}

func (d *describer) describe() error {
	c := d.content
	if text := d.constant("recage", "recruitmentage", "recruitage"); text != "" {
		if age, ok := textfile.Integer(text); ok {
			c.SetRecruitAge(&age)
		} else {
			c.Note(fishref.NoteLeftOut, "the age of the recruits is given as %q, which is no age", text)
		}
	}
	if text := d.constant("fage"); text != "" {
		c.SetFbar(names.Span(text))
		if c.Fbar.IsZero() {
			c.Note(fishref.NoteLeftOut, "the Fbar ages are given as %q, which is no span of ages", text)
		}
	}
	c.Name = d.facts.Text(stockCodeKeys...)
	if i := d.sheet.Column("fishstock", "code"); i >= 0 {
		c.Name = d.sheet.Rows[0].Cell(i)
		d.isRead[i] = true
	}
	d.stockSize()
	d.fishingPressure()
	d.units()
	facts := slices.Concat(d.repeated(), d.facts)
	d.measures(facts)
	d.points(facts)
	d.bounds(facts)
	return d.err
}

// constant returns the one value of a column that describes the whole table.
func (d *describer) constant(headers ...string) string {
	isWanted := func(header string) bool { return slices.Contains(headers, names.Squash(header)) }
	i := slices.IndexFunc(d.sheet.Header.Cells, isWanted)
	if i < 0 {
		return d.facts.Text(headers...)
	}
	return d.constantAt(i)
}

func (d *describer) constantAt(i int) string {
	d.isRead[i] = true
	var first string
	for _, row := range d.sheet.Rows {
		cell := row.Cell(i)
		if textfile.IsMissing(cell) || d.sheet.Aligned(row) != nil {
			continue
		}
		first = cmp.Or(first, cell)
		if !strings.EqualFold(cell, first) && d.err == nil {
			d.err = d.sheet.Errorf(row.Line, i+1, "%s changes from %q to %q, so the rows are not one series",
				d.sheet.Header.Cell(i), first, cell)
		}
	}
	return cmp.Or(first, d.shifted(i))
}

// shifted returns a description from rows that all have a stray separator.
func (d *describer) shifted(i int) string {
	if cell := d.sheet.Rows[0].Cell(i); !textfile.IsMissing(cell) {
		return cell
	}
	return ""
}

// column returns the first of the columns with these keys, or nil.
func (d *describer) column(keys ...string) *found.Column {
	i := slices.Index(d.places, d.sheet.Column(keys...))
	if i < 0 {
		return nil
	}
	return &d.content.Columns[i]
}

// stockSize makes an index of a stock size that is no SSB.
func (d *describer) stockSize() {
	description := d.constant("stocksizedescription")
	size := d.column(sizeKeys...)
	if size == nil || names.DescribesSSB(description) {
		return
	}
	hasRecruits := slices.ContainsFunc(d.content.Columns, func(c found.Column) bool {
		return c.Match.Means == names.Recruits && c.Series.Len() > 0
	})
	if description == "" && (hasRecruits || names.Key(size.Name) == "ssb") {
		return
	}
	size.Match = names.Match[names.Role]{Means: names.Index, Fit: names.Qualified}
	size.Doubt = fmt.Sprintf("%s is not described as SSB, so it is read as an index; set Columns.SSB if it is SSB",
		size.Name)
	if description != "" {
		size.Doubt = fmt.Sprintf("%s is described as %q, so it is read as an index; set Columns.SSB if it is SSB",
			size.Name, description)
	}
}

// fishingPressure takes the role from a pressure that is no F.
func (d *describer) fishingPressure() {
	description := d.constant("fishingpressuredescription")
	pressure := d.column(pressureKeys...)
	if pressure == nil || description == "" {
		return
	}
	if names.DescribesF(description) {
		pressure.Ages = cmp.Or(pressure.Ages, names.Span(description))
		return
	}
	pressure.Match = names.Match[names.Role]{}
	pressure.Doubt = fmt.Sprintf("%s is described as %q, so it is not read as Fbar; set Columns.Fbar if it is",
		pressure.Name, description)
}

// units refuses units that change between rows, and notes the rest.
func (d *describer) units() {
	var declared []string
	for i, header := range d.sheet.Header.Cells {
		words := names.Words(header)
		isOfUnits := len(words) > 0 && (words[len(words)-1] == "units" || words[len(words)-1] == "unit")
		if !isOfUnits || d.isRead[i] || words[0] == "custom" {
			continue
		}
		if unit := d.constantAt(i); unit != "" {
			declared = append(declared, fmt.Sprintf("%s %q", header, unit))
		}
	}
	for _, f := range d.facts {
		key := names.Squash(f.Name)
		isOfUnits := strings.HasSuffix(key, "units") || strings.HasPrefix(key, "units")
		if isOfUnits && !strings.HasPrefix(key, "custom") && !textfile.IsMissing(f.Value) {
			declared = append(declared, fmt.Sprintf("%s %q", f.Name, f.Value))
		}
	}
	if len(declared) > 0 {
		d.content.Note(fishref.NoteAssumed, "the file's units are kept, and none is converted: %s",
			format.List(declared))
	}
}
