package report

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/internal/base/check"
)

// DataLimited is what is known of a stock that has no age-based assessment. Any part
// may be left out.
type DataLimited struct {
	// History has the catch, the index, mean length and the last advice.
	History dls.History
	// Smoothed is drawn through the index. The marks are lines such as a trigger, and
	// a reference length.
	Smoothed                fishref.Series
	IndexMarks, LengthMarks []Mark
	// Lc is the length at first capture. The summary lists it with the marks.
	Lc fishref.Value

	// Advice is that of a catch rule. DiscardRate, if set, turns it into landings.
	Advice      *dls.Advice
	DiscardRate float64

	// ARIMA sets the index against a reference point.
	ARIMA   *index.ARIMA
	Lengths *length.IndicatorResult
	// Production is a production model's advice, and ProductionStatus the years of its posterior.
	Production       *production.Advice
	ProductionStatus []production.StatusYear

	// Notes are shown as well as those that the parts have themselves.
	Notes fishref.Notes
}

func (r DataLimited) hasHistory() bool {
	h := r.History
	return h.Catch.Len()+h.Index.Len()+h.MeanLength.Len() > 0
}

// validateOverlays refuses what would be drawn over a series that is not there.
func (r DataLimited) validateOverlays() error {
	if r.History.Index.Len() == 0 && r.Smoothed.Len()+len(r.IndexMarks) > 0 {
		return check.Invalid("there is a Smoothed index or IndexMarks, but the History has no index")
	}
	if r.History.MeanLength.Len() == 0 && len(r.LengthMarks) > 0 {
		return check.Invalid("there are LengthMarks, but the History has no mean length")
	}
	return nil
}

// DataLimitedHistory draws the catch against the advice, the index, and mean length:
// those of them that there are.
func DataLimitedHistory(r DataLimited, l Labels) (Figure, error) {
	b := newFigure("history", "the data behind the advice", l, twoColumns)
	if !r.hasHistory() {
		return b.abandon(check.Invalid("the History has no catch, index or mean length"))
	}
	h := r.History
	if err := cmp.Or(
		r.validateOverlays(),
		check.Series("the catch", h.Catch, check.NonNegative),
		check.Series("the index", h.Index, check.NonNegative),
		check.Series("mean length", h.MeanLength, check.Positive),
	); err != nil {
		return b.abandon(err)
	}
	// The panels share their years, so that they can be read against each other.
	years := slices.Concat(h.Catch.Years, h.Index.Years, h.MeanLength.Years)

	if h.Catch.Len() > 0 {
		p := b.yearsPanel(l.biomass("Catch"), years).fromZero()
		p.across(r.adviceMarks()...)
		p.observed(h.Catch)
	}
	if h.Index.Len() > 0 {
		p := b.yearsPanel(indexAxis, years).fromZero()
		p.across(r.IndexMarks...)
		if r.Smoothed.Len() > 0 {
			p.series("Smoothed", r.Smoothed, lineStyle(2)) // unlike the data of the other panels
			p.dots("Observed", floatsOf(h.Index.Years), h.Index.Values, black)
		} else {
			p.observed(h.Index)
		}
	}
	if h.MeanLength.Len() > 0 {
		p := b.yearsPanel("Mean length (its own units)", years)
		p.across(r.LengthMarks...)
		p.observed(h.MeanLength)
	}
	return b.done()
}

// observed draws a series as dots that are joined.
func (p *panel) observed(s fishref.Series) {
	p.series("", s, lineStyle(0))
	p.dots("", floatsOf(s.Years), s.Values, blue)
}

func (r DataLimited) adviceMarks() (marks []Mark) {
	if r.Advice != nil {
		marks = append(marks, markAt("Rule's advice", r.Advice.Catch))
	}
	if r.Production != nil {
		marks = append(marks, markAt("Model's advice", r.Production.Catch))
	}
	return marks
}
