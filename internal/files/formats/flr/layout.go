package flr

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A layout is the place of each column, or -1.
type layout struct {
	slot, age, year, iteration, units int
	// dimensions are unit, season and area, each of which must have one value.
	dimensions []int
	// values has one column, or one for each quantity that a header names.
	values []int
	named  bool

	marksPlusGroup bool
}

func findLayout(s *sheet.Sheet) (*layout, error) {
	l := &layout{iteration: s.Column("iter"), units: s.Column("units")}
	for _, key := range []string{"unit", "season", "area"} {
		if i := s.Column(key); i >= 0 {
			l.dimensions = append(l.dimensions, i)
		}
	}
	var err error
	l.slot, err = s.Only("the slot", "slot", "qname")
	if err != nil {
		return nil, err
	}
	l.age, err = s.Only("the age", "age")
	if err != nil {
		return nil, err
	}
	l.year, err = s.Only("the year", sheet.YearKeys...)
	if err != nil {
		return nil, err
	}
	value, err := s.Only("the value", valueKeys...)
	if err != nil {
		return nil, err
	}

	l.values = []int{value}
	if value < 0 {
		l.values = namedColumns(s)
		l.named = len(l.values) > 0
	}
	if len(l.values) == 0 {
		l.values = []int{lastColumn(s)}
	}
	return l, nil
}

func (l *layout) reads(column int) bool {
	labels := []int{l.slot, l.age, l.year, l.iteration, l.units}
	return slices.Contains(slices.Concat(labels, l.dimensions, l.values), column)
}

// mostSlots is far more than an FLStock has.
const mostSlots = 1000

// cells returns the cells of one iteration by slot. FLR reuses a slot's only
// iteration for all.
func (l *layout) cells(s *sheet.Sheet, iteration int) (map[slot][]found.Cell, error) {
	rows, err := s.Keyed(l.year, "a year", sheet.IsYear)
	if err != nil {
		return nil, err
	}
	if l.iteration < 0 {
		iteration = 0
	}
	wanted := strconv.Itoa(max(iteration, 1))
	chosen := map[slot][]found.Cell{}
	first := map[slot][]found.Cell{}
	varied := map[slot]bool{}
	for _, row := range rows {
		if err := l.checkRow(s, row, rows[0]); err != nil {
			return nil, err
		}
		if iteration == 0 && row.Cell(l.iteration) != rows[0].Cell(l.iteration) {
			return nil, l.unchosenIteration(s, rows, row)
		}
		for _, column := range l.values {
			key, cell, err := l.cell(s, row, column)
			if err != nil {
				return nil, err
			}
			switch number := strings.TrimSuffix(row.Cell(l.iteration), ".0"); {
			case iteration == 0 || number == wanted:
				chosen[key] = append(chosen[key], cell)
			case number == "1":
				first[key] = append(first[key], cell)
			default:
				varied[key] = true
			}
		}
		if max(len(chosen), len(first), len(varied)) > mostSlots {
			return nil, check.TooLarge("%s, line %d: the file has more than %d slots", s.Name, row.Line, mostSlots)
		}
	}

	if len(chosen) == 0 {
		return nil, s.Errorf(0, 0, "the file has no iteration %s", wanted)
	}
	for _, key := range slices.SortedFunc(maps.Keys(varied), bySlot) {
		if chosen[key] == nil {
			return nil, s.Errorf(0, 0, "the slot %q has several iterations, but no iteration %s", key.name, wanted)
		}
	}
	for key, cells := range first {
		if chosen[key] == nil {
			chosen[key] = cells
		}
	}
	return chosen, nil
}

func (l *layout) checkRow(s *sheet.Sheet, row, first textfile.Row) error {
	if err := s.Aligned(row); err != nil {
		return err
	}
	for _, d := range l.dimensions {
		if !strings.EqualFold(row.Cell(d), first.Cell(d)) {
			return s.Errorf(row.Line, d+1, "the file has more than one %s; combine them in R first", s.Keys[d])
		}
	}
	return nil
}

func (l *layout) cell(s *sheet.Sheet, row textfile.Row, column int) (slot, found.Cell, error) {
	key := slot{name: strings.ToLower(row.Cell(l.slot))}
	if l.named {
		key.name = s.Keys[column]
	}
	text := row.Cell(l.age)
	key.isTotal = strings.EqualFold(text, "all")
	var age int
	if !key.isTotal {
		var ok bool
		age, ok = textfile.Integer(text)
		if !ok {
			age, ok = sheet.Age(text)
			l.marksPlusGroup = l.marksPlusGroup || strings.HasSuffix(text, "+")
		}
		if !ok {
			return slot{}, found.Cell{}, s.Errorf(row.Line, l.age+1, "%.40q is not an age", text)
		}
	}
	year, _ := sheet.Year(row.Cell(l.year))
	x, err := s.Parse(row, column)
	return key, found.NewCell(age, year, row, column, x), err
}

// readUnits takes from a column of units whether harvest is F, and notes the rest,
// which are never converted.
func (l *layout) readUnits(c *found.Content, s *sheet.Sheet) error {
	if l.units < 0 {
		return nil
	}
	units := map[string]string{}
	for _, row := range s.Rows {
		name := strings.ToLower(row.Cell(l.slot))
		unit := row.Cell(l.units)
		if textfile.IsMissing(unit) {
			continue
		}
		if earlier, seen := units[name]; seen && !strings.EqualFold(earlier, unit) {
			return s.Errorf(row.Line, l.units+1,
				"the units change from %q to %q within one quantity; convert it to one", earlier, unit)
		}
		units[name] = unit
	}

	var declared []string
	var weights, numbers []string
	for _, name := range slices.Sorted(maps.Keys(units)) {
		unit := strings.ToLower(units[name])
		quantity, _ := names.Slot(name)
		switch {
		case unit == "hr" || names.Squash(unit) == "harvestrate":
			c.HarvestRate = c.HarvestRate || quantity == names.Mortality || name == ""
			continue
		case unit == "f" || unit == "m":
			continue
		case strings.HasSuffix(string(quantity), ".wt"):
			weights = append(weights, unit)
		case strings.HasSuffix(string(quantity), ".n"):
			numbers = append(numbers, unit)
		}
		declared = append(declared, strings.TrimSpace(name+" in "+units[name]))
	}
	switch {
	case len(slices.Compact(weights)) > 1 || len(slices.Compact(numbers)) > 1:
		c.Note(fishref.NoteInconsistent,
			"the weights, or the numbers, are not all in one unit, and none is converted: %s", format.List(declared))
	case len(declared) > 0:
		c.Note(fishref.NoteAssumed, "the file's units are kept, and none is converted: %s", format.List(declared))
	}
	return nil
}
