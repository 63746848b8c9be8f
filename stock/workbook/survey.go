package workbook

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/book"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/files/xmlfile"
)

// A survey is what excelize's stream of rows does not tell: the kind of each cell, and
// what is merged or hidden. Its other way to read holds every gap in a sheet in memory.
type survey struct {
	cells         []mark
	merged        []area
	hiddenRows    map[int]bool
	hiddenColumns []fishref.Range

	textSizes []int32
	row       int
	// open is the cell being read, or the last in its row.
	open openCell
	// span counts the cells up to the last of each row, and text their bytes.
	span, text int
}

// A mark is a cell that holds anything.
type mark struct {
	row, column, style int32
	kind               cellKind
	isFormula          bool
}

type cellKind uint8

const (
	number cellKind = iota
	text
	logical
	failed
	uncalculated
)

// An area is a block of cells.
type area struct{ rows, columns fishref.Range }

type openCell struct {
	mark
	isOpen bool
	// kind is the letter that the file gives it, and inside the element being read.
	letter, inside      string
	hasValue, hasInline bool
	value               []byte
	size                int
	// reach is the last column before it that holds anything.
	reach int
}

// The depths of a sheet's elements, from the worksheet at 1.
const (
	rowDepth  = 3
	cellDepth = 4
)

func surveyOf(sheet *zip.File, textSizes []int32) (*survey, error) {
	s := &survey{textSizes: textSizes, hiddenRows: map[int]bool{}}
	return s, walk(sheet, s.visit)
}

func (s *survey) visit(token xml.Token, at xmlfile.Place) error {
	switch t := token.(type) {
	case xml.StartElement:
		return s.begin(t, at.Depth)
	case xml.CharData:
		if s.open.isOpen && s.open.inside == "v" {
			s.open.value = append(s.open.value, t...)
		}
		return s.grow(len(t))
	case xml.EndElement:
		s.open.inside = ""
		if s.open.isOpen && at.Depth == cellDepth {
			return s.endCell()
		}
	}
	return nil
}

// grow adds to the size of the open cell, if there is one.
func (s *survey) grow(bytes int) error {
	if !s.open.isOpen {
		return nil
	}
	s.open.size += bytes
	if s.open.size > xmlfile.MaxText {
		return xmlfile.TooLong()
	}
	return nil
}

func (s *survey) begin(e xml.StartElement, depth int) error {
	name := e.Name.Local
	switch {
	case name == "row" && depth == rowDepth:
		return s.beginRow(e)
	case name == "c" && depth == cellDepth && s.row > 0:
		return s.beginCell(e)
	case s.open.isOpen:
		s.open.inside = name
		s.open.isFormula = s.open.isFormula || name == "f"
		s.open.hasValue = s.open.hasValue || name == "v"
		s.open.hasInline = s.open.hasInline || name == "is"
		return s.grow(len(name))
	case (name == "row" || name == "c") && e.Name.Space == excelize.NameSpaceSpreadSheet.Value:
		return fmt.Errorf("a row or a cell is out of its place, after row %d", s.row)
	case name == "col" && isTrue(attribute(e, "hidden")) && len(s.hiddenColumns) < book.MaxColumns:
		first, _ := strconv.Atoi(attribute(e, "min")) // a fault here costs only a note
		last, _ := strconv.Atoi(attribute(e, "max"))
		s.hiddenColumns = append(s.hiddenColumns, fishref.Range{First: first, Last: last})
	case name == "mergeCell":
		return s.merge(attribute(e, "ref"))
	}
	return nil
}

func (s *survey) beginRow(e xml.StartElement) error {
	row := s.row + 1
	if given := attribute(e, "r"); given != "" {
		row, _ = strconv.Atoi(given) // zero is refused next
	}
	if row <= s.row || row > book.MaxRows {
		return fmt.Errorf("row %q follows row %d", attribute(e, "r"), s.row)
	}
	s.row = row
	s.open = openCell{}
	if isTrue(attribute(e, "hidden")) {
		s.hiddenRows[row] = true
	}
	return nil
}

func (s *survey) beginCell(e xml.StartElement) error {
	before := int(s.open.column)
	column := before + 1
	name := attribute(e, "r")
	if name != "" {
		var err error
		column, _, err = excelize.CellNameToCoordinates(name)
		if err != nil {
			return err
		}
	}
	if column <= before || column > book.MaxColumns {
		return fmt.Errorf("the cell %q is out of its place in row %d", name, s.row)
	}
	var style int64
	if given := attribute(e, "s"); given != "" {
		var err error
		style, err = strconv.ParseInt(given, 10, 32)
		if err != nil {
			return fmt.Errorf("the cell %q has the style %q", name, given)
		}
	}
	s.open = openCell{
		mark:   mark{row: int32(s.row), column: int32(column), style: int32(style)},
		isOpen: true,
		letter: attribute(e, "t"),
		value:  s.open.value[:0],
		reach:  s.open.reach,
	}
	return nil
}

func (s *survey) endCell() error {
	c := &s.open
	c.isOpen = false
	value := strings.TrimSpace(string(c.value))
	isEmptyText := c.hasValue && c.letter == "str" // as IF(A1>0, A1, "") leaves
	switch {
	case len(c.value) == 0 && !c.hasInline && !c.isFormula:
		return nil
	case value == "" && !c.hasInline && c.isFormula && !isEmptyText:
		c.kind = uncalculated
	case c.letter == "" || c.letter == "n":
		c.kind = number
	case c.letter == "b":
		c.kind = logical
	case c.letter == "e":
		c.kind = failed
	default:
		c.kind = text
	}
	if c.letter == "s" && len(c.value) > 0 {
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(s.textSizes) {
			return fmt.Errorf("row %d, column %s refers to a text that is not there",
				c.row, book.ColumnName(int(c.column)))
		}
		c.size += int(s.textSizes[i])
	}

	s.cells = append(s.cells, c.mark)
	s.text += c.size
	s.span += int(c.column) - c.reach
	c.reach = int(c.column)
	switch {
	case len(s.cells) > book.MaxCells:
		return check.TooLarge("the sheet has more than %d cells", book.MaxCells)
	case s.span > textfile.MaxCells:
		return check.TooLarge("the sheet spans more than %d cells", textfile.MaxCells)
	case s.text > maxUnpacked:
		return check.TooLarge("the sheet holds more than %d MiB of text", maxUnpacked>>20)
	}
	return nil
}

func (s *survey) merge(ref string) error {
	if len(s.merged) == maxTags {
		return check.TooLarge("the sheet has more than %d merged cells", maxTags)
	}
	from, to, isArea := strings.Cut(ref, ":")
	if !isArea {
		return nil
	}
	left, top, err := excelize.CellNameToCoordinates(from)
	if err != nil {
		return err
	}
	right, bottom, err := excelize.CellNameToCoordinates(to)
	if err != nil {
		return err
	}
	s.merged = append(s.merged, area{
		rows:    fishref.Range{First: min(top, bottom), Last: max(top, bottom)},
		columns: fishref.Range{First: min(left, right), Last: max(left, right)},
	})
	return nil
}

// attribute returns the last of a name, which is the one that excelize goes by.
func attribute(e xml.StartElement, name string) (value string) {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			value = a.Value
		}
	}
	return value
}

func isTrue(value string) bool { return value == "1" || value == "true" }
