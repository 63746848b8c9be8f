package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

var onlyForARIMA = []string{"quantile", "reference-years", "theta", "exact"}

func (p *program) addARIMAFlags() {
	o := &p.arima
	p.ValueVar(&o.Quantile, "quantile", "index: the `quantile` that is the reference point (default 0.25)")
	p.RangeVar(&o.ReferenceYears, "reference-years", "index: the `years` of that quantile (default: all)")
	p.ValueVar(&o.Theta, "theta", "index: smooth with this `value`, from 0 to 1 (default: the most likely)")
	p.BoolVar(&o.Exact, "exact", false, "index: use the exact smoother, and not the customary formula")
}

// smooth finds an index's reference point, and how each year stands against it.
func (p *program) smooth(ctx context.Context, t *table) error {
	series, err := p.readIndex(t)
	if err != nil {
		return err
	}
	o := p.arima
	o.Add = p.add
	o.Replicates = p.Replicates
	o.Seed = p.Seed
	o.Workers = p.Workers
	r, err := index.FitARIMA(ctx, series, o)
	if err != nil {
		return err
	}
	p.Note(r.Notes)

	lastYear := series.Span().Last
	chance := fishref.Undefined("the index is zero; set -add to use it")
	if last := r.Years[len(r.Years)-1]; last.Year == lastYear {
		chance = fishref.Defined(last.ChanceBelow)
	}
	points := cli.NewPoints()
	points.Add("theta", "Theta", fishref.Defined(r.Theta))
	points.AddToTable("Its standard error", r.ThetaSE)
	points.Add("reference_point", "Reference point, the "+format.Percent(r.Settings.Quantile.Or(0))+" quantile",
		fishref.Defined(r.ReferencePoint))
	points.Add("log_reference_point", "Its log", fishref.Defined(r.LogReferencePoint))
	points.Add("chance_below", fmt.Sprint("Chance of being below it in ", lastYear), chance)
	points.JSON["details"] = r

	return p.Show(cli.Output{
		JSON: points.JSON,
		Tables: []report.Table{
			report.MarksTable("reference-point", p.Labels.Stock+": ARIMA reference point", points.Marks),
			smoothedTable(r),
		},
		Figures: func(f *cli.Figures) { f.Add(report.ARIMA(r, p.Labels)) },
	})
}

// readIndex leaves the reading to package stock, unless only the table has the content.
func (p *program) readIndex(t *table) (fishref.Series, error) {
	if t != nil && t.isOnlyCopy {
		p.OnlyDataFlags("the table is of a yearly index", append(tableFlags, "index-column")...)
		if err := p.chooseRows(t); err != nil {
			return fishref.Series{}, err
		}
		series, err := t.series(wanted{what: "index", header: p.Reading.Columns.Index, keys: indexKeys})
		p.Note(t.notes())
		return series, err
	}
	if t != nil {
		if err := p.reviewIndex(*t); err != nil {
			return fishref.Series{}, err
		}
	}
	_, series, err := cli.Take(p.App, lobster, func(s stock.Stock) (fishref.Series, fishref.Notes, error) {
		series, notes, err := indexOf(s)
		return series, notes.Merge(cli.UnusedColumns(s, series)), err
	})
	return series, err
}

// reviewIndex looks in a copy of the table for what package stock passes over in silence:
// a change of unit, and codes for a missing value. Other faults are left for it to report.
func (p *program) reviewIndex(t table) error {
	column := p.indexColumn(&t)
	if column < 0 {
		return nil
	}
	p.ignoreFlagsOfAges()
	t.Rows = slices.Clone(t.Rows)
	if _, err := t.ChooseAssessment(p.Reading.Assessment); err != nil {
		return nil //nolint:nilerr // package stock reports it, and lists the choices
	}
	t.Notes = nil
	t.Rows = slices.DeleteFunc(t.Rows, func(row textfile.Row) bool {
		year, isYear := sheet.Year(row.Cell(t.year))
		return !isYear || (p.Reading.LastYear != 0 && year > p.Reading.LastYear)
	})
	if _, err := t.amounts(column); err == nil {
		p.Note(t.Notes)
	}
	return t.refuseChangeOfUnit(column)
}

// indexColumn returns the column of a yearly table that is plainly its index, or -1.
func (p *program) indexColumn(t *table) int {
	const yearAndOne = 2
	switch named := p.Reading.Columns.Index; {
	case t.year < 0:
		return -1
	case named != "":
		return t.Column(names.Key(named))
	case len(t.Keys) == yearAndOne:
		return 1 - t.year
	}
	return t.Column(indexKeys...)
}

// ignoreFlagsOfAges notes the flags about data at age, and keeps the reader from noting them again.
func (p *program) ignoreFlagsOfAges() {
	p.Unused("the table is of a yearly index",
		"m", "f-before-spawning", "m-before-spawning", "plus-age", "no-plus-group", "weight-scale")
	r := &p.Reading
	r.M = fishref.Value{}
	r.FBeforeSpawning = fishref.Value{}
	r.MBeforeSpawning = fishref.Value{}
	r.PlusAge = 0
	r.NoPlusGroup = false
	r.WeightScale = 0
}

var indexKeys = []string{"index", "surveyindex", "biomassindex", "abundanceindex", "cpue", "survey"}

// indexOf returns the series that is known as the index, or else the only one.
func indexOf(s stock.Stock) (fishref.Series, fishref.Notes, error) {
	if s.Summary.Index.Len() > 0 {
		return s.Summary.Index, nil, nil
	}
	if len(s.Columns) == 1 {
		only := s.Columns[0]
		return only.Series, fishref.Notes{}.With(fishref.NoteAssumed, "%q is taken as the index", only.Name), nil
	}
	var headers []string
	for _, c := range s.Columns {
		headers = append(headers, c.Name)
	}
	return fishref.Series{}, nil, fmt.Errorf("no column is known as the index; set -index-column to one of %q", headers)
}

// lobster is the published catch per unit of effort.
func lobster() (cli.Sample, error) {
	s := sample.Lobster()
	cpue, err := cli.Column(s, "cpue")
	s.Summary = stock.Summary{Index: cpue.Series}
	s.Columns = []stock.Column{cpue}
	return cli.Sample{Stock: s}, err
}

func smoothedTable(r index.ARIMA) report.Table {
	t := report.Table{
		Name:   "smoothed",
		Title:  "By year",
		Header: []string{"Year", "Index", "Smoothed", "5%", "95%", "Chance below"},
	}
	for i, y := range r.Years {
		observed, _ := r.Index.At(y.Year)
		t.Rows = append(t.Rows, append(
			report.Row(strconv.Itoa(y.Year), observed, r.Smoothed.Values[i], y.Resampled.P05, y.Resampled.P95),
			report.Cell{Text: format.Fixed(y.ChanceBelow, 2), Value: fishref.Defined(y.ChanceBelow)},
		))
	}
	return t
}
