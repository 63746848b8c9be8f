package yearly

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// stockCodeKeys head the column of a stock's code in SAG's tables.
var stockCodeKeys = []string{"fishstock", "stockkeylabel", "stockcode"}

// IsPoints reports whether a table has a row of reference points for each stock, and no years.
func IsPoints(s *sheet.Sheet, want found.Request) bool {
	hasYears := want.YearColumn != "" || s.Column(sheet.YearKeys...) >= 0 || s.Column(sheet.YearClassKeys...) >= 0
	hasSeries := s.Column(slices.Concat(sizeKeys, pressureKeys)...) >= 0
	return !hasYears && !hasSeries && s.Column(stockCodeKeys...) >= 0 && slices.ContainsFunc(s.Header.Cells, IsPoint)
}

// IsOfStocks reports whether a table is one of SAG's summaries, which name their stocks.
func IsOfStocks(s *sheet.Sheet) bool {
	return s.Column(stockCodeKeys...) >= 0 && s.Column(sheet.YearKeys...) >= 0 && s.Column(sizeKeys...) >= 0
}

// ReadPoints returns the reference points of the stock that was asked for.
func ReadPoints(s *sheet.Sheet, want found.Request) (found.Content, error) {
	if _, err := s.ChooseAssessment(want.Assessment); err != nil {
		return found.Content{}, err
	}
	row := s.Rows[0]
	if err := s.Aligned(row); err != nil {
		return found.Content{}, err
	}
	for _, other := range s.Rows[1:] {
		if other.Width() > 1 && !samePoints(s, row, other) {
			return found.Content{}, s.Errorf(other.Line, 0, "the stock's points were given before, on line %d",
				row.Line)
		}
	}
	c, err := PointsAlone(s.Numbers, factsOf(s, row))
	c.Format = found.Yearly
	c.Used.Assessment = true
	return c, err
}

// PointsAlone returns what a file holds that has reference points and no series.
func PointsAlone(numbers textfile.Numbers, facts Facts) (found.Content, error) {
	var c found.Content
	d := newDescriber(&sheet.Sheet{Numbers: numbers}, &c, facts, found.Request{})
	if err := d.describe(); err != nil {
		return found.Content{}, err
	}
	c.Note(fishref.NoteAssumed, "%s holds only reference points, and does not say whether they are of SSB and F, "+
		"or of an index, a harvest rate or a ratio", path.Base(numbers.Name))
	return c, nil
}

func factsOf(s *sheet.Sheet, row textfile.Row) (facts Facts) {
	for i, header := range s.Header.Cells {
		facts = append(facts, Fact{Name: header, Value: row.Cell(i)})
	}
	return facts
}

func samePoints(s *sheet.Sheet, a, b textfile.Row) bool {
	for i, header := range s.Header.Cells {
		if IsPoint(header) && a.Cell(i) != b.Cell(i) {
			return false
		}
	}
	return true
}

// ReadWithPoints reads one assessment of a summary, with its row of a table of points.
func ReadWithPoints(summary, points *sheet.Sheet, want found.Request) (found.Content, error) {
	// Only the table of points may have the keys.
	key := points.Column("assessmentkey")
	isAsked := func(row textfile.Row) bool { return want.Assessment != "" && row.Cell(key) == want.Assessment }
	if i := slices.IndexFunc(points.Rows, isAsked); i >= 0 && summary.Column("assessmentkey") < 0 {
		asked := factsOf(points, points.Rows[i])
		isOther := func(row textfile.Row) bool { return !isSameAssessment(asked, summary, row) }
		if own := slices.DeleteFunc(slices.Clone(summary.Rows), isOther); len(own) > 0 {
			summary.Rows = own
			want.Assessment = ""
		}
	}
	if _, err := summary.ChooseAssessment(want.Assessment); err != nil {
		return found.Content{}, err
	}
	want.Assessment = ""

	row, notes := rowOfPoints(points, factsOf(summary, summary.Rows[0]))
	var facts Facts
	if len(row.Cells) > 0 {
		if err := points.Aligned(row); err != nil {
			return found.Content{}, err
		}
		for i, header := range points.Header.Cells {
			if IsPoint(header) || strings.HasPrefix(names.Squash(header), "custom") {
				facts = append(facts, Fact{Name: header, Value: restated(points, row, i, summary.Decimal)})
			}
		}
	}
	c, err := ReadDescribed(summary, facts, want)
	c.Notes = c.Notes.Merge(notes)
	return c, err
}

// restated returns a cell with the decimal mark of another file.
func restated(s *sheet.Sheet, row textfile.Row, i int, mark textfile.Decimal) string {
	if s.Decimal == mark || !textfile.IsNumber(row.Cell(i)) {
		return row.Cell(i)
	}
	return strings.NewReplacer(".", ",", ",", ".").Replace(row.Cell(i))
}

// isSameAssessment reports whether a row agrees with some facts in all that both say of
// which assessment they are of.
func isSameAssessment(facts Facts, s *sheet.Sheet, row textfile.Row) bool {
	for _, keys := range [][]string{
		stockCodeKeys, {"assessmentkey"}, {"assessmentyear"}, {"purpose"}, {"assessmentcomponent"},
	} {
		cell := row.Cell(s.Column(keys...))
		if textfile.IsMissing(cell) {
			continue
		}
		if value := facts.Text(keys...); value != "" && !strings.EqualFold(value, cell) {
			return false
		}
	}
	return !textfile.IsMissing(row.Cell(s.Column(stockCodeKeys...)))
}

// rowOfPoints returns the row for an assessment, which is empty if there is none.
func rowOfPoints(points *sheet.Sheet, assessment Facts) (row textfile.Row, notes fishref.Notes) {
	file := path.Base(points.Name)
	rows := slices.DeleteFunc(slices.Clone(points.Rows), func(row textfile.Row) bool {
		return !isSameAssessment(assessment, points, row)
	})
	if len(rows) == 0 {
		return row, notes.With(fishref.NoteLeftOut, "%s has no reference points for this assessment", file)
	}
	if !slices.ContainsFunc(rows, func(row textfile.Row) bool { return !samePoints(points, rows[0], row) }) {
		return rows[0], nil
	}

	// Keys are given out in order, so advice that was revised has the later of two.
	key := points.Column("assessmentkey")
	keyOf := func(row textfile.Row) int {
		n, _ := textfile.Integer(row.Cell(key))
		return n
	}
	slices.SortFunc(rows, func(a, b textfile.Row) int { return cmp.Compare(keyOf(a), keyOf(b)) })
	purpose := assessment.Text("purpose")
	turn := slices.Index([]string{"initadvice", "advice"}, names.Squash(purpose))
	if len(rows) != 2 || turn < 0 || keyOf(rows[0]) == keyOf(rows[1]) {
		return row, notes.With(fishref.NoteLeftOut,
			"%s has %d different sets of points for this stock, and nothing says which is this assessment's",
			file, len(rows))
	}
	return rows[turn], notes.With(fishref.NoteAssumed,
		"%s has two sets of points for this stock; the %s, with the key %d, is taken as that of its %s",
		file, []string{"earlier", "later"}[turn], keyOf(rows[turn]), purpose)
}
