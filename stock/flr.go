package stock

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/textfile"
)

// flr reads FLR's long format: a whole stock if there is a slot column, and
// otherwise one quantity.
func (r *reader) flr(s sheet, q Quantity) error {
	r.Format = FormatFLR
	slots, err := r.flrCells(s)
	if err != nil {
		return err
	}
	for _, slot := range slices.Sorted(maps.Keys(slots)) {
		t, err := tableOf(s.File, slots[slot])
		if err != nil {
			return err
		}
		name, isTotal := strings.CutSuffix(slot, "/all")
		if name == "" {
			parts := nameParts.Split(stem(s.Name), -1)
			name = parts[len(parts)-1]
		}
		if name == "stock" {
			name = "biomass"
		}
		kind, isSeries := seriesNamed(name)
		_, isTable := quantityNamed(name)
		switch {
		case isSeries && (isTotal || (q == "" && t.Ages.Len() == 1)):
			*kind.series(&r.Summary) = t.firstAge()
			if !isTotal && kind.label == "Recruits" {
				r.RecruitAge = &t.Ages.First
			}
		case isTotal:
			r.Columns = append(r.Columns, Column{name, t.firstAge()})
		case slot == "":
			err = r.put(q, t, s.File)
		case isTable:
			err = r.put(Quantity(name), t, s.File)
		default:
			r.note(fishref.NoteLeftOut, "the slot %q is not one of an FLStock's, and was not read", name)
		}
		if err != nil {
			return err
		}
	}
	if r.isHarvestRate() {
		return s.Errorf(0, 0, "the harvest slot equals catch.n / stock.n, so it is a harvest rate; convert it to F")
	}
	r.fbarFromListing(stem(s.Name))
	return nil
}

// flrCells returns the chosen iteration's cells by slot. A total over ages has
// "/all" after its slot.
func (r *reader) flrCells(s sheet) (map[string][]cell, error) {
	rows, err := r.keyed(s, s.column("year"), "a year", isYear)
	if err != nil {
		return nil, err
	}
	slot, age, year, data, iter := s.column("slot", "qname"), s.column("age"), s.column("year"), s.column("data"), s.column("iter")
	dimensions := []int{s.column("unit"), s.column("season"), s.column("area")}
	// FLR reuses a slot's only iteration for all.
	chosen, first, varied := map[string][]cell{}, map[string][]cell{}, map[string]bool{}
	wanted := strconv.Itoa(max(r.options.Iteration, 1))
	for _, row := range rows {
		if err := s.aligned(row); err != nil {
			return nil, err
		}
		for _, d := range dimensions {
			if !strings.EqualFold(row.Cell(d), rows[0].Cell(d)) {
				return nil, s.Errorf(row.Line, d+1, "the file has more than one %s; combine them in R first", s.keys[d])
			}
		}
		c, name := cell{line: row.Line}, strings.ToLower(row.Cell(slot))
		c.year, _ = yearOf(row.Cell(year))
		if text := row.Cell(age); strings.EqualFold(text, "all") {
			name += "/all"
		} else if c.age, err = strconv.Atoi(text); err != nil {
			var ok bool
			if c.age, ok = ageOf(text); !ok {
				return nil, s.Errorf(row.Line, age+1, "%.40q is not an age", text)
			}
		}
		if c.value, err = s.Amount(row, data); err != nil {
			return nil, err
		}
		switch number := strings.TrimSuffix(row.Cell(iter), ".0"); {
		case r.options.Iteration == 0 && row.Cell(iter) != rows[0].Cell(iter):
			return nil, s.Errorf(row.Line, iter+1, "the file has several iterations; set Iteration to choose one")
		case r.options.Iteration == 0 || number == wanted:
			chosen[name] = append(chosen[name], c)
		case number == "1":
			first[name] = append(first[name], c)
		default:
			varied[name] = true
		}
	}
	for name, cells := range first {
		if len(chosen) > 0 && chosen[name] == nil && !varied[name] {
			chosen[name] = cells
		}
	}
	if len(chosen) == 0 {
		return nil, s.Errorf(0, 0, "the file has no iteration %s", wanted)
	}
	return chosen, nil
}

func (r *reader) isHarvestRate() bool {
	matches := 0
	for y, row := range r.F.Values {
		for a, f := range row {
			age, year := r.F.Ages.First+a, r.F.Years.First+y
			if rate := r.Catch.Numbers.cell(age, year) / r.N.cell(age, year); f > 0.05 && !math.IsNaN(rate) {
				if math.Abs(rate/f-1) > 1e-3 {
					return false
				}
				matches++
			}
		}
	}
	return matches > 3
}

// fbarFromListing takes the Fbar ages, which the format loses, from an index.csv
// beside the file that has the columns stock, fbar_min and fbar_max.
func (r *reader) fbarFromListing(name string) {
	listing, found := r.find("index.csv")
	if !found || !r.options.Fbar.IsZero() {
		return
	}
	f, err := r.load(listing)
	if err != nil {
		return
	}
	rows, _, err := f.Grid()
	if err != nil || len(rows) == 0 {
		return
	}
	cell := func(row textfile.Row, header string) string { return row.Cell(slices.Index(rows[0].Cells, header)) }
	for _, row := range rows[1:] {
		if ages, err := fishref.ParseRange(cell(row, "fbar_min") + "-" + cell(row, "fbar_max")); err == nil && cell(row, "stock") == name {
			r.Fbar = ages
			r.note(fishref.NoteAssumed, "the Fbar ages, %v, come from %s", ages, listing)
		}
	}
}
