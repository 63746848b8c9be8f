package main

import (
	"errors"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/stock"
)

// lengthData is what the rule and the indicators take from a stock's lengths.
type lengthData struct {
	// Classes is the one reading of the frequencies, which both use.
	Classes length.Data
	Mean    fishref.Series
	// Lc is undefined, and Lref zero, if the rule has no use for it.
	Lc   fishref.Value
	Lref float64
}

// classFlags say how length frequencies are read.
var classFlags = []string{"label", "class-width", "edges", "bin-width"}

func (o settings) ruleUsesLengths() bool { return slices.Contains(flagsOf[o.rule], "lref") }

func (o settings) lengthsOf(s stock.Stock) (l lengthData, notes fishref.Notes, err error) {
	hasFrequencies := len(s.Lengths) > 0
	if hasFrequencies && (o.ruleUsesLengths() || o.indicators) {
		l.Classes, err = length.Classify(s.Lengths, o.classes)
		if err != nil {
			return l, nil, err
		}
	}
	switch {
	case o.ruleUsesLengths() && hasFrequencies:
		notes, err = o.fromClasses(&l, s.Lengths[len(s.Lengths)-1].Year)
	case o.ruleUsesLengths():
		err = o.fromColumn(&l, s)
	case hasFrequencies && !o.indicators:
		notes = notes.With(fishref.NoteLeftOut,
			"the length frequencies are not used, as the %s rule has no place for them", o.rule)
	}
	return l, l.Classes.Notes.Merge(notes), err
}

// fromColumn takes mean lengths that the user has worked out.
func (o settings) fromColumn(l *lengthData, s stock.Stock) error {
	mean, err := cli.Column(s, "mean length")
	if err != nil {
		return err
	}
	if mean.Series.Len() == 0 {
		return errors.New("this rule needs a file of length frequencies, or a column called mean_length")
	}
	l.Mean = mean.Series
	if o.lrefIsFromLinf() {
		l.Lc = o.lc
	}
	l.Lref, err = o.referenceLength(l.Lc)
	return err
}

// fromClasses works out Lc, mean length and Lref from frequencies that end in lastYear.
func (o settings) fromClasses(l *lengthData, lastYear int) (fishref.Notes, error) {
	lc, notes, err := o.firstCapture(l.Classes, lastYear)
	if err != nil {
		return nil, err
	}
	l.Lc = fishref.Defined(lc)
	l.Mean, err = length.MeanLength(l.Classes, lc)
	if err != nil {
		return notes, err
	}
	l.Lref, err = o.referenceLength(l.Lc)
	if err != nil || !o.lrefIsFromLinf() {
		return notes, err
	}
	doubts, err := checkLinf(l.Classes, o.linf)
	return notes.Merge(doubts), err
}

// firstCapture returns the given Lc, or else that of five years pooled. The length rule's
// target holds for one Lc only, so its five years are the last of the reference years.
func (o settings) firstCapture(d length.Data, lastYear int) (float64, fishref.Notes, error) {
	const pooledYears = 5
	if lc, isGiven := o.lc.Get(); isGiven {
		return lc, nil, nil
	}
	samples := d.Samples
	if o.rule == "length" && !o.referenceYears.IsZero() {
		isOutside := func(s length.Sample) bool { return !o.referenceYears.Contains(s.Year) }
		samples = slices.DeleteFunc(slices.Clone(samples), isOutside)
		if len(samples) == 0 {
			return 0, nil, errors.New("no fish were measured in -reference-years, so they give no Lc")
		}
	} else if o.rule == "length" && (o.lref != 0 || o.limit != 0) {
		return 0, nil, errors.New("-lref and -limit are means of the fish from Lc upward, so they hold for one Lc " +
			"only; set -lc to that which they were set with, or -reference-years to the years that gave it")
	}
	if o.rule == "length" {
		lastYear = samples[len(samples)-1].Year
	}
	years := fishref.Range{First: max(samples[0].Year, lastYear-pooledYears+1), Last: lastYear}
	lc, err := length.Lc(d, years)
	if err != nil {
		return 0, nil, err
	}

	var advice string
	switch {
	case o.rule == "length":
		advice = "keep it for later advice with -lc, as the target holds for this Lc only"
	case o.lref != 0:
		advice = "-lref holds for one Lc only, so set -lc if it was worked out from another"
	default:
		advice = "set -lc to give another"
	}
	var notes fishref.Notes
	const manyClasses = 150 // beyond which a usual sample has few fish in each
	if len(d.Classes) > manyClasses {
		notes = notes.With(fishref.NoteUninformative,
			"among %d length classes the mode behind Lc may be noise; compare with a wider -bin-width", len(d.Classes))
	}
	return lc, notes.With(fishref.NoteAssumed, "Lc is %.6g, from the lengths of %v; %s", lc, years, advice), nil
}

// lrefIsFromLinf is false for the length rule, which has a default of its own.
func (o settings) lrefIsFromLinf() bool { return o.lref == 0 && o.rule != "length" }

func (o settings) referenceLength(lc fishref.Value) (float64, error) {
	if !o.lrefIsFromLinf() {
		return o.lref, nil
	}
	if !lc.IsDefined() || o.linf == 0 {
		return 0, errors.New("this rule needs -lref, or -linf and a length at first capture")
	}
	return dls.Lref(lc.Or(0), o.linf)
}

// checkLinf refuses an Linf that the last year's fish cannot fit. An earlier year gets
// only a note, as one thin sample of long ago does not make the advice wrong.
func checkLinf(d length.Data, linf float64) (fishref.Notes, error) {
	latest := length.Data{Classes: d.Classes, Samples: d.Samples[len(d.Samples)-1:]}
	ofLatest, err := length.CheckLinf(latest, linf)
	if err != nil {
		return nil, err
	}
	ofAll, err := length.CheckLinf(d, linf)
	if err != nil {
		return ofLatest.With(fishref.NoteInconsistent, "an earlier year does not fit Linf: %v", err), nil
	}
	return ofAll, nil
}
