package workbook

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/book"
	"github.com/fishref/fishref/stock"
)

// unmerge clears the cells that merged ones cover. A label that is merged down several
// rows is given to each of them that holds anything. An amount is not, since it may be
// their sum; spread names those.
func unmerge(cells []stock.Cell, merged []area) (_ []stock.Cell, spread []string, err error) {
	if len(merged) == 0 || len(cells) == 0 {
		return cells, nil, nil
	}
	leftmost := book.MaxColumns
	for i, c := range cells[1:] {
		if c.Row == cells[i].Row {
			leftmost = min(leftmost, cells[i].Column)
		}
	}

	var labels []stock.Cell
	isCovered := make([]bool, len(cells))
	visited := 0
	for _, a := range merged {
		corner := stock.Cell{Row: a.rows.First, Column: a.columns.First}
		at, isFilled := slices.BinarySearchFunc(cells, corner, byPlace)
		isLabel := false
		if isFilled {
			corner = cells[at]
			at++
			isYearOrAge := corner.Column == leftmost && corner.Number == math.Trunc(corner.Number)
			isLabel = corner.Text != "" || isYearOrAge
		}
		if isFilled && !isLabel {
			spread = append(spread, nameOf(corner))
		}
		for ; at < len(cells) && cells[at].Row <= a.rows.Last; at++ {
			c := cells[at]
			isCovered[at] = isCovered[at] || a.columns.Contains(c.Column)
			if isLabel && c.Row > corner.Row && !a.columns.Contains(c.Column) {
				corner.Row = c.Row
				labels = append(labels, corner)
			}
			visited++
		}
		const mostVisits = 20 * book.MaxCells
		if visited > mostVisits || len(cells)+len(labels) > book.MaxCells {
			return nil, nil, check.TooLarge("the sheet's merged cells cover more than %d others", book.MaxCells)
		}
	}

	kept := cells[:0]
	for i, c := range cells {
		if !isCovered[i] {
			kept = append(kept, c)
		}
	}
	kept = append(kept, labels...)
	slices.SortStableFunc(kept, byPlace)
	return slices.CompactFunc(kept, func(a, b stock.Cell) bool { return byPlace(a, b) == 0 }), spread, nil
}

func byPlace(a, b stock.Cell) int {
	return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column))
}
