package report

import (
	"cmp"
	_ "embed"
	"io"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// DataLimitedPageOptions are the settings of [WriteDataLimitedPage].
type DataLimitedPageOptions struct {
	Labels Labels
	// Command, if given, is shown as the way to repeat the run.
	Command string
}

//go:embed datalimited.html
var dataLimitedHTML string

// dataLimitedContent is what the template reads.
type dataLimitedContent struct {
	Title   string
	Options DataLimitedPageOptions
	Summary Table
	// HasTwoAdvices says that a rule and a production model each advise a catch.
	HasTwoAdvices bool
	Notes         fishref.Notes
	Sections      []pageSection
}

// A pageSection is one part of the data-limited page.
type pageSection struct {
	Heading string
	Tables  []Table
	Notes   fishref.Notes
	Figures []pageFigure
	// err is the first in making a table or a figure.
	err error
}

func (s *pageSection) addTable(t Table, err error) {
	s.err = cmp.Or(s.err, err)
	s.Tables = append(s.Tables, t)
}

func (s *pageSection) addFigure(f Figure, err error) {
	s.err = cmp.Or(s.err, err)
	if s.err != nil {
		return
	}
	shown, err := f.onPage(tallestImage)
	s.err = err
	s.Figures = append(s.Figures, shown)
}

// WriteDataLimitedPage writes one HTML page with a summary, the notes, and a section
// for each part that is given: the rule's advice, the data, the index against its
// reference point, the length-based indicators, and the production model. Like
// [WritePage]'s, it holds all that it shows, and has no scripts.
func WriteDataLimitedPage(w io.Writer, r DataLimited, o DataLimitedPageOptions) error {
	if w == nil {
		return check.Invalid("the writer is nil")
	}
	if err := r.validateOverlays(); err != nil {
		return err
	}
	// The heading names the stock, so the figures do not.
	name := plain(cmp.Or(o.Labels.Stock, "Stock"))
	o.Labels.Stock = ""
	sections := r.sections(o.Labels)
	if len(sections) == 0 {
		return check.Invalid("there is no advice, history, index, length indicator or production model to show")
	}
	var shown fishref.Notes
	for _, s := range sections {
		if s.err != nil {
			return s.err
		}
		shown = shown.Merge(s.Notes)
	}
	summary, err := summaryOf(r)
	if err != nil {
		return err
	}

	content := dataLimitedContent{
		Title:         name + ": data-limited advice",
		Options:       o,
		Summary:       summary,
		HasTwoAdvices: r.Advice != nil && r.Production != nil,
		Notes:         shown.Merge(r.Notes)[len(shown):],
		Sections:      sections,
	}
	if r.Advice == nil && r.Production == nil {
		content.Title = name + ": data-limited indicators"
	}
	return writeHTML(w, dataLimitedHTML, content)
}

// sections returns one for each part that is given.
func (r DataLimited) sections(l Labels) (all []pageSection) {
	if r.Advice != nil {
		table := ComponentsTable(*r.Advice)
		heading := table.Title
		table.Title = ""
		all = append(all, pageSection{Heading: heading, Tables: []Table{table}, Notes: r.Advice.Notes})
	}
	if r.hasHistory() {
		s := pageSection{Heading: "The data"}
		s.addFigure(DataLimitedHistory(r, l))
		all = append(all, s)
	}
	if r.ARIMA != nil {
		s := pageSection{Heading: "The index against its reference point", Notes: r.ARIMA.Notes}
		s.addFigure(ARIMA(*r.ARIMA, l))
		all = append(all, s)
	}
	if r.Lengths != nil {
		s := pageSection{Heading: "Lengths", Notes: r.Lengths.Notes}
		s.addTable(LengthTrafficLightTable(*r.Lengths))
		s.addFigure(LengthTrafficLight(*r.Lengths, l))
		s.addFigure(LengthIndicators(*r.Lengths, l))
		all = append(all, s)
	}
	if r.Production != nil || len(r.ProductionStatus) > 0 {
		all = append(all, r.productionSection(l))
	}
	return all
}

func (r DataLimited) productionSection(l Labels) pageSection {
	s := pageSection{Heading: "The production model"}
	if len(r.ProductionStatus) > 0 {
		s.addFigure(ProductionStatus(r.ProductionStatus, l))
	}
	if a := r.Production; a != nil {
		s.Tables = []Table{ProductionAdviceTable(*a), ProductionAssumptionsTable(*a)}
		s.Notes = a.Notes
		s.addFigure(ProductionAdvice(*a, l))
	}
	return s
}
