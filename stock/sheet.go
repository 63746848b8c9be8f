package stock

import (
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/stats"
	"github.com/fishref/fishref/internal/textfile"
)

// A sheet is a delimited table with its header found.
type sheet struct {
	textfile.Numbers
	header textfile.Row
	// keys are the headers less their case, punctuation and units.
	keys []string
	// captions are rows between the header and the data, such as units.
	captions, rows []textfile.Row
}

var (
	bracketed = regexp.MustCompile(`\([^)]*\)|\[[^\]]*\]`)
	wordBreak = regexp.MustCompile(`[^\pL\pN]+`)
	meanF     = regexp.MustCompile(`^(f|fbar)[0-9]{2,4}$`)

	yearKeys      = []string{"year", "years", "yr", "time"}
	yearClassKeys = []string{"yearclass", "cohort", "broodyear"}
	lengthKeys    = []string{"length", "lengthclass", "len", "lngtclass"}
	otherKeys     = []string{"age", "ages", "slot", "data"}
)

func keyOf(header string) string {
	words := wordBreak.Split(strings.ToLower(bracketed.ReplaceAllString(header, " ")), -1)
	key := strings.Join(words, "")
	if slices.Contains(otherKeys, key) || strings.Contains(key, "meanlength") {
		return key
	}
	key = strings.Join(slices.DeleteFunc(words, func(w string) bool {
		return strings.Trim(w, "0123456789") == "" ||
			slices.Contains(strings.Fields("mean observed estimate age ages at in t kt kg tonnes tons thousands millions cm mm"), w)
	}), "")
	if meanF.MatchString(key) || (key != "" && meanF.MatchString(squash(header))) {
		return "fbar"
	}
	return key
}

// score counts the cells of a row that a header would hold.
func (r *reader) score(row textfile.Row) (n int) {
	if row.Width() < 2 {
		return 0
	}
	for _, cell := range row.Cells[:min(len(row.Cells), 200)] {
		key := keyOf(cell)
		_, isSeries := seriesNamed(key)
		named := cell != "" && (squash(cell) == squash(r.options.Columns.Year) ||
			slices.ContainsFunc(seriesKinds, func(k seriesKind) bool { return squash(k.column(r.options.Columns)) == squash(cell) }))
		if isSeries || (named && squash(cell) != "") || slices.Contains(slices.Concat(yearKeys, yearClassKeys, lengthKeys, otherKeys), key) {
			n++
		}
	}
	return n
}

func isData(row textfile.Row) bool {
	numbers, words := 0, 0
	for _, cell := range row.Cells {
		if textfile.IsNumber(cell) {
			numbers++
		} else if !textfile.IsMissing(cell) {
			words++
		}
	}
	return numbers > 0 && (words == 0 || textfile.IsNumber(row.Cell(0)) || numbers > 1)
}

func (r *reader) sheet(f textfile.File) (sheet, error) {
	rows, delimiter, err := f.Grid()
	if err != nil {
		return sheet{}, err
	}
	if len(rows) < 2 {
		return sheet{}, f.Errorf(0, 0, "the file has a title or a header, but no data")
	}
	// The header is the row above the data with the most known names, or else the
	// widest. A title or a row of units has fewer.
	at, best := 0, -1
	for i, row := range rows[:min(len(rows)-1, 50)] {
		score := 1000*r.score(row) + min(row.Width(), 999)
		_, _, isWide := wideHeader(row.Cells, 0)
		if isWide && !textfile.IsNumber(row.Cell(0)) {
			score += 1000
		} else if score < 1000 && isData(row) && row.Width() > 1 && (i > 0 || textfile.IsNumber(row.Cell(0))) {
			break
		}
		if score > best {
			at, best = i, score
		}
	}
	if best < 0 {
		return sheet{}, f.Errorf(rows[0].Line, 0, "the file is in no known format: a table needs a header that names its columns")
	}
	s := sheet{header: rows[at], rows: rows[at+1:]}
	for len(s.rows) > 0 && len(s.captions) < 3 && !slices.ContainsFunc(s.rows[0].Cells, isNonZeroNumber) && !isData(s.rows[0]) {
		s.captions, s.rows = append(s.captions, s.rows[0]), s.rows[1:]
	}
	if len(s.rows) == 0 {
		return sheet{}, f.Errorf(s.header.Line, 0, "the table has a header, but no data")
	}
	// R writes no header over its row names.
	if !slices.ContainsFunc(s.rows, func(row textfile.Row) bool { return len(row.Cells) != len(s.header.Cells)+1 }) && s.rows[0].Cell(0) == "1" && s.header.Cell(0) != "" {
		s.header.Cells = append([]string{""}, s.header.Cells...)
	}
	if len(s.header.Cells) > check.MaxYears+1 {
		return sheet{}, check.TooLarge("%s, line %d: the table has %d columns; the limit is %d", f.Name, s.header.Line, len(s.header.Cells), check.MaxYears+1)
	}
	s.keys = stats.Map(s.header.Cells, keyOf)
	if s.Numbers, err = f.Numbers(s.rows, delimiter); err == nil && s.Guessed != "" {
		r.note(fishref.NoteAssumed, "in %s, the commas of numbers such as %s are taken to group thousands", path.Base(f.Name), s.Guessed)
	}
	return s, err
}

