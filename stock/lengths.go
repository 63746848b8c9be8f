package stock

import (
	"maps"
	"math"
	"slices"

	"github.com/fishref/fishref/internal/textfile"
)

var countKeys = []string{"numbers", "number", "count", "frequency", "freq", "n", "canum"}

// lengths reads length frequencies, either with a row for each year and length,
// or with the given years across. Rows that share a year and a length, such as
// landings and discards, are added. With no years, the year is 0.
func (r *reader) lengths(s sheet, across []int) error {
	r.Format = FormatLengths
	lengthColumn, yearColumn := s.column(lengthKeys...), s.column(yearKeys...)
	rows, err := r.keyed(s, lengthColumn, "a length", textfile.IsNumber)
	if err != nil {
		return err
	}
	byYear := map[int]map[float64]float64{}
	add := func(row textfile.Row, year, column int) error {
		length, err := s.Parse(row, lengthColumn)
		if err != nil {
			return err
		}
		if length < 0 {
			return s.Errorf(row.Line, lengthColumn+1, "the length is negative")
		}
		n, err := s.Amount(row, column)
		if err == nil && !math.IsNaN(n) {
			if byYear[year] == nil {
				byYear[year] = map[float64]float64{}
			}
			byYear[year][length] += n
		}
		return err
	}
	for _, row := range rows {
		err := s.aligned(row)
		for i := 0; i < len(across) && err == nil; i++ {
			err = add(row, across[i], lengthColumn+1+i)
		}
		if year, ok := yearOf(row.Cell(yearColumn)); err == nil && len(across) == 0 {
			if !ok && yearColumn >= 0 {
				return s.Errorf(row.Line, yearColumn+1, "%.40q is not a year", row.Cell(yearColumn))
			}
			err = add(row, year, s.column(countKeys...))
		}
		if err != nil {
			return err
		}
	}
	for _, year := range slices.Sorted(maps.Keys(byYear)) {
		f := LengthFrequency{Year: year, Lengths: slices.Sorted(maps.Keys(byYear[year]))}
		for _, length := range f.Lengths {
			f.Numbers = append(f.Numbers, byYear[year][length])
		}
		r.Lengths = append(r.Lengths, f)
	}
	if len(r.Lengths) == 0 {
		return s.Errorf(0, 0, "the table of lengths has no counts")
	}
	return nil
}
