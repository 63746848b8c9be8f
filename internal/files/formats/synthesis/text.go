package synthesis

import (
	"iter"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/fishref/fishref/internal/files/textfile"
)

// A text is one of the program's outputs: lines of words between blanks.
type text struct {
	textfile.File
	lines []textfile.Line
	// commasSeparate says that a spreadsheet has put commas between the words. Otherwise
	// a comma in a number is its decimal mark.
	commasSeparate bool
}

// newText takes a label that the file has, after which any comma must be a separator.
func newText(f textfile.File, label string) text {
	_, rest, _ := strings.Cut(f.Text, label)
	return text{File: f, lines: f.Lines(-1), commasSeparate: strings.HasPrefix(strings.TrimLeft(rest, `"`), ",")}
}

func (t text) separates(r rune) bool {
	switch r {
	case ' ', '\t', ';', '"', '\u00a0':
		return true
	}
	return r == ',' && t.commasSeparate
}

func (t text) words(line textfile.Line) []string { return strings.FieldsFunc(line.Text, t.separates) }

// wordsOf spares splitting the rest of a long line.
func (t text) wordsOf(line textfile.Line) iter.Seq[string] {
	return strings.FieldsFuncSeq(line.Text, t.separates)
}

func (t text) firstWord(line textfile.Line) string {
	for word := range t.wordsOf(line) {
		return word
	}
	return ""
}

// after returns the words that follow a label on the first of some lines to start with it.
func (t text) after(lines []textfile.Line, label string) (row, bool) {
	wanted := strings.Fields(label)
	for _, line := range lines {
		if !strings.EqualFold(strings.TrimSuffix(t.firstWord(line), ":"), wanted[0]) {
			continue
		}
		words := t.words(line)
		if len(words) < len(wanted) {
			continue
		}
		if strings.EqualFold(strings.TrimSuffix(strings.Join(words[:len(wanted)], " "), ":"), label) {
			return row{line: line.Number, words: words, from: len(wanted)}, true
		}
	}
	return row{}, false
}

// A row is the words of a line. Its values start at from.
type row struct {
	line  int
	words []string
	from  int
}

func (r row) values() []string { return r.words[r.from:] }

// notANumber matches the ways in which C++ prints one, and the program's own blanks.
var notANumber = regexp.MustCompile(`(?i)^(?:[-+]?(?:nan(?:\(\w*\))?|inf|1[.,]#\w+)|_|-|NA)$`)

// parse returns NaN for a word that stands for no value.
func parse(word string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64)
	if err == nil && math.Abs(x) <= math.MaxFloat64 && !strings.ContainsAny(word, "xX_") {
		return x, true
	}
	return math.NaN(), notANumber.MatchString(word)
}

func (t text) number(r row, column int) (float64, error) {
	if column >= len(r.words) {
		return 0, t.Errorf(r.line, 0, "the line is cut short")
	}
	x, ok := parse(r.words[column])
	if !ok {
		return 0, t.Errorf(r.line, column+1, "%.40q is not a number", r.words[column])
	}
	return x, nil
}

func (t text) integer(r row, column int) (int, error) {
	if column >= len(r.words) {
		return 0, t.Errorf(r.line, 0, "the line is cut short")
	}
	n, ok := textfile.Integer(r.words[column])
	if !ok {
		return 0, t.Errorf(r.line, column+1, "%.40q is not a whole number", r.words[column])
	}
	return n, nil
}

// numbers reads all the values of a row.
func (t text) numbers(r row) ([]float64, error) {
	values := make([]float64, len(r.values()))
	for i := range values {
		x, err := t.number(r, r.from+i)
		if err != nil {
			return nil, err
		}
		values[i] = x
	}
	return values, nil
}

// numberAfter returns the value of a label, or NaN if no line has it.
func (t text) numberAfter(lines []textfile.Line, label string) (float64, error) {
	r, ok := t.after(lines, label)
	if !ok {
		return math.NaN(), nil
	}
	return t.number(r, r.from)
}

func isInteger(word string) bool {
	_, ok := textfile.Integer(word)
	return ok
}

// printed is the relative rounding that sums and ratios of six-figure numbers stay within.
const printed = 1e-4

func isNear(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance*math.Abs(b) }