// isNonZeroNumber tells a value from a unit such as '000.
func isNonZeroNumber(cell string) bool {
	return textfile.IsNumber(cell) && strings.Trim(cell, "0") != "" && cell != "1000"
}

// column returns the index of the first of the keys that the sheet has, or -1.
func (s sheet) column(keys ...string) int {
	for _, key := range keys {
		if i := slices.Index(s.keys, key); i >= 0 {
			return i
		}
	}
	return -1
}

// aligned refuses a row whose cells cannot all be under their own headers.
func (s sheet) aligned(row textfile.Row) error {
	if len(row.Cells) >= s.header.Width() && row.Width() <= len(s.header.Cells) {
		return nil
	}
	return s.Errorf(row.Line, 0, "the row has %d cells and the header %d; a separator is missing, or a number holds one", len(row.Cells), s.header.Width())
}

// keyed returns the rows whose cell in a column is a key. Rows after the last
// of them are a footer, such as a mean; any other in between is an error.
func (r *reader) keyed(s sheet, column int, what string, isKey func(string) bool) ([]textfile.Row, error) {
	rows := slices.DeleteFunc(slices.Clone(s.rows), func(row textfile.Row) bool { return slices.Equal(row.Cells, s.header.Cells) })
	end := len(rows)
	for end > 1 && !isKey(rows[end-1].Cell(column)) && !textfile.IsNumber(strings.TrimRight(rows[end-1].Cell(column), "*+ ")) {
		end--
	}
	if end < len(rows) {
		r.note(fishref.NoteLeftOut, "%s was not read from line %d on, where the rows no longer have %s", path.Base(s.Name), rows[end].Line, what)
	}
	for _, row := range rows[:end] {
		if !isKey(row.Cell(column)) {
			return nil, s.Errorf(row.Line, column+1, "%.40q is not %s", row.Cell(column), what)
		}
	}
	return rows[:end], nil
}

// yearOf reads a year, which R writes as X1990 in a header.
func yearOf(cell string) (int, bool) { return textfile.Integer(strings.TrimLeft(cell, "Xx")) }

func isYear(cell string) bool { _, ok := yearOf(cell); return ok }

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
			if label, ok = yearOf(cell); !ok {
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

func (r *reader) delimited(f textfile.File, q Quantity) error {
	s, err := r.sheet(f)
	if err != nil {
		return err
	}
	if q == "" {
		q, _ = meaningOf(f.Name)
	}
	corner := 0
	if s.header.Cell(0) == "" && (s.column(yearKeys...) == 1 || s.column("age") == 1) {
		corner = 1 // after row names
	}
	labels, areYears, isWide := wideHeader(s.header.Cells, corner)
	switch {
	case s.column("data") >= 0 && s.column("year") >= 0 && s.column("age") >= 0:
		return r.flr(s, q)
	case s.column(lengthKeys...) >= 0 && (isWide || s.column(countKeys...) >= 0):
		return r.lengths(s, labels)
	case isWide && slices.Contains(yearClassKeys, s.keys[corner]):
		return s.Errorf(s.header.Line, corner+1, "the table is by cohort; it must be by year")
	case isWide:
		return r.wide(s, q, corner, labels, areYears)
	}
	return r.yearly(s)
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
