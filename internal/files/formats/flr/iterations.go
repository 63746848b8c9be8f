package flr

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// iterationOf returns the number in a row's column of iterations, or zero.
func iterationOf(row textfile.Row, column int) int {
	number, err := strconv.Atoi(strings.TrimSuffix(row.Cell(column), ".0"))
	if err != nil {
		return 0
	}
	return max(number, 0)
}

// unchosenIteration is the error at the first row of a second iteration.
func (l *layout) unchosenIteration(s *sheet.Sheet, rows []textfile.Row, second textfile.Row) error {
	err := s.Errorf(second.Line, l.iteration+1, "the file has several iterations; set Iteration to choose one")
	numbers := map[int]bool{}
	for _, row := range rows {
		number := iterationOf(row, l.iteration)
		if number == 0 {
			return s.Errorf(row.Line, l.iteration+1,
				"the file has several iterations, and %.40q is not the number of one; set Iteration to choose one",
				row.Cell(l.iteration))
		}
		numbers[number] = true
	}
	return found.IterationsError{Err: err, Numbers: slices.Sorted(maps.Keys(numbers))}
}

// Iterations is a long table sorted by iteration, so that to read them all takes time in
// proportion to the file, and not to its square.
type Iterations struct {
	whole sheet.Sheet
	// rows has those with no iteration under zero.
	rows map[int][]textfile.Row
	// witnesses has one row of each slot that has a later iteration than the first.
	witnesses map[string]textfile.Row
	slot      int
}

// Split sorts a table's rows, and returns nil if it has no column of iterations.
func Split(s sheet.Sheet) *Iterations {
	l, err := findLayout(&s)
	if err != nil || l.iteration < 0 {
		return nil
	}
	split := &Iterations{whole: s, rows: map[int][]textfile.Row{}, witnesses: map[string]textfile.Row{}, slot: l.slot}
	for _, row := range s.Rows {
		number := iterationOf(row, l.iteration)
		split.rows[number] = append(split.rows[number], row)
		if number > 1 {
			split.witnesses[row.Cell(l.slot)] = row
		}
	}
	return split
}

// Sheet returns the rows from which [Read] gives what it would for one iteration of the
// whole table: its own, the first's, and a row of each slot that it ought to have.
func (it *Iterations) Sheet(iteration int) sheet.Sheet {
	s := it.whole
	s.Rows = slices.Concat(it.rows[0], it.rows[1])
	if iteration > 1 {
		s.Rows = append(s.Rows, it.rows[iteration]...)
	}
	lacking := maps.Clone(it.witnesses)
	for _, row := range it.rows[iteration] {
		delete(lacking, row.Cell(it.slot))
	}
	s.Rows = slices.AppendSeq(s.Rows, maps.Values(lacking))
	slices.SortFunc(s.Rows, func(a, b textfile.Row) int { return cmp.Compare(a.Line, b.Line) })
	return s
}
