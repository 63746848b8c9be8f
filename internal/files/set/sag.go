package set

import (
	"slices"

	"github.com/fishref/fishref/internal/files/formats/yearly"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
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
		s, err := r.findTable(f, r.Request)
		if err != nil || !isOfKind(&s) {
			continue
		}
		if only != nil {
			return "", nil
		}
		r.keep(next, f)
		name = next
		only = &s
	}
	return name, only
}

// findTable is [sheet.Find]. It keeps a table of many stocks, which may be read for each.
func (r *Reader) findTable(f textfile.File, want found.Request) (sheet.Sheet, error) {
	isIt := func(s sheet.Sheet) bool { return s.Name == f.Name && s.Text == f.Text }
	if i := slices.IndexFunc(r.stockTables, isIt); i >= 0 {
		s := r.stockTables[i]
		s.Rows = slices.Clone(s.Rows)
		return s, nil
	}
	s, err := sheet.Find(f, want)
	const mostTables, mostBytes = 2, 16 << 20 // a summary and its points, and little memory
	if err == nil && want.Assessment != "" && len(r.stockTables) < mostTables && len(f.Text) <= mostBytes {
		r.stockTables = append(r.stockTables, s)
		s.Rows = slices.Clone(s.Rows)
	}
	return s, err
}
