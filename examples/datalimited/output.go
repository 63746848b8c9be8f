package main

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
)

// results are all that the program has to show.
type results struct {
	history  dls.History
	advice   dls.Advice
	landings float64
	// discards says that the landings differ from the catch.
	discards bool
	// zone is that of the leaf, and smoothed is the index as Ismooth sees it.
	zone     hcr.Zone
	smoothed fishref.Series
}

func resultsOf(rule dls.Rule, advice dls.Advice, d data) (results, error) {
	landings, err := advice.Landings(d.DiscardRate)
	if err != nil {
		return results{}, err
	}
	r := results{history: d.History, advice: advice, landings: landings, discards: d.DiscardRate > 0}
	switch rule := rule.(type) {
	case dls.Ismooth:
		r.smoothed, err = rule.Smooth(d.History.Index)
	case dls.LeafRule:
		r.zone, err = zoneOf(rule, d.History)
	}
	return r, err
}

func zoneOf(rule dls.LeafRule, h dls.History) (hcr.Zone, error) {
	leaf, err := rule.Leaf(h)
	if err != nil {
		return "", err
	}
	_, zone, err := leaf.At(h.Index.Values[h.Index.Len()-1])
	return zone, err
}

func (r results) show(app *cli.App) error {
	table := report.ComponentsTable(r.advice)
	table.Title = app.Labels.Stock + ": catch advice by the " + r.advice.Rule + " rule"
	if r.discards {
		row := append(report.Row("Landings", r.landings), report.Word("the advice less discards"))
		table.Rows = append(table.Rows, row)
	}
	out := cli.Output{
		JSON: cli.Object{
			"rule":       r.advice.Rule,
			"advice":     r.advice.Catch,
			"landings":   r.landings,
			"uncapped":   r.advice.Uncapped,
			"components": r.advice.Components,
		},
		Tables:  []report.Table{table},
		Figures: func(f *cli.Figures) { r.drawIndex(f, app.Labels) },
	}
	if r.zone != "" {
		out.JSON["zone"] = r.zone
	}
	if r.smoothed.Len() > 0 {
		out.JSON["smoothed"] = r.smoothed
	}
	return app.Show(out)
}

// drawIndex draws the index, if there is one, with the rule's smoother or else a spline.
func (r results) drawIndex(f *cli.Figures, labels report.Labels) {
	index := r.history.Index
	if index.Len() == 0 {
		return
	}
	lines := []stock.Column{{Name: "Index", Series: index}}
	spline, err := dls.SmoothingSpline(index, dls.SplineOptions{})
	switch {
	case r.smoothed.Len() > 0:
		lines = append(lines, stock.Column{Name: "Smoothed by the rule", Series: r.smoothed})
	case err == nil:
		lines = append(lines, stock.Column{Name: "Smoothing spline", Series: spline})
	}
	f.Add(report.Series("the index", "Index (its own units)", lines, labels))
	f.Rename("index", "")
}
