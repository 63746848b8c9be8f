package main

import (
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
)

// results has nil for a method that the flags do not allow.
type results struct {
	stock      string
	indicators length.IndicatorResult
	lbspr      *length.LBSPRResult
	z          *length.ZResult
}

func (r results) show(app *cli.App) error {
	lights, err := report.LengthTrafficLightTable(r.indicators)
	if err != nil {
		return err
	}
	tables := []report.Table{report.LengthIndicatorTable(r.indicators), lights}
	if r.lbspr != nil {
		tables = append(tables, report.LBSPRTable(*r.lbspr))
	}
	if r.z != nil {
		tables = append(tables, report.MeanLengthZTable(*r.z))
	}
	if r.stock != "" {
		tables[0].Title = r.stock + ": " + tables[0].Title
	}

	last := r.indicators.Years[len(r.indicators.Years)-1]
	return app.Show(cli.Output{
		JSON: cli.Object{
			"stock":      r.stock,
			"year":       last.Year,
			"lc":         last.Lc,
			"l25":        last.L25,
			"lmax5":      last.Lmax5,
			"lmean":      last.Lmean,
			"pmega":      last.Pmega.Value,
			"indicators": r.indicators,
			"lbspr":      r.lbspr,
			"z":          r.z,
		},
		Tables:  tables,
		Figures: func(f *cli.Figures) { r.draw(f, app.Labels) },
	})
}

func (r results) draw(f *cli.Figures, l report.Labels) {
	f.Add(report.LengthIndicators(r.indicators, l))
	f.Add(report.LengthTrafficLight(r.indicators, l))
	if r.lbspr != nil {
		f.Add(report.LBSPR(*r.lbspr, l))
		f.Add(report.LBSPRFit(*r.lbspr, l))
	}
	if r.z != nil {
		f.Add(report.MeanLengthZ(*r.z, l))
	}
}
