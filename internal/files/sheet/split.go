package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/files/textfile"
)

// partKeys head the columns that split a year's values into parts.
var partKeys = strings.Fields("season step quarter half hy semester month area region division fleet gear sex unit")

// NamesPart reports whether a column says which season, area, fleet or sex a row is of.
func (s *Sheet) NamesPart(column int) bool { return slices.Contains(partKeys, s.Keys[column]) }

// SplitBy says in which parts two rows of one year differ, as the end of an error. It is
// empty if they are of the same part.
func (s *Sheet) SplitBy(a, b textfile.Row) string {
	var parts []string
	for i, header := range s.Header.Cells {
		if s.NamesPart(i) && a.Cell(i) != b.Cell(i) {
			parts = append(parts, strconv.Quote(header))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return fmt.Sprintf("; the table is split by %s, and must have one row for each year", format.List(parts))
}

// OnlyYears is the error for a table whose header is years, and whose rows have no labels.
func OnlyYears(f textfile.File, header textfile.Row) error {
	return f.Errorf(header.Line, 0, "the header has only years, and nothing says what each row is of; "+
		"if these are the lengths of single fish, set Lengths")
}
