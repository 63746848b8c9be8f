// Package flr interprets long tables, with a row for each age and year: FLR's,
// of a whole stock or one quantity, and TAF's.
package flr

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

var valueKeys = []string{"data", "value", "freq"}

// Is reports whether a sheet has columns of year, age and value.
func Is(s *sheet.Sheet, want found.Request) bool {
	if s.Column(sheet.YearKeys...) < 0 || s.Column("age") < 0 || s.Column(sheet.LengthKeys...) >= 0 {
		return false
	}
	return s.Column(valueKeys...) >= 0 || len(namedColumns(s)) > 0 || (want.Quantity != "" && lastColumn(s) >= 0)
}

// namedColumns returns the columns that are headed as a table at age is named.
func namedColumns(s *sheet.Sheet) (columns []int) {
	for i, key := range s.Keys {
		if _, ok := names.Slot(key); ok {
			columns = append(columns, i)
		}
	}
	return columns
}

// lastColumn returns the only column after the year and the age, or -1.
func lastColumn(s *sheet.Sheet) int {
	last := s.Header.Width() - 1
	if last != 1+max(s.Column(sheet.YearKeys...), s.Column("age")) {
		return -1
	}
	return last
}

// A slot is a name in lower case, and whether its values are totals over ages.
type slot struct {
	name    string
	isTotal bool
}

func bySlot(a, b slot) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) }

// Read reads a whole stock if there is a slot column, and otherwise one quantity
// for each column of values.
func Read(s *sheet.Sheet, want found.Request) (found.Content, error) {
	c := found.Content{Format: found.FLR}
	var err error
	c.Used.Assessment, err = s.ChooseAssessment(want.Assessment)
	if err != nil {
		return found.Content{}, err
	}
	layout, err := findLayout(s)
	if err != nil {
		return found.Content{}, err
	}
	c.Used.Iteration = layout.iteration >= 0
	slots, err := layout.cells(s, want.Iteration)
	if err != nil {
		return found.Content{}, err
	}
	c.MarksPlusGroup = layout.marksPlusGroup
	s.NoteUnread(func(column int) bool { return layout.reads(column) || s.NamesStock(column) })
	if err := layout.readUnits(&c, s); err != nil {
		return found.Content{}, err
	}

	clearTotalsOfCodes(&c, slots)
	for _, key := range slices.SortedFunc(maps.Keys(slots), bySlot) {
		if err := store(&c, s.File, key, slots[key], want.Quantity); err != nil {
			return found.Content{}, err
		}
		if err := c.CheckSize(); err != nil {
			return found.Content{}, check.In(s.Name, err)
		}
	}
	return c, nil
}

// clearTotalsOfCodes takes a negative total as missing, in a year whose values at
// age hold a code. R has then summed the codes.
func clearTotalsOfCodes(c *found.Content, slots map[slot][]found.Cell) {
	coded := map[int32]bool{}
	for key, cells := range slots {
		for _, cell := range cells {
			if !key.isTotal && textfile.IsCode(cell.Value) {
				coded[cell.Year] = true
			}
		}
	}
	for key, cells := range slots {
		for i, cell := range cells {
			if key.isTotal && cell.Value < 0 && coded[cell.Year] {
				cells[i].Value = math.NaN()
				c.Note(fishref.NoteAssumed,
					"negative totals are sums over the codes for a missing value, and are taken as missing")
			}
		}
	}
}

// store puts one slot where its name says. A file with no slots is of the quantity
// that was asked for, or of the series that ends its name.
func store(c *found.Content, f textfile.File, key slot, cells []found.Cell, asked names.Quantity) error {
	name := key.name
	if name == "" {
		words := append([]string{""}, names.Words(names.Stem(f.Name))...)
		name = words[len(words)-1]
	}
	role := names.Column(name, "")
	if name == "stock" {
		role = names.Match[names.Role]{Means: names.Biomass, Fit: names.Exact}
	}
	quantity, isTable := names.Slot(name)
	if key.name == "" {
		quantity = asked
		isTable = asked != ""
		c.Used.Quantity = !key.isTotal
	}
	hasOneAge := !slices.ContainsFunc(cells, func(cell found.Cell) bool { return cell.Age != cells[0].Age })
	isSeries := role.Fit == names.Exact && (key.isTotal || (hasOneAge && !isTable))
	if !isSeries && !isTable && !key.isTotal && key.name != "" {
		c.Note(fishref.NoteLeftOut, "the slot %q is not one of an FLStock's, and was not read", name)
		return nil
	}

	t, err := c.TableOf(f, name, cells)
	switch {
	case err != nil:
		return err
	case isSeries:
		c.AddSeries(role.Means, t.FirstAge(), f)
		if role.Means == names.Recruits && !key.isTotal {
			c.SetRecruitAge(&t.Ages.First)
		}
	case key.isTotal:
		c.AddColumn(name, t.FirstAge(), f)
		if isTable {
			c.Note(fishref.NoteLeftOut, "the slot %q has no ages, so it is kept only as a column", name)
		}
	default:
		return c.Put(quantity, t, f)
	}
	return nil
}

// FbarIn returns a stock's Fbar ages from a listing with the columns stock,
// fbar_min and fbar_max. The format itself loses them.
func FbarIn(listing textfile.File, stock string) (ages fishref.Range, err error) {
	rows, _, err := listing.Grid()
	if err != nil || len(rows) == 0 {
		return ages, err
	}
	cell := func(row textfile.Row, header string) string { return row.Cell(slices.Index(rows[0].Cells, header)) }
	for _, row := range rows[1:] {
		listed, bad := fishref.ParseRange(cell(row, "fbar_min") + "-" + cell(row, "fbar_max"))
		if bad != nil || cell(row, "stock") != stock {
			continue
		}
		if !ages.IsZero() && listed != ages {
			return fishref.Range{}, listing.Errorf(row.Line, 0, "%s is listed twice, with other ages", stock)
		}
		ages = listed
	}
	return ages, nil
}
