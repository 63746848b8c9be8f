package synthesis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A table is the rows under one of a section's headers.
type table struct {
	text
	name   string
	header row
	rows   []textfile.Line
	// isRagged says that only the first columns of a row keep to the header.
	isRagged bool
}

// olderHeaders are those that later versions renamed.
var olderHeaders = map[string]string{
	"gender":      "sex",
	"year":        "yr",
	"birthseason": "birthseas",
	"submorph":    "platoon",
	"age":         "int_age",
	"wt_len_f":    "wt_f",
}

func headerName(word string) string {
	word = strings.ToLower(word)
	if renamed, ok := olderHeaders[word]; ok {
		return renamed
	}
	return word
}

// table returns a section's first table, which is empty if the report has none. Its
// header is the first line to have a column, and its rows start with whole numbers.
func (r *report) table(section, column string) *table {
	return r.tableWhile(section, column, func(line textfile.Line) bool { return isInteger(r.firstWord(line)) })
}

func (r *report) tableWhile(section, column string, isRow func(textfile.Line) bool) *table {
	const longestPreamble = 20
	t := &table{text: r.text, name: section}
	lines := r.sections[section]
	for i := 1; i < min(len(lines), longestPreamble); i++ {
		words := r.words(lines[i])
		for j := range words {
			words[j] = headerName(words[j])
		}
		if !slices.Contains(words, headerName(column)) {
			continue
		}
		end := i + 1
		for end < len(lines) && isRow(lines[end]) {
			end++
		}
		t.header = row{line: lines[i].Number, words: words}
		t.rows = lines[i+1 : end]
		break
	}
	return t
}

func (t *table) isEmpty() bool { return len(t.rows) == 0 }

func (t *table) endsFile() bool { return t.rows[len(t.rows)-1] == t.lines[len(t.lines)-1] }

// column returns -1 if there is none of that name.
func (t *table) column(name string) int { return slices.Index(t.header.words, headerName(name)) }

func (t *table) has(name string) bool { return t.column(name) >= 0 }

func (t *table) columns(names ...string) ([]int, error) {
	columns := make([]int, len(names))
	for i, name := range names {
		columns[i] = t.column(name)
		if columns[i] < 0 {
			return nil, t.Errorf(t.header.line, 0, "%s has no column %s", t.name, name)
		}
	}
	return columns, nil
}

// row requires a word for each of the header's.
func (t *table) row(line textfile.Line) (row, error) {
	words := t.words(line)
	if len(words) == 0 || (len(words) != len(t.header.words) && !t.isRagged) {
		return row{}, t.Errorf(line.Number, 0, "this row of %s has %d values, but its header has %d",
			t.name, len(words), len(t.header.words))
	}
	return row{line: line.Number, words: words}, nil
}

// ids are the whole numbers that tell a row from the others: its year, season and so on.
type ids [6]int32

func idsOf(values ...int) (all ids) {
	for i, n := range values {
		all[i] = int32(n)
	}
	return all
}

// An index finds the rows of a table by some of its columns.
type index struct {
	*table
	by    []string
	lines map[ids]textfile.Line
	// order has the rows' ids as the table does.
	order []ids
}

// mostRows is several times what the largest real models print in one table.
const mostRows = 1_000_000

// index returns the rows that have a word in a column, or all if the column is "".
func (t *table) index(column, word string, by ...string) (*index, error) {
	x := &index{table: t, by: by, lines: map[ids]textfile.Line{}}
	if t.isEmpty() {
		return x, nil
	}
	if len(t.rows) > mostRows {
		return nil, check.TooLarge("%s: %s has more than %d rows", t.Name, t.name, mostRows)
	}
	columns, err := t.columns(by...)
	if err != nil {
		return nil, err
	}
	if t.has("0") {
		if _, err := t.ages(); err != nil {
			return nil, err
		}
	}
	filter := t.column(column)
	for _, line := range t.rows {
		if filter == 0 && t.firstWord(line) != word {
			continue // spares splitting a long line
		}
		r, err := t.row(line)
		if err != nil {
			return nil, err
		}
		if filter >= 0 && (filter >= len(r.words) || r.words[filter] != word) {
			continue
		}
		if err := x.add(line, r, columns); err != nil {
			return nil, err
		}
	}
	return x, nil
}

func (x *index) add(line textfile.Line, r row, columns []int) error {
	var id ids
	for i, column := range columns {
		n, err := x.integer(r, column)
		if err != nil {
			return err
		}
		id[i] = int32(n)
	}
	first, isRepeated := x.lines[id]
	switch {
	case !isRepeated:
		x.lines[id] = line
		x.order = append(x.order, id)
	case first.Text != line.Text:
		return x.Errorf(line.Number, 0, "%s has a row for %s at line %d too", x.name, x.describe(id), first.Number)
	}
	return nil
}

func (x *index) describe(id ids) string {
	parts := make([]string, len(x.by))
	for i, name := range x.by {
		parts[i] = fmt.Sprintf("%s %d", name, id[i])
	}
	return strings.Join(parts, ", ")
}

func (x *index) isEmpty() bool { return len(x.order) == 0 }

func (x *index) holds(id ...int) bool {
	_, ok := x.lines[idsOf(id...)]
	return ok
}

func (x *index) find(id ...int) (row, error) {
	line, ok := x.lines[idsOf(id...)]
	if !ok {
		return row{}, x.Errorf(x.header.line, 0, "%s has no row for %s, so it is cut short or damaged",
			x.name, x.describe(idsOf(id...)))
	}
	return x.row(line)
}

// value returns one column of a row.
func (x *index) value(column string, id ...int) (float64, error) {
	columns, err := x.columns(column)
	if err != nil {
		return 0, err
	}
	r, err := x.find(id...)
	if err != nil {
		return 0, err
	}
	return x.number(r, columns[0])
}

// ages returns those that end the header, which count up from zero.
func (t *table) ages() (fishref.Range, error) {
	first := t.column("0")
	if first < 0 {
		return fishref.Range{}, t.Errorf(t.header.line, 0, "the header of %s has no ages", t.name)
	}
	for age, word := range t.header.words[first:] {
		if n, ok := textfile.Integer(word); !ok || n != age {
			return fishref.Range{}, t.Errorf(t.header.line, first+age+1, "%.40q is not the age %d", word, age)
		}
	}
	return fishref.Range{Last: len(t.header.words) - first - 1}, nil
}

// atAge returns a row's values at some ages.
func (x *index) atAge(ages fishref.Range, id ...int) ([]float64, error) {
	r, err := x.find(id...)
	if err != nil {
		return nil, err
	}
	first := x.column("0")
	if first < 0 || len(r.words)-first-1 != ages.Last {
		return nil, x.Errorf(x.header.line, 0, "%s does not have the ages 0 to %d", x.name, ages.Last)
	}
	r.from = first + ages.First
	return x.numbers(r)
}
