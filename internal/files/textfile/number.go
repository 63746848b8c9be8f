package textfile

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Decimal is a decimal mark: "." or ",", or empty if unknown.
type Decimal string

// Numbers reads a file's numbers under one decimal mark.
type Numbers struct {
	File
	// Guessed is a cell whose comma was taken to group thousands by convention.
	Guessed string
}

var (
	numberShape = regexp.MustCompile(`^[-+]?[0-9.,]*[0-9][0-9.,]*([eEdD][-+]?[0-9]+)?$`)
	grouped     = regexp.MustCompile(`^[-+]?[1-9][0-9]{0,2}(_[0-9]{3})+([.,][0-9]*)?$`)
	blanks      = strings.NewReplacer(
		" ", "_", "\u00a0", "_", "\u202f", "_", "\u2009", "_", // spaces of each width
		"'", "_", "’", "_",
		"−", "-", // the typeset minus
	)
)

// IsMissing reports whether a cell is a word for no value.
func IsMissing(cell string) bool {
	if cell != "" && cell[0] >= '0' && cell[0] <= '9' {
		return false
	}
	switch strings.ToLower(cell) {
	case "", "na", "n/a", "#n/a", "n.a.", "nan", "null", "none", "-", "--", "–", "—", ".", "..", "?":
		return true
	}
	return false
}

// bare takes out the blanks and apostrophes that group digits.
func bare(cell string) string {
	if strings.Trim(cell, "0123456789.,-") == "" {
		return cell
	}
	cell = blanks.Replace(cell)
	if grouped.MatchString(cell) {
		return strings.ReplaceAll(cell, "_", "")
	}
	return cell
}

// IsNumber reports whether a cell looks like a number under either mark.
func IsNumber(cell string) bool { return numberShape.MatchString(bare(cell)) }

// Integer reads a whole number, which may be written as 1990.0.
func Integer(cell string) (int, bool) {
	const mostZeros = 2 // three may be a group of thousands
	mark := strings.IndexAny(cell, ".,")
	decimals := cell[mark+1:]
	if mark > 0 && len(decimals) <= mostZeros && strings.Trim(decimals, "0") == "" {
		cell = cell[:mark]
	}
	n, err := strconv.ParseInt(cell, 10, 32)
	return int(n), err == nil
}

// markOf returns the decimal mark that a cell proves. If the cell could be read
// either way, as 1,234 can, it returns the mark that it holds and false.
func markOf(cell string) (mark Decimal, proven bool) {
	last := strings.LastIndexAny(cell, ".,")
	if last < 0 {
		return "", false
	}
	mark = Decimal(cell[last : last+1])
	before := strings.TrimLeft(cell[:last], "+-")
	if strings.Contains(before, string(mark)) {
		return mark.other(), true // a mark that comes twice groups digits
	}
	const group = 3
	after := cell[last+1:]
	canLeadGroups := len(before) > 0 && len(before) <= group && before[0] != '0'
	couldGroup := canLeadGroups && len(after) == group && !strings.ContainsAny(cell, "eEdD")
	return mark, !couldGroup
}

func (d Decimal) other() Decimal {
	if d == "," {
		return "."
	}
	return ","
}

// Numbers settles the decimal mark from the cells that will be read. Where only
// cells such as 1,234 speak, a comma-delimited file has a decimal point, as has
// any but a semicolon-delimited file that holds no commas; otherwise it is an
// error.
func (f File) Numbers(rows []Row, delimiter rune) (Numbers, error) {
	n := Numbers{File: f}
	var doubt error
	for _, row := range rows {
		for i, cell := range row.Cells {
			if n.Decimal != "" {
				return n, nil
			}
			if !strings.ContainsAny(cell, ".,") || !IsNumber(cell) {
				continue
			}
			mark, proven := markOf(bare(cell))
			switch {
			case proven && n.readsAs(cell, mark):
				n.Decimal = mark
				n.Guessed = ""
			case proven || doubt != nil:
			case mark == "," && delimiter == ',':
				n.Guessed = cell
			case mark == "," || delimiter == ';':
				doubt = f.Errorf(row.Line, i+1, "%q could hold a decimal mark or a thousands separator, "+
					"and nothing else in the file says which; set Decimal", cell)
			}
		}
	}
	if n.Decimal != "" {
		return n, nil
	}
	n.Decimal = "."
	return n, doubt
}

func (n Numbers) readsAs(cell string, mark Decimal) bool {
	n.Decimal = mark
	_, ok := n.parse(cell)
	return ok
}

// Parse reads cell i of a row. A missing value is NaN.
func (n Numbers) Parse(row Row, i int) (float64, error) {
	cell := row.Cell(i)
	if IsMissing(cell) {
		return math.NaN(), nil
	}
	x, ok := n.parse(cell)
	switch {
	case ok:
		return x, nil
	case n.readsAs(cell, n.Decimal.other()):
		return 0, n.Errorf(row.Line, i+1, "%.40q does not use the file's decimal mark, %q", cell, n.Decimal)
	}
	return 0, n.Errorf(row.Line, i+1, "%.40q is not a number", cell)
}

func (n Numbers) parse(cell string) (float64, bool) {
	if n.Decimal == "." {
		if x, ok := plainNumber(cell); ok { // nearly every cell
			return x, true
		}
	}
	cell = bare(cell)
	if group := string(n.Decimal.other()); strings.Contains(cell, group) {
		if !grouped.MatchString(strings.ReplaceAll(cell, group, "_")) {
			return 0, false
		}
		cell = strings.ReplaceAll(cell, group, "")
	}
	if n.Decimal == "," {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	if strings.ContainsAny(cell, "dD") { // Fortran's exponent
		cell = strings.NewReplacer("d", "e", "D", "e").Replace(cell)
	}
	return plainNumber(cell)
}

func plainNumber(cell string) (float64, bool) {
	x, err := strconv.ParseFloat(cell, 64)
	return x, err == nil && math.Abs(x) <= math.MaxFloat64 && !strings.ContainsAny(cell, "xX_")
}

// IsCode reports whether x is a customary code for a missing value: -1, or a
// negative number written in nines alone.
func IsCode(x float64) bool {
	return x == -1 || (x <= -9 && strings.Trim(strconv.FormatFloat(x, 'f', -1, 64), "-9.") == "")
}
