package frasyr

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/stock/reported"
)

// tableTitles are squashed.
var tableTitles = map[string]names.Quantity{
	"catchatage":                       names.CatchNumbers,
	"maturityatage":                    names.Maturity,
	"weightatage":                      names.StockWeight,
	"weightatageforbiomasscalculation": names.StockWeight,
	"weightatageforcatchcalculation":   names.CatchWeight,
	"matage":                           names.NaturalM,
	"fishingmortalityatage":            names.Mortality,
	"numbersatage":                     names.Numbers,
}

const (
	summaryTitle = "totalandspawningbiomass"
	pointsTitle  = "msyreferencepoints"
)

var summaryRows = map[string]names.Role{
	"spawningbiomass": names.SSB,
	"totalbiomass":    names.Biomass,
	"catchbiomass":    names.Catch,
}

// A section is the rows under a line that begins with '#'.
type section struct {
	title string
	line  int
	rows  []textfile.Row
}

// block passes over any remarks that were typed above the header or below the last row.
func (s section) block(numbers textfile.Numbers) block {
	holdsNoNumber := func(row textfile.Row) bool { return !slices.ContainsFunc(row.Cells, textfile.IsNumber) }
	rows := s.rows
	isYears := func(row textfile.Row) bool { return sheet.IsYear(row.Cell(1)) && !sheet.IsAge(row.Cell(1)) }
	if i := slices.IndexFunc(rows, isYears); i > 0 && !textfile.IsNumber(rows[i].Cell(0)) && rows[0].Width() <= 2 {
		rows = rows[i:]
	}
	for len(rows) > 2 && rows[len(rows)-1].Width() == 1 && holdsNoNumber(rows[len(rows)-1]) {
		rows = rows[:len(rows)-1]
	}
	if len(rows) == 0 {
		return block{Numbers: numbers, header: textfile.Row{Line: s.line}}
	}
	return block{Numbers: numbers, header: rows[0], rows: rows[1:]}
}

// titlesIn returns the sections that begin in some first lines, with no rows yet.
func titlesIn(f textfile.File, lines int) (sections []section) {
	number := 0
	for text := range strings.Lines(f.Text) {
		number++
		if number > lines {
			break
		}
		title, isTitle := strings.CutPrefix(strings.TrimLeft(text, " \t\"'"), "#")
		if isTitle && !strings.HasPrefix(title, "N/A") {
			sections = append(sections, section{title: strings.Trim(title, "# \t\n,;|\""), line: number})
		}
	}
	return sections
}

// IsCSV reports whether a file is frasyr's result as CSV. One table under such a title is not.
func IsCSV(f textfile.File) bool {
	const headLines, fewestSigns = 500, 3
	signs := map[string]bool{}
	for _, s := range titlesIn(f, headLines) {
		key := names.Squash(s.title)
		switch {
		case strings.Contains(key, "outputsat") && (strings.HasPrefix(key, "frasyr") || strings.HasPrefix(key, "rvpa")):
			signs["banner"] = true
		case key == "vparesults" || tableTitles[key] != "":
			signs[key] = true
		}
	}
	return len(signs) >= fewestSigns
}

// ReadCSV reads the tables of the assessment. Those of any projection after them are left out.
func ReadCSV(f textfile.File, want found.Request) (found.Content, error) {
	rows, delimiter, err := f.Grid()
	if err != nil {
		return found.Content{}, err
	}
	numbers, err := f.Numbers(rows, delimiter)
	if err != nil {
		return found.Content{}, err
	}

	r := newResult(f)
	var unread []string
	isUnread := map[string]bool{}
	for _, s := range sectionsOf(f, rows) {
		b := s.block(numbers)
		switch key := names.Squash(s.title); {
		case tableTitles[key] != "":
			err = r.readTable(tableTitles[key], s, b)
		case key == summaryTitle:
			err = r.readSummary(b)
		case key == pointsTitle:
			err = r.readPoints(b)
		case len(s.rows) > 0 && !isUnread[key]:
			isUnread[key] = true
			unread = append(unread, strconv.Quote(s.title))
		}
		if err != nil {
			return found.Content{}, err
		}
	}
	if len(unread) > 0 {
		r.Note(fishref.NoteLeftOut, "these parts of %s were not read: %s", path.Base(f.Name), format.List(unread))
	}
	return r.content(want)
}

// sectionsOf shares out the rows. A title that is in quotes is among them too.
func sectionsOf(f textfile.File, rows []textfile.Row) []section {
	sections := titlesIn(f, textfile.MaxLines)
	for i := range sections {
		for len(rows) > 0 && rows[0].Line <= sections[i].line {
			rows = rows[1:]
		}
		end := 0
		for end < len(rows) && (i+1 == len(sections) || rows[end].Line < sections[i+1].line) {
			end++
		}
		sections[i].rows = rows[:end]
	}
	return sections
}

func (r *result) readTable(q names.Quantity, s section, b block) error {
	if _, isRepeat := r.tables[q]; isRepeat {
		return r.file.Errorf(s.line, 0, "the table %q was given before; give each result its own file", s.title)
	}
	t, err := b.table(&r.Content, s.title)
	r.tables[q] = t
	return err
}

func (r *result) readSummary(b block) error {
	if _, err := b.years(); err != nil {
		return err
	}
	for _, row := range b.rows {
		s, err := b.series(&r.Content, row)
		if err != nil {
			return err
		}
		if role, ok := summaryRows[names.Squash(row.Cell(0))]; ok {
			r.series[role] = s
		} else {
			r.AddColumn(row.Cell(0), s, r.file)
		}
	}
	return nil
}

// readPoints takes the SSB at each point, and MSY. Its F is given only at age.
func (r *result) readPoints(b block) error {
	column := func(header string) int { return slices.Index(b.header.Cells, header) }
	points := &r.Reported.Points
	for _, row := range b.rows {
		ssb, err := b.Parse(row, column("SSB"))
		if err != nil {
			return err
		}
		catch, err := b.Parse(row, column("Catch"))
		if err != nil {
			return err
		}
		if !isAmount(ssb) {
			continue
		}
		// Older files repeat each point under autocorrelated recruitment.
		switch name := row.Cell(column("RP_name")); {
		case name == "MSY" && !points.Bmsy.IsDefined() && isAmount(catch):
			points.Bmsy = fishref.Defined(ssb)
			points.MSY = fishref.Defined(catch)
		case name == "B0" && !points.B0.IsDefined():
			points.B0 = fishref.Defined(ssb)
		}
		if use := row.Cell(column("RP.definition")); !textfile.IsMissing(use) {
			points.Others = append(points.Others, reported.NamedPoint{Name: use, Value: ssb})
		}
	}
	return nil
}
