package production

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A seriesKind says what the rows of a series hold after the year.
type seriesKind struct {
	// hasCatch puts the catch in a third column.
	hasCatch bool
	// isEffort makes the second column effort, and not an index.
	isEffort bool
	timing   Timing
}

// The columns of a series, from 0.
const (
	yearColumn = iota
	indexColumn
	catchColumn
)

func (r *aspicReader) seriesKind() (seriesKind, error) {
	line, err := r.line("a series' type")
	if err != nil {
		return seriesKind{}, err
	}
	switch code := firstWord(line); code {
	case "CC":
		return seriesKind{hasCatch: true}, nil
	case "CE":
		return seriesKind{hasCatch: true, isEffort: true}, nil
	case "I0":
		return seriesKind{timing: YearStart}, nil
	case "I1":
		return seriesKind{timing: YearMean}, nil
	case "I2":
		return seriesKind{timing: YearEnd}, nil
	default:
		return seriesKind{}, r.errorAt(1, "the series type is %.20q; CC, CE, I0, I1 and I2 are read", code)
	}
}

// A seriesRow is one year of a series. A negative index is missing.
type seriesRow struct {
	year         int
	index, catch float64
}

func (r *aspicReader) seriesRow(kind seriesKind) (seriesRow, error) {
	columns := indexColumn + 1
	if kind.hasCatch {
		columns = catchColumn + 1
	}
	values, err := r.numbers("a year's values", columns)
	if err != nil {
		return seriesRow{}, err
	}
	row := seriesRow{
		year:  int(min(max(values[yearColumn], -check.MaxYear), check.MaxYear)),
		index: values[indexColumn],
	}
	if kind.hasCatch {
		row.catch = values[catchColumn]
	}
	if effort := values[indexColumn]; kind.isEffort && effort > 0 {
		row.index = row.catch / effort
	}
	return row, nil
}

// addSeries reads the next series, adds its catch to the total, and keeps its index.
func (r *aspicReader) addSeries(a *ASPIC, years int, weight float64) error {
	title, err := r.line("a series' title")
	if err != nil {
		return err
	}
	kind, err := r.seriesKind()
	if err != nil {
		return err
	}

	index := Index{Name: textfile.Unquote(title.Text), Weight: weight, Timing: kind.timing}
	catch := &a.Data.Catch
	for t := range years {
		row, err := r.seriesRow(kind)
		if err != nil {
			return err
		}
		// The first series sets the years.
		if catch.Len() == t {
			catch.Years = append(catch.Years, row.year)
			catch.Values = append(catch.Values, 0)
		}
		if expected := catch.Years[0] + t; row.year != expected {
			return r.errorAt(yearColumn+1, "the year is %d, where %d should be", row.year, expected)
		}
		if row.catch < 0 {
			return r.errorAt(catchColumn+1, "the catch is missing, which a model conditioned on yield cannot have")
		}
		catch.Values[t] += row.catch

		switch {
		case row.index > 0:
			index.Series.Years = append(index.Series.Years, row.year)
			index.Series.Values = append(index.Series.Values, row.index)
		case row.index == 0:
			a.Notes = a.Notes.With(fishref.NoteLeftOut, "series %q has values of zero, which are left out", index.Name)
		}
	}

	if index.Series.Len() > 0 && weight > 0 {
		a.Data.Indices = append(a.Data.Indices, index)
	} else {
		a.Notes = a.Notes.With(fishref.NoteLeftOut,
			"series %q has no weight or no index values, so only its catch is used", index.Name)
	}
	return nil
}
