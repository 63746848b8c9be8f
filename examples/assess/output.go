package main

import (
	"fmt"

	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock/xsa"
)

func (r *results) show(app *cli.App) error {
	assessed := r.bootstrap.Reference.Stock
	tables := []report.Table{lastYearTable(r.bootstrap)}
	if r.bias != nil {
		tables = append(tables, report.LargeBiasTable(*r.bias, app.Labels))
	}
	if len(r.tests) > 0 {
		tables = append(tables, report.CrossTestsTable(r.tests, app.Labels))
	}
	return app.Show(cli.Output{
		JSON: cli.Object{
			"bootstrap":  r.bootstrap,
			"large_bias": r.bias,
			"tests":      r.tests,
		},
		Tables: tables,
		Stock:  &assessed,
		Figures: func(f *cli.Figures) {
			f.Add(report.XSABootstrap(r.bootstrap, app.Labels))
			// The retrospective figure needs both SSB and F.
			if r.bias != nil && len(r.bias.SSB.Peels) > 0 && len(r.bias.F.Peels) > 0 {
				f.Add(report.Retrospective(assessed, r.retro.Peels, app.Labels))
			}
			if r.bias != nil {
				f.Add(report.LargeBias(*r.bias, app.Labels))
			}
			if len(r.tests) > 0 {
				f.AddAll(report.CrossTests(r.tests, app.Labels))
			}
		},
	})
}

func lastYearTable(r xsa.BootstrapResult) report.Table {
	s := r.Reference.Stock
	t := report.Table{
		Name:   "bootstrap",
		Title:  s.Name + ": XSA's last estimates, and their bootstrap",
		Header: []string{"Quantity", "Estimate", "5%", "Median", "95%"},
	}
	addRow := func(quantity string, years []xsa.BootstrapYear) {
		if len(years) == 0 {
			return
		}
		last := years[len(years)-1]
		d := last.Replicates
		name := fmt.Sprintf("%s in %d", quantity, last.Year)
		t.Rows = append(t.Rows, report.Row(name, last.Estimate, d.P05, d.Median, d.P95))
	}
	addRow("SSB", r.SSB)
	addRow("F", r.F)
	addRow("Recruits", r.Recruits)
	return t
}
