package main

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/report"
)

// results are all that the program has to show.
type results struct {
	report.DataLimited
	landings float64
	// zone is that of the leaf.
	zone refpoints.Zone
}

func resultsOf(rule dls.Rule, advice dls.Advice, d data) (results, error) {
	landings, err := advice.Landings(d.DiscardRate)
	if err != nil {
		return results{}, err
	}
	r := results{
		DataLimited: report.DataLimited{History: d.History, Advice: &advice, DiscardRate: d.DiscardRate},
		landings:    landings,
	}
	r.Lc = d.Lengths.Lc
	r.LengthMarks = mark("Lref", d.Lengths.Lref)

	// A frozen rule shows the reference values that it took from the data. One that
	// cannot be frozen, as when its harvest rate is zero, shows those that it was given.
	if freezer, ok := rule.(dls.Freezer); ok {
		frozen, err := freezer.Freeze(d.History)
		if err == nil {
			rule = frozen
		}
	}
	err = r.addPointsOf(rule)
	return r, err
}

// addPointsOf keeps what a frozen rule sets the data against.
func (r *results) addPointsOf(rule dls.Rule) (err error) {
	switch rule := rule.(type) {
	case dls.RFB:
		r.IndexMarks = mark("Trigger", rule.Trigger)
	case dls.RB:
		r.IndexMarks = mark("Trigger", rule.Trigger)
	case dls.CHR:
		r.IndexMarks = mark("Trigger", rule.Trigger)
	case dls.FproxyRule:
		r.IndexMarks = mark("Trigger", rule.Trigger)
	case dls.OneOverTwo:
		r.IndexMarks = mark("Trigger", rule.Trigger)
	case dls.LengthRule:
		r.LengthMarks = append(mark("Limit", rule.Limit), mark("Target", rule.Target)...)
	case dls.Ismooth:
		r.Smoothed, err = rule.Smooth(r.History.Index)
	case dls.LeafRule:
		r.IndexMarks = append(mark("Limit", rule.Limit), mark("Trigger", rule.Trigger)...)
		r.zone, err = zoneOf(rule, r.History)
	}
	return err
}

// mark returns none for a value of zero, which stands for none.
func mark(name string, value float64) []report.Mark {
	if value == 0 {
		return nil
	}
	return []report.Mark{{Name: name, Value: fishref.Defined(value)}}
}

func zoneOf(rule dls.LeafRule, h dls.History) (refpoints.Zone, error) {
	leaf, err := rule.Leaf(h)
	if err != nil {
		return "", err
	}
	_, zone, err := leaf.At(h.Index.Values[h.Index.Len()-1])
	return zone, err
}
