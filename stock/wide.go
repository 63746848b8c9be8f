package stock

import (
	"math"
	"regexp"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/textfile"
)

var ageCell = regexp.MustCompile(`(?i)^(?:x|age|a)?[ _.]*([0-9]{1,3})(?:\.0)? *(\+|\.|plus)?$`)

func ageOf(cell string) (age int, ok bool) {
	m := ageCell.FindStringSubmatch(cell)
	if m == nil {
		return 0, false
	}
	return textfile.Integer(m[1])
}

func isAge(cell string) bool { _, ok := ageOf(cell); return ok }

// wideHeader reports whether the cells after a column are all ages or all years.
func wideHeader(cells []string, column int) (labels []int, areYears, ok bool) {
	for _, cell := range cells[min(column+1, len(cells)):max(textfile.Row{Cells: cells}.Width(), min(column+1, len(cells)))] {
		label, isAge := ageOf(cell)
		if !isAge {
			if label, ok = plainYear(cell); !ok {
				return nil, false, false
			}
		}
		if len(labels) > 0 && areYears == isAge {
			return nil, false, false
		}
		labels, areYears = append(labels, label), !isAge
	}
	return labels, areYears, len(labels) > 0
}

// A cell is one value of a table, with its line.
type cell struct {
	age, year, line int
	value           float64
}

// tableOf puts cells in their places; those that are absent are missing.
func tableOf(f textfile.File, cells []cell) (Table, error) {
	ages, years := fishref.Range{First: cells[0].age, Last: cells[0].age}, fishref.Range{First: cells[0].year, Last: cells[0].year}
	for _, c := range cells {
		ages = fishref.Range{First: min(ages.First, c.age), Last: max(ages.Last, c.age)}
		years = fishref.Range{First: min(years.First, c.year), Last: max(years.Last, c.year)}
	}
	t, err := NewTable(ages, years, math.NaN())
	if err != nil {
		return t, check.In(f.Name, err)
	}
	seen := make([]bool, ages.Len()*years.Len())
	for _, c := range cells {
		y, a := c.year-years.First, c.age-ages.First
		if seen[y*ages.Len()+a] {
			return t, f.Errorf(c.line, 0, "age %d in %d was given before", c.age, c.year)
		}
		t.Values[y][a], seen[y*ages.Len()+a] = c.value, true
	}
	return t, nil
}

// wide reads one quantity with years down and ages across, or the other way.
func (r *reader) wide(s sheet, q Quantity, corner int, labels []int, areYears bool) error {
	r.Format = FormatWide
	what, isKey, parse := "a year", isYear, yearOf
	if areYears {
		what, isKey, parse = "an age", isAge, ageOf
	} else if s.keys[corner] == "age" {
		return s.Errorf(s.header.Line, corner+2, "the rows are ages, so the header should hold years in full")
	}
	rows, err := r.keyed(s, corner, what, isKey)
	if err != nil {
		return err
	}
	var cells []cell
	for _, row := range rows {
		if err := s.aligned(row); err != nil {
			return err
		}
		key, _ := parse(row.Cell(corner))
		for i, label := range labels {
			c := cell{age: label, year: key, line: row.Line}
			if areYears {
				c.age, c.year = key, label
			}
			if c.value, err = s.Amount(row, corner+1+i); err != nil {
				return err
			}
			cells = append(cells, c)
		}
		r.sawPlus = r.sawPlus || strings.HasSuffix(row.Cell(corner), "+")
	}
	r.sawPlus = r.sawPlus || strings.HasSuffix(s.header.Cell(s.header.Width()-1), "+")
	t, err := tableOf(s.File, cells)
	if err != nil {
		return err
	}
	return r.put(q, t, s.File)
}
