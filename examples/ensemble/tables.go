package main

import (
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
)

func intervals(name string, r risk.EnsembleResult) report.Table {
	t := report.Table{
		Name:   "ensemble",
		Title:  fmt.Sprintf("%s: points and status of an ensemble of %d", name, len(r.Members)),
		Header: []string{"Quantity", "5%", "Median", "95%", "Members without"},
	}
	add := func(quantity string, u risk.Uncertain) {
		if d := u.Distribution; d != nil {
			t.Rows = append(t.Rows, report.Row(quantity, d.P05, d.Median, d.P95, float64(u.Undefined)))
		}
	}
	fSPR := fmt.Sprintf("F%g%%", r.Settings.PercentSPR)
	add("Fmsy", r.Fmsy)
	add("MSY", r.MSY)
	add("Bmsy", r.Bmsy)
	add("B0", r.B0)
	add("Fcrash", r.Fcrash)
	add("F0.1", r.F01)
	add("Fmax", r.Fmax)
	add(fSPR, r.FSPR)
	add("SSB at "+fSPR, r.BSPR)

	fRef := "Fmsy"
	bRef := "Bmsy"
	switch r.Settings.Basis {
	case risk.AgainstSPR:
		fRef = fSPR
		bRef = "SSB at " + fSPR
	case risk.AgainstGiven:
		add("The files' Fmsy", r.FRef)
		add("The files' Bmsy", r.BRef)
	case risk.AgainstMSY:
	}
	year := r.Status.Year
	add(fmt.Sprint("SSB in ", year), r.Status.SSB)
	add(fmt.Sprint("F in ", year), r.Status.F)
	add("SSB / "+bRef, r.Status.SSBRatio)
	add("F / "+fRef, r.Status.FRatio)
	return t
}

func quadrants(y risk.EnsembleYear) report.Table {
	return report.Table{
		Name:   "quadrants",
		Title:  fmt.Sprint("Status in ", y.Year),
		Header: []string{"Quadrant", "Chance"},
		Rows: [][]report.Cell{
			report.Row("Green: neither", y.Kobe.Green),
			report.Row("Yellow: overfished only", y.Kobe.Yellow),
			report.Row("Orange: overfishing only", y.Kobe.Orange),
			report.Row("Red: both", y.Kobe.Red),
			report.Row("Unknown", y.Kobe.Unknown),
		},
	}
}

func byMember(r risk.EnsembleResult) report.Table {
	t := report.Table{
		Name:   "members",
		Title:  "By member",
		Header: []string{"Member", "Weight", "Reference F", "Reference SSB", "MSY", "F ratio", "SSB ratio"},
	}
	for _, m := range r.Members {
		row := report.Row(m.Name, m.Weight)
		for _, v := range []fishref.Value{m.FRef, m.BRef, m.MSY, m.FRatio, m.SSBRatio} {
			row = append(row, report.Optional(v))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
