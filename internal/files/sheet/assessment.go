package sheet

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// stockKeys head the columns that can tell the stocks or assessments in one table
// apart. The first is unique on its own.
var stockKeys = strings.Fields(
	"assessmentkey fishstock stockkeylabel stockcode stockid stockname stock species assessmentyear purpose " +
		"assessmentcomponent")

// NamesStock reports whether a column says which stock or assessment a row is of.
func (s *Sheet) NamesStock(column int) bool {
	key := s.Keys[column]
	if key == "stock" { // which may also be a stock's size
		cells := s.Distinct(column, 1)
		return len(cells) > 0 && !textfile.IsNumber(cells[0])
	}
	return slices.Contains(stockKeys, key)
}

// ChooseAssessment keeps the rows of the stock or assessment that was asked for.
// If there are several and none was, the error lists them. It reports whether the
// table has any such column.
func (s *Sheet) ChooseAssessment(wanted string) (hasNames bool, err error) {
	var columns []int
	for _, key := range stockKeys {
		if i := s.Column(key); i >= 0 && s.NamesStock(i) {
			columns = append(columns, i)
		}
	}
	if len(columns) == 0 {
		return false, nil
	}
	if len(columns) == 1 && s.Keys[columns[0]] == "assessmentyear" && !s.splits(nil, columns[0]) {
		return false, nil
	}
	telling := s.tellingColumns(columns)
	label := func(row textfile.Row) string {
		return strings.Join(stats.Map(telling, row.Cell), "/")
	}
	// A label as it is spelt chooses its own rows, whatever another column holds.
	isLabel := slices.ContainsFunc(s.Rows, func(row textfile.Row) bool { return wanted != "" && label(row) == wanted })
	isNamed := func(row textfile.Row) bool {
		if isLabel {
			return label(row) == wanted
		}
		isIt := func(i int) bool { return strings.EqualFold(row.Cell(i), wanted) }
		return wanted == "" || strings.EqualFold(label(row), wanted) || slices.ContainsFunc(columns, isIt)
	}

	all := map[string]bool{}
	named := map[string]bool{}
	for _, row := range s.Rows {
		if row.Cell(telling[0]) == "" || row.Width() < 2 {
			continue // a footer, or a row that goes on from the one above
		}
		all[label(row)] = true
		if isNamed(row) {
			named[label(row)] = true
		}
	}
	if len(all) <= 1 && (wanted == "" || len(named) == 1) {
		return true, nil
	}
	if len(named) != 1 {
		return true, s.unchosen(telling[0], all, named, wanted)
	}
	isUnnamed := func(row textfile.Row) bool { return row.Cell(telling[0]) == "" && row.Width() > 1 }
	if i := slices.IndexFunc(s.Rows, isUnnamed); i >= 0 {
		return true, s.Errorf(s.Rows[i].Line, telling[0]+1, "the row does not say which of the file's stocks it is of")
	}
	s.Rows = slices.DeleteFunc(s.Rows, func(row textfile.Row) bool { return !named[label(row)] })
	return true, nil
}

// unchosen is the error for a name that fits none of the labels, or more than one.
func (s *Sheet) unchosen(column int, all, named map[string]bool, wanted string) error {
	quoted := func(labels []string) string { return format.List(stats.Map(labels, strconv.Quote)) }
	if len(named) == 0 {
		return s.Errorf(s.Header.Line, column+1, "the file has no stock or assessment %q; set Assessment to one of %s",
			wanted, quoted(slices.Sorted(maps.Keys(all))))
	}
	choices := slices.Sorted(maps.Keys(named))
	return found.SeveralError{
		Err: s.Errorf(s.Header.Line, column+1,
			"the file holds %d stocks or assessments; set Assessment to one of %s", len(all), quoted(choices)),
		Names: choices,
	}
}

// tellingColumns returns the fewest of the columns, from the first on, that tell
// all the assessments apart.
func (s *Sheet) tellingColumns(columns []int) []int {
	telling := []int{columns[0]}
	if s.Keys[columns[0]] == stockKeys[0] {
		return telling
	}
	for _, next := range columns[1:] {
		if s.splits(telling, next) {
			telling = append(telling, next)
		}
	}
	return telling
}

// splits reports whether a column differs among rows that agree in the others. A
// year of assessment must differ within a year, as it may merely follow the row's.
func (s *Sheet) splits(others []int, column int) bool {
	type group struct{ label, year string }
	year := -1
	if s.Keys[column] == "assessmentyear" {
		year = s.Column(YearKeys...)
	}
	seen := map[group]string{}
	for _, row := range s.Rows {
		g := group{label: strings.Join(stats.Map(others, row.Cell), "/"), year: row.Cell(year)}
		cell := row.Cell(column)
		earlier := seen[g]
		if earlier != "" && cell != "" && cell != earlier {
			return true
		}
		seen[g] = cell
	}
	return false
}
