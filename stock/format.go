package stock

import (
	"strings"

	"github.com/fishref/fishref/internal/textfile"
)

// A Format is a kind of file or folder.
type Format string

// The formats that are read.
const (
	FormatFLR       Format = "flr"
	FormatLowestoft Format = "lowestoft"
	FormatSAM       Format = "sam"
	FormatAberdeen  Format = "aberdeen"
	FormatICA       Format = "ica"
	FormatTAF       Format = "taf"
	FormatWide      Format = "wide"    // one quantity by year and age
	FormatYearly    Format = "yearly"  // a row for each year
	FormatLengths   Format = "lengths" // length frequencies
)

// A kind is what a file's first lines show it to be.
type kind int

const (
	delimited kind = iota
	lowestoftData
	lowestoftIndex
	tuning
	aberdeenSen
	aberdeenSum
	icaSummary
	aspicInput
)

func kindOf(f textfile.File) kind {
	head := strings.TrimSpace(f.Text[:min(len(f.Text), 400)])
	lines := afterTitle(f, 12)
	switch second := integers(lines, 0, 1); {
	case strings.Count(head, "³")+strings.Count(head, "│") > 5:
		return icaSummary
	case isSen(f):
		return aberdeenSen
	case isLowestoftData(lines):
		return lowestoftData
	case isASPIC(head):
		return aspicInput
	case second == nil || len(lines) < 2 || lines[0].Fields(2).Width() > 1:
		return delimited
	case second[0] > 100 && second[0] < 200 && integers(lines, 2, 2) != nil:
		return tuning
	case second[0] > 1 && second[0] < 100 && integers(lines, 1, 3) != nil:
		return aberdeenSum
	case second[0] == 1 && !textfile.IsNumber(lines[1].Fields(1).Cell(0)):
		return lowestoftIndex
	}
	return delimited
}

func isASPIC(head string) bool {
	first := strings.ToUpper(textfile.Line{Text: strings.SplitN(head, "\n", 2)[0]}.Fields(1).Cell(0))
	return first == "ASPIC-V7" || ((first == "FIT" || first == "BOT" || first == "IRF") && strings.Contains(head, "\n"))
}

// afterTitle returns up to limit lines after a title, which may be blank.
func afterTitle(f textfile.File, limit int) []textfile.Line {
	lines := f.Lines(limit)
	if len(lines) > 0 && (lines[0].Number == 1 || integers(lines, 0, 1) == nil || lines[0].Fields(3).Width() > 2) {
		return lines[1:]
	}
	return lines
}

func title(f textfile.File) string {
	if all, rest := f.Lines(2), afterTitle(f, 2); len(all) > len(rest) {
		return textfile.Unquote(all[0].Text)
	}
	return ""
}

// integers returns the first n whole numbers of line i, or nil.
func integers(lines []textfile.Line, i, n int) []int {
	if i >= len(lines) {
		return nil
	}
	row, values := lines[i].Fields(n+1), make([]int, n)
	for j := range values {
		var ok bool
		if values[j], ok = textfile.Integer(row.Cell(j)); !ok {
			return nil
		}
	}
	return values
}
