package stock

import (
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
	if len(rows) == 0 {
		return nil, s.Errorf(s.header.Line, 0, "the table has a header, but no data")
	}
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

// plainYear reads a year, which R writes as X1990 in a header.
func plainYear(cell string) (int, bool) { return textfile.Integer(strings.TrimLeft(cell, "Xx")) }

var formattedYear = regexp.MustCompile(`^([12])[ ,.'’\x{a0}\x{202f}]([0-9]{3})(?:[.,]?0*[eE]\+0?3|[.,]0+)?$`)

// yearOf reads a cell that is known to hold a year, even if a spreadsheet has
// formatted it as a number, such as 1,990 or 1.990E+03.
func yearOf(cell string) (int, bool) {
	if year, ok := plainYear(cell); ok {
		return year, true
	}
	return textfile.Integer(formattedYear.ReplaceAllString(cell, "$1$2"))
}

func isYear(cell string) bool { _, ok := yearOf(cell); return ok }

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
	case q != "" && slices.ContainsFunc(s.header.Cells[corner:], isAge):
		if i := slices.IndexFunc(s.header.Cells[corner+1:], func(cell string) bool { return !isAge(cell) }); i >= 0 {
			return s.Errorf(s.header.Line, corner+i+2, "%.40q is not an age, in a table of %s by age", s.header.Cell(corner+1+i), q)
		}
	}
	return r.yearly(s)
}
