package set

import (
	"slices"

	"github.com/fishref/fishref/internal/files/formats/yearly"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
)

// summaryWithPoints reads SAG's table of summaries with its table of reference points, if
// some files have just one of each.
func (r *Reader) summaryWithPoints(files []string) (c found.Content, isPair bool, err error) {
	isPoints := func(s *sheet.Sheet) bool { return yearly.IsPoints(s, r.Request) }
	pointsName, points := r.onlyTable(files, isPoints)
	if points == nil {
		return found.Content{}, false, nil
	}
	summaryName, summary := r.onlyTable(files, yearly.IsOfStocks)
	if summary == nil {
		return found.Content{}, false, nil
	}
	r.settle([]string{summaryName, pointsName})
	c, err = yearly.ReadWithPoints(summary, points, r.Request)
	c.Notes = slices.Concat(summary.Notes, points.Notes).Merge(c.Notes)
	return c, true, err
}

// onlyTable returns the one table of a kind among some files, or nil.
func (r *Reader) onlyTable(files []string, isOfKind func(*sheet.Sheet) bool) (name string, only *sheet.Sheet) {
	for _, next := range files {
		f, err := r.load(next)
		if err != nil || formatOf(f).kind != delimited {
			continue // it is then no such table, and may be anything
		}
		s, err := sheet.Find(f, r.Request)
		if err != nil || !isOfKind(&s) {
			continue
		}
		if only != nil {
			return "", nil
		}
		name = next
		only = &s
	}
	return name, only
}
