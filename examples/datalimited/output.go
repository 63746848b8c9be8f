package main

import (
	"io"

	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
)

func (r results) show(app *cli.App) error {
	tables, err := r.tables(app.Labels.Stock)
	if err != nil {
		return err
	}
	return app.Show(cli.Output{
		JSON:    r.object(),
		Tables:  tables,
		Figures: func(f *cli.Figures) { r.draw(f, app.Labels) },
		Page: func(w io.Writer) error {
			r.Notes = app.Notes()
			o := report.DataLimitedPageOptions{Labels: app.Labels, Command: app.Command()}
			return report.WriteDataLimitedPage(w, r.DataLimited, o)
		},
	})
}

func (r results) object() cli.Object {
	object := cli.Object{
		"rule":       r.Advice.Rule,
		"advice":     r.Advice.Catch,
		"landings":   r.landings,
		"uncapped":   r.Advice.Uncapped,
		"components": r.Advice.Components,
	}
	for _, p := range r.points() {
		object[p.key] = p.Value
	}
	if r.zone != "" {
		object["zone"] = r.zone
	}
	if r.Smoothed.Len() > 0 {
		object["smoothed"] = r.Smoothed
	}
	if r.Lengths != nil {
		object["indicators"] = r.Lengths
	}
	if r.Production != nil {
		object["production"] = r.Production
	}
	return object
}

func (r results) tables(name string) ([]report.Table, error) {
	advice := report.ComponentsTable(*r.Advice)
	advice.Title = name + ": catch advice by the " + r.Advice.Rule + " rule"
	if r.DiscardRate > 0 {
		row := append(report.Row("Landings", r.landings), report.Word("the advice less discards"))
		advice.Rows = append(advice.Rows, row)
	}
	tables := []report.Table{advice}
	if points := r.points(); len(points) > 0 {
		tables = append(tables, pointsTable(points))
	}
	if r.Lengths != nil {
		lights, err := report.LengthTrafficLightTable(*r.Lengths)
		if err != nil {
			return nil, err
		}
		tables = append(tables, lights)
	}
	if r.Production != nil {
		scenarios := report.ProductionAdviceTable(*r.Production)
		scenarios.Title += ", by the production model"
		tables = append(tables, scenarios)
	}
	return tables, nil
}

func (r results) draw(f *cli.Figures, labels report.Labels) {
	f.Add(report.DataLimitedHistory(r.DataLimited, labels))
	if r.History.Index.Len() > 0 {
		r.drawIndex(f, labels)
	}
	if r.Lengths != nil {
		f.Add(report.LengthTrafficLight(*r.Lengths, labels))
	}
	if r.Production != nil {
		f.Add(report.ProductionAdvice(*r.Production, labels))
	}
}

// drawIndex draws the index with the rule's smoother, or else with a spline.
func (r results) drawIndex(f *cli.Figures, labels report.Labels) {
	lines := []stock.Column{{Name: "Index", Series: r.History.Index}}
	spline, err := dls.SmoothingSpline(r.History.Index, dls.SplineOptions{})
	switch {
	case r.Smoothed.Len() > 0:
		lines = append(lines, stock.Column{Name: "Smoothed by the rule", Series: r.Smoothed})
	case err == nil:
		lines = append(lines, stock.Column{Name: "Smoothing spline", Series: spline})
	}
	f.Add(report.Series("the index", "Index (its own units)", lines, labels))
	f.Rename("index", "")
}
