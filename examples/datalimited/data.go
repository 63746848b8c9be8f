package main

import (
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/stock"
)

// data is what the advice takes from a stock.
type data struct {
	History     dls.History
	Lengths     lengthData
	DiscardRate float64
}

func (o settings) dataOf(s stock.Stock) (data, fishref.Notes, error) {
	series, notes, err := o.seriesOf(s)
	if err != nil {
		return data{}, notes, err
	}
	d := data{History: dls.History{Catch: series.Catch, Index: series.Index, LastAdvice: o.advice}}
	if o.rule == "length" || o.rule == "one-over-two" {
		d.History.ReferenceYears = o.referenceYears
	}

	used := append(cli.CatchParts(s), s.Summary.Landings, s.Summary.Discards)

	if !o.advice.IsDefined() {
		past, err := adviceColumn(s)
		if err != nil {
			return data{}, notes, err
		}
		if past.Len() > 0 {
			d.History.LastAdvice = fishref.Defined(past.Values[past.Len()-1])
			notes = notes.With(fishref.NoteAssumed,
				"the last advice is that for %d in the column of advice", past.Span().Last)
			used = append(used, past)
		}
	}

	d.DiscardRate = o.discardRate.Or(recentDiscardRate(s.Summary, series.Catch))
	if d.DiscardRate > 0 && !o.discardRate.IsDefined() {
		notes = notes.With(fishref.NoteAssumed,
			"the discard rate is that of the last three years; set -discard-rate to give another")
	}

	lengths, lengthNotes, err := o.lengthsOf(s)
	d.Lengths = lengths
	d.History.MeanLength = lengths.Mean
	used = append(used, lengths.Mean)
	// If no lengths were found, the note on unused columns may show where they are.
	return d, notes.Merge(lengthNotes).Merge(cli.UnusedColumns(s, used...)), err
}

// seriesOf requires a catch and an index, unless the rule is that on length alone.
func (o settings) seriesOf(s stock.Stock) (cli.CatchAndIndex, fishref.Notes, error) {
	if o.rule != "length" {
		return cli.SeriesOf(s, o.discardRate)
	}
	series, notes, err := cli.AnySeriesOf(s, o.discardRate)
	if err != nil {
		return series, notes, err
	}
	if series.Catch.Len() == 0 && o.referenceCatch == 0 {
		return series, notes, cli.NoCatch(s)
	}
	if series.Index.Len() > 0 {
		notes = notes.With(fishref.NoteLeftOut, "the length rule has no place for the index")
	}
	return series, notes, nil
}

// adviceColumn returns no values if there is no such column.
func adviceColumn(s stock.Stock) (fishref.Series, error) {
	column, err := cli.Column(s, "advice")
	if err != nil {
		return fishref.Series{}, err
	}
	if catch := cli.OtherUnit(s, column); catch != "" {
		return fishref.Series{}, fmt.Errorf("%q and %q are in different units; set -advice", column.Name, catch)
	}
	return column.Series, nil
}

// recentDiscardRate returns the share of the last three years' catch that was not
// landed, in those of them that say.
func recentDiscardRate(h stock.Summary, catch fishref.Series) float64 {
	const years = 3
	var discarded, caught float64
	for i := max(0, catch.Len()-years); i < catch.Len(); i++ {
		discards, known := h.Discards.At(catch.Years[i])
		landings, hasLandings := h.Landings.At(catch.Years[i])
		if hasLandings && h.Catch.Len() > 0 {
			discards = max(0, catch.Values[i]-landings)
			known = true
		}
		if known && discards < catch.Values[i] {
			discarded += discards
			caught += catch.Values[i]
		}
	}
	return fishref.Defined(discarded / caught).Or(0)
}
