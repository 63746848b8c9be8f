package production

import (
	"math"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/textfile"
)

// An aspicReader takes a file's lines in order. The "what" of each method names the
// line's content in an error.
type aspicReader struct {
	file textfile.File
	// lines are those not yet taken.
	lines []textfile.Line
	// current is the number of the last line taken.
	current int
}

// errorAt returns an error in the last line taken. A column counts from 1, and 0 is
// the whole line.
func (r *aspicReader) errorAt(column int, format string, args ...any) error {
	return r.file.Errorf(r.current, column, format, args...)
}

func (r *aspicReader) line(what string) (textfile.Line, error) {
	if len(r.lines) == 0 {
		return textfile.Line{}, r.file.Errorf(0, 0, "the file ends before %s", what)
	}
	line := r.lines[0]
	r.lines = r.lines[1:]
	r.current = line.Number
	return line, nil
}

// skip passes over n lines of the header.
func (r *aspicReader) skip(n int) error {
	for range n {
		if _, err := r.line("its header does"); err != nil {
			return err
		}
	}
	return nil
}

// numbers reads the first n numbers of a line.
func (r *aspicReader) numbers(what string, n int) ([]float64, error) {
	line, err := r.line(what)
	if err != nil {
		return nil, err
	}
	row := line.Fields(n)
	parser := textfile.Numbers{File: r.file}
	values := make([]float64, n)
	for i := range values {
		if !textfile.IsNumber(row.Cell(i)) {
			return nil, r.errorAt(i+1, "%s should be here, as %d numbers", what, n)
		}
		values[i], err = parser.Parse(row, i)
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}

// number reads the first number of a line.
func (r *aspicReader) number(what string) (float64, error) {
	values, err := r.numbers(what, 1)
	if err != nil {
		return 0, err
	}
	return values[0], nil
}

// count reads a whole number from 1 to a limit.
func (r *aspicReader) count(what string, limit int) (int, error) {
	n, err := r.number(what)
	if err != nil {
		return 0, err
	}
	if n > float64(limit) {
		return 0, check.TooLarge("%s, line %d: %s is %g; the limit is %d", r.file.Name, r.current, what, n, limit)
	}
	if n < 1 || n != math.Trunc(n) {
		return 0, r.errorAt(1, "%s is %g; it must be a whole number from 1", what, n)
	}
	return int(n), nil
}

// bounds reads a lower and an upper bound.
func (r *aspicReader) bounds(what string) (Bounds, error) {
	values, err := r.numbers(what, 2)
	if err != nil {
		return Bounds{}, err
	}
	return Bounds{Low: values[0], High: values[1]}, nil
}

// firstWord returns that of a line, in capitals and without quotes.
func firstWord(line textfile.Line) string {
	return strings.ToUpper(textfile.Unquote(line.Fields(1).Cell(0)))
}
