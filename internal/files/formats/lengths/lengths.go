// Package lengths interprets length frequencies, with a row for each year and
// length or with years across, and the lengths of single fish.
package lengths

import (
	"cmp"
	"maps"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A class is one length in one year.
type class struct {
	year   int
	length float64
}

// Read adds up the rows that share a year and a length, such as landings and
// discards. With no years, the year is 0.
func Read(s *sheet.Sheet, want found.Request) (found.Content, error) {
	c := found.Content{Format: found.Lengths}
	var err error
	c.Used.Assessment, err = s.ChooseAssessment(want.Assessment)
	if err != nil {
		return found.Content{}, err
	}
	l, err := findLayout(s, want)
	if err != nil {
		return found.Content{}, err
	}
	if want.Lengths {
		if err := l.refuseRanges(s); err != nil {
			return found.Content{}, err
		}
	}
	if l.isOfSingleFish() {
		l.dropUnmeasured(&c, s)
	}
	rows, err := s.Keyed(l.length, "a length", textfile.IsNumber)
	if err != nil {
		return found.Content{}, err
	}
	if len(rows) == 0 {
		return found.Content{}, s.Errorf(0, 0, "the table has no lengths")
	}
	if len(rows)*len(l.counts) > textfile.MaxLines {
		return found.Content{}, check.TooLarge("%s: the table has more than %d counts", s.Name, textfile.MaxLines)
	}
	perCentimetre, err := l.scales(&c, s, rows)
	if err != nil {
		return found.Content{}, err
	}

	var lengths []float64
	var cells []found.Cell
	for _, row := range rows {
		if err := s.Aligned(row); err != nil {
			return found.Content{}, err
		}
		length, err := s.Parse(row, l.length)
		if err != nil {
			return found.Content{}, err
		}
		if length < 0 {
			return found.Content{}, s.Errorf(row.Line, l.length+1, "the length is negative")
		}
		for i := range l.counts {
			cell, err := l.count(s, row, i)
			if err != nil {
				return found.Content{}, err
			}
			cells = append(cells, cell)
			lengths = append(lengths, length/perCentimetre(row))
		}
	}
	if err := c.Amounts(s.File, "the counts", cells); err != nil {
		return found.Content{}, err
	}

	var isPooled bool
	c.Lengths, isPooled = frequencies(lengths, cells)
	if len(c.Lengths) == 0 {
		return found.Content{}, s.Errorf(0, 0, "the table of lengths has no counts")
	}
	if isPooled && !l.isOfSingleFish() {
		c.Note(fishref.NoteAssumed, "the counts of rows that share a year and a length are added up")
	}
	if l.year < 0 && len(l.across) == 0 {
		noteNoYears(&c, s.File)
	}
	for i := range c.Lengths {
		c.Lengths[i].LowerEdges = l.areLowerEdges
	}
	c.Notes = c.Notes.Merge(l.notes)
	if want.Lengths {
		noteBlankYears(&c, l.across)
	}
	s.NoteUnread(func(i int) bool {
		return i == l.length || i == l.year || i == l.unit || slices.Contains(l.counts, i) || s.NamesStock(i)
	})
	noteOddYears(&c)
	return c, nil
}

// count reads a row's i-th count, with its year.
func (l layout) count(s *sheet.Sheet, row textfile.Row, i int) (found.Cell, error) {
	var year int
	if len(l.across) > 0 {
		year = l.across[i]
	} else if l.year >= 0 {
		var ok bool
		year, ok = sheet.Year(row.Cell(l.year))
		if !ok {
			return found.Cell{}, s.Errorf(row.Line, l.year+1, "%.40q is not a year", row.Cell(l.year))
		}
	}
	if l.isOfSingleFish() {
		return found.NewCell(0, year, row, l.length, 1), nil
	}
	n, err := s.Parse(row, l.counts[i])
	return found.NewCell(0, year, row, l.counts[i], n), err
}

// rangeOfLengths matches such classes as 40-50, 50+ and >50.
var rangeOfLengths = regexp.MustCompile(`^([\d.,]+ *([-–] *[\d.,]+|\+)|[<>≤≥]=? *[\d.,]+)$`)

// refuseRanges keeps a last class of the largest fish from passing for a footnote.
func (l layout) refuseRanges(s *sheet.Sheet) error {
	for _, row := range s.Rows {
		if cell := row.Cell(l.length); rangeOfLengths.MatchString(cell) {
			return s.Errorf(row.Line, l.length+1, "%.40q is a range of lengths; write each class as its lower edge "+
				"under the header Lower, and give the edges if the classes differ in width", cell)
		}
	}
	return nil
}

// dropUnmeasured takes out the rows of single fish that have no length.
func (l layout) dropUnmeasured(c *found.Content, s *sheet.Sheet) {
	all := len(s.Rows)
	s.Rows = slices.DeleteFunc(slices.Clone(s.Rows), func(row textfile.Row) bool {
		length, err := s.Parse(row, l.length)
		return err == nil && (math.IsNaN(length) || length == 0 || textfile.IsCode(length))
	})
	if len(s.Rows) < all {
		c.Note(fishref.NoteLeftOut, "%d of the %d fish have no length, and are left out", all-len(s.Rows), all)
	}
}

func noteNoYears(c *found.Content, f textfile.File) {
	c.Note(fishref.NoteAssumed, "%s has no years, so its lengths are put in year 0", path.Base(f.Name))
}

// noteBlankYears notes the years whose columns hold nothing.
func noteBlankYears(c *found.Content, years []int) {
	blank := slices.DeleteFunc(slices.Sorted(slices.Values(years)), func(year int) bool {
		return slices.ContainsFunc(c.Lengths, func(f assessed.LengthFrequency) bool { return f.Year == year })
	})
	if len(blank) > 0 {
		c.Note(fishref.NoteLeftOut, "there are no lengths for %s", format.Years(blank))
	}
}

// unitsPerCentimetre has DATRAS's length codes, and the units by name.
var unitsPerCentimetre = map[string]float64{".": 10, "0": 10, "1": 1, "2": 1, "5": 1, "mm": 10, "cm": 1}

// scales returns what to divide each row's length by. That is 1, unless the rows
// mix millimetres with centimetres.
func (l layout) scales(c *found.Content, s *sheet.Sheet, rows []textfile.Row) (func(textfile.Row) float64, error) {
	asGiven := func(textfile.Row) float64 { return 1 }
	if l.unit < 0 {
		return asGiven, nil
	}
	scale := func(row textfile.Row) float64 { return unitsPerCentimetre[strings.ToLower(row.Cell(l.unit))] }
	first := rows[0]
	if !slices.ContainsFunc(rows, func(row textfile.Row) bool { return row.Cell(l.unit) != first.Cell(l.unit) }) {
		c.Note(fishref.NoteAssumed, "the lengths' %s is %q throughout, and they are not converted",
			s.Header.Cell(l.unit), first.Cell(l.unit))
		return asGiven, nil
	}
	if i := slices.IndexFunc(rows, func(row textfile.Row) bool { return scale(row) == 0 }); i >= 0 {
		return nil, s.Errorf(rows[i].Line, l.unit+1,
			"the rows differ in their units, and %.20q is neither mm, cm nor a DATRAS code", rows[i].Cell(l.unit))
	}
	if !slices.ContainsFunc(rows, func(row textfile.Row) bool { return scale(row) != scale(first) }) {
		c.Note(fishref.NoteAssumed, "the length classes differ in width from row to row, and are taken as they stand")
		return asGiven, nil
	}
	c.Note(fishref.NoteAssumed, "some lengths are in mm and some in cm, so all are turned into cm")
	return scale, nil
}

// frequencies adds up the counts by year and length, and reports whether any were pooled.
func frequencies(lengths []float64, cells []found.Cell) (all []assessed.LengthFrequency, pooled bool) {
	counts := map[class]float64{}
	for i, cell := range cells {
		if math.IsNaN(cell.Value) {
			continue
		}
		key := class{year: int(cell.Year), length: lengths[i]}
		_, seen := counts[key]
		pooled = pooled || seen
		counts[key] += cell.Value
	}
	inOrder := func(a, b class) int { return cmp.Or(cmp.Compare(a.year, b.year), cmp.Compare(a.length, b.length)) }
	for _, key := range slices.SortedFunc(maps.Keys(counts), inOrder) {
		if len(all) == 0 || all[len(all)-1].Year != key.year {
			all = append(all, assessed.LengthFrequency{Year: key.year})
		}
		f := &all[len(all)-1]
		f.Lengths = append(f.Lengths, key.length)
		f.Numbers = append(f.Numbers, counts[key])
	}
	return all, pooled
}

// noteOddYears notes the years whose mean length is so far from the usual that they
// must be in other units.
func noteOddYears(c *found.Content) {
	const farthest = 4 // more than growth gives, and less than the ten between mm and cm
	var years []int
	var means []float64
	for _, f := range c.Lengths {
		if mean := stat.Mean(f.Lengths, f.Numbers); mean > 0 {
			years = append(years, f.Year)
			means = append(means, mean)
		}
	}
	if len(means) < 2 || slices.Max(means) <= farthest*slices.Min(means) {
		return
	}
	low := floats.MinIdx(means)
	high := floats.MaxIdx(means)
	c.Note(fishref.NoteInconsistent,
		"the mean length is %s in %d but %s in %d; check that all years are in the same units",
		format.Number(means[low]), years[low], format.Number(means[high]), years[high])
}
