// Package sagxml interprets the XML of ICES's Stock Assessment Graphs. Uploads and
// downloads differ in their tags, but each has some facts about an assessment and a record
// for each year, which are read as SAG's tables are.
package sagxml

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/formats/yearly"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

var signature = regexp.MustCompile(
	`(?i)<(?:\w+:)?(?:Assessment|Fish_?Data|StockCode|FishStock|StockKeyLabel|SummaryTableLines)[\s/>]`)

// Is reports whether a file is SAG's XML.
func Is(f textfile.File) bool {
	const headBytes = 16 << 10
	head := strings.TrimSpace(f.Text[:min(len(f.Text), headBytes)])
	return strings.HasPrefix(head, "<") && signature.MatchString(head)
}

// Read reads the assessment that was asked for.
func Read(f textfile.File, want found.Request) (found.Content, error) {
	document, err := parse(f)
	if err != nil {
		return found.Content{}, err
	}
	all := assessmentsIn(document)
	if len(all) == 0 {
		return found.Content{}, f.Errorf(0, 0, "the XML holds no values by year and no reference points, as SAG's does")
	}
	a, isNamed, err := choose(f, all, want.Assessment)
	if err != nil {
		return found.Content{}, err
	}
	if isNamed {
		want.Assessment = ""
	}

	c, err := a.content(f, want)
	if err != nil {
		return found.Content{}, err
	}
	c.Format = found.SAGXML
	c.Used.Assessment = c.Used.Assessment || isNamed
	a.nameCustomSeries(&c)
	if unread := a.unread(); len(unread) > 0 {
		c.Note(fishref.NoteLeftOut, "these parts of %s were not read: %s", path.Base(f.Name), format.List(unread))
	}
	return c, nil
}

func (a assessment) content(f textfile.File, want found.Request) (found.Content, error) {
	s, err := a.table(f)
	if err != nil {
		return found.Content{}, err
	}
	if len(s.Rows) == 0 {
		if !a.hasPoints() {
			return found.Content{}, f.Errorf(a.line, 0, "the assessment holds no values by year and no points")
		}
		return yearly.PointsAlone(s.Numbers, a.facts)
	}
	isFilled := func(row textfile.Row) bool { return row.Width() > 1 }
	if !slices.ContainsFunc(s.Rows, isFilled) {
		return found.Content{}, f.Errorf(a.line, 0, "this is SAG's XML, but its records hold only years")
	}
	c, err := yearly.ReadDescribed(&s, a.facts, want)
	c.Notes = s.Notes.Merge(c.Notes)
	return c, err
}

var customSeries = regexp.MustCompile(`^custom(?:series)?([0-9]+)$`)

// nameCustomSeries gives each its own name. It has no role, whatever that name is.
func (a assessment) nameCustomSeries(c *found.Content) {
	for i, column := range c.Columns {
		m := customSeries.FindStringSubmatch(names.Squash(column.Name))
		if m == nil {
			continue
		}
		name := a.facts.Text("customseriesname"+m[1], "customname"+m[1])
		if name == "" {
			continue
		}
		isTaken := func(other found.Column) bool { return names.Squash(other.Name) == names.Squash(name) }
		if slices.ContainsFunc(c.Columns, isTaken) {
			name = fmt.Sprintf("%s (%s)", name, column.Name)
		}
		c.Columns[i].Header = column.Name
		c.Columns[i].Name = name
	}
}

// accounted matches the facts that are read, or that only say who made the file and how.
var accounted = regexp.MustCompile(`^(?:stock|fishstock|assessment|custom|model|species|contact|namesystem|version)|` +
	`^(?:purpose|fage|recruitmentage|confidenceintervaldefinition)$|^units|units$|description$`)

// unread names the parts that hold anything, and that nothing was taken from.
func (a assessment) unread() (parts []string) {
	isListed := map[string]bool{}
	add := func(name string) {
		if !isListed[name] {
			parts = append(parts, name)
		}
		isListed[name] = true
	}
	for _, f := range a.facts {
		if !textfile.IsMissing(f.Value) && !yearly.IsPoint(f.Name) && !accounted.MatchString(names.Squash(f.Name)) {
			add(f.Name)
		}
	}
	for _, e := range a.others {
		add(e.name)
	}
	return parts
}
