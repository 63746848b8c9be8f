package sagxml

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/formats/yearly"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// An assessment is an element with a record for each year, or with reference points.
type assessment struct {
	line    int
	facts   yearly.Facts
	records []*element
	// others are its blocks that are no records, such as the settings of its charts.
	others []*element
}

// assessmentsIn returns the assessments at or below an element.
func assessmentsIn(e *element) (all []assessment) {
	a := assessment{line: e.line}
	for _, child := range e.children {
		switch {
		case child.isLeaf():
			a.facts = append(a.facts, yearly.Fact{Name: child.name, Value: child.text})
		case child.isRecord():
			a.records = append(a.records, child)
		case e.name != "" && isListOfRecords(child):
			a.records = append(a.records, child.children...)
		default:
			a.others = append(a.others, child)
		}
	}
	if len(a.records) > 0 {
		return []assessment{a}
	}
	for _, child := range a.others {
		all = append(all, assessmentsIn(child)...)
	}
	if len(all) == 0 && a.hasPoints() {
		return []assessment{a}
	}
	return all
}

func isListOfRecords(e *element) bool {
	return !slices.ContainsFunc(e.children, func(c *element) bool { return !c.isRecord() })
}

func (a assessment) hasPoints() bool {
	return slices.ContainsFunc(a.facts, func(f yearly.Fact) bool { return yearly.IsPoint(f.Name) })
}

// identifiers tell assessments apart. Each has the spellings of one fact.
var identifiers = [][]string{
	{"stockcode", "fishstock", "stockkeylabel"}, {"assessmentyear"}, {"purpose"}, {"assessmentcomponent"},
	{"assessmentkey"},
}

// choose returns the assessment that was asked for, and whether its facts name it. In a
// download that is one long table, its records do.
func choose(f textfile.File, all []assessment, wanted string) (_ assessment, isNamed bool, err error) {
	if len(all) == 1 && all[0].facts.Text(identifiers[0]...) == "" {
		return all[0], false, nil
	}
	f.Place = func(int, int) string { return f.Name }
	listing := sheet.Sheet{Numbers: textfile.Numbers{File: f}}
	for i := range all {
		listing.Rows = append(listing.Rows, textfile.Row{Line: i, Cells: []string{"assessment"}})
	}
	listing.Keys = []string{""}
	for _, keys := range identifiers {
		if all[0].facts.Text(keys...) == "" {
			continue
		}
		listing.Keys = append(listing.Keys, keys[0])
		for i, a := range all {
			listing.Rows[i].Cells = append(listing.Rows[i].Cells, a.facts.Text(keys...))
		}
	}

	if _, err := listing.ChooseAssessment(wanted); err != nil {
		return assessment{}, false, err
	}
	if len(listing.Rows) != 1 {
		return assessment{}, false, f.Errorf(0, 0, "nothing tells %d of its assessments apart", len(listing.Rows))
	}
	return all[listing.Rows[0].Line], true, nil
}

// table returns the records as rows, with a column for each tag that any of them has.
func (a assessment) table(f textfile.File) (sheet.Sheet, error) {
	s := sheet.Sheet{Header: textfile.Row{Line: a.line}}
	columns := map[string]int{}
	for _, record := range a.records {
		for _, value := range record.children {
			if _, isKnown := columns[value.name]; !isKnown {
				columns[value.name] = len(columns)
				s.Header.Cells = append(s.Header.Cells, value.name)
			}
		}
	}
	const mostTags = 1000 // a download has 140
	if len(columns) > mostTags || len(columns)*len(a.records) > 2*maxElements {
		return sheet.Sheet{}, check.TooLarge("%s: the XML has %d records of %d values",
			f.Name, len(a.records), len(columns))
	}
	s.Keys = stats.Map(s.Header.Cells, names.Key)

	for _, record := range a.records {
		row := textfile.Row{Line: record.line, Cells: make([]string, len(columns))}
		for _, value := range record.children {
			cell := &row.Cells[columns[value.name]]
			switch {
			case !value.isLeaf():
				return sheet.Sheet{}, f.Errorf(value.line, 0, "<%s> holds other elements, and not a value", value.name)
			case *cell != "" && *cell != value.text:
				return sheet.Sheet{}, f.Errorf(value.line, 0, "<%s> is given twice in one <%s>",
					value.name, record.name)
			}
			*cell = value.text
		}
		if row.Width() > 0 {
			s.Rows = append(s.Rows, row)
		}
	}

	name := f.Name
	f.Place = func(line, column int) string {
		if tag := s.Header.Cell(column - 1); tag != "" {
			return fmt.Sprintf("%s, <%s> of the record at line %d", name, tag, line)
		}
		return fmt.Sprintf("%s, line %d", name, max(line, a.line))
	}
	points := textfile.Row{Line: a.line, Cells: make([]string, len(columns))}
	for _, fact := range a.facts {
		if yearly.IsPoint(fact.Name) {
			points.Cells = append(points.Cells, fact.Value)
		}
	}
	var err error
	s.Numbers, err = f.Numbers(append(slices.Clip(s.Rows), points), '\t')
	return s, err
}
