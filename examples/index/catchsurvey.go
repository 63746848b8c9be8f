package main

import (
	"errors"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/report"
)

type catchSurveyFlags struct {
	index.CatchSurveyOptions
	postRecruitsColumn string
}

var onlyForCatchSurvey = []string{"catch-timing", "recruit-catchability", "recruit-weight", "post-recruits-column"}

// The headers by which the columns are known, as [names.Key] spells them.
var (
	catchKeys       = []string{"catch", "catches", "catchnumbers", "totalcatch", "removals", "landings"}
	recruitKeys     = []string{"recruitindex", "recruitsindex", "recruits", "recruit", "recr", "rec"}
	postRecruitKeys = []string{"postrecruitindex", "postrecruitsindex", "postrecruits", "postrecruit", "post"}
)

func (p *program) addCatchSurveyFlags() {
	f := &p.catchSurvey
	p.ValueVar(&f.CatchTiming, "catch-timing",
		"catch-survey: the `fraction` of the year from the survey to the catch (default 0.5)")
	p.Float64Var(&f.RecruitCatchability, "recruit-catchability", 0,
		"catch-survey: that of recruits over that of post-recruits (default 1)")
	p.Float64Var(&f.RecruitWeight, "recruit-weight", 0, "catch-survey: multiplies the recruits' residuals (default 1)")
	p.StringVar(&f.postRecruitsColumn, "post-recruits-column", "", "catch-survey: the `header` of the post-recruit index")
}

// analyseCatchSurvey estimates abundance and F from a catch and the indices of two stages.
func (p *program) analyseCatchSurvey(t *table) error {
	const why = "the table is of a catch and two stages"
	p.OnlyDataFlags(why, append(tableFlags, "m", "catch-column", "recruits-column")...)
	p.Unused(why, "add")
	p.NoSimulation()
	data, err := p.readCatchSurvey(t)
	if err != nil {
		return err
	}
	o := p.catchSurvey.CatchSurveyOptions
	m, isGiven := p.Reading.M.Get()
	if !isGiven {
		return errors.New("catch-survey analysis needs natural mortality; set -m")
	}
	o.M = m
	r, err := index.FitCatchSurvey(data, o)
	if err != nil {
		return err
	}
	p.Note(r.Notes)

	points := cli.NewPoints()
	points.Add("q", "Catchability", fishref.Defined(r.Q))
	points.AddToTable("Its CV", r.QCV)
	points.Add("ssq", "Sum of squares", fishref.Defined(r.SSQ))
	points.AddToTable("Sigma", fishref.Defined(r.Sigma))
	points.JSON["years"] = r.Years
	points.JSON["details"] = r
	return p.Show(cli.Output{
		JSON: points.JSON,
		Tables: []report.Table{
			report.MarksTable("catch-survey", p.Labels.Stock+": catch-survey analysis", points.Marks),
			abundanceTable(r),
		},
		Figures: func(f *cli.Figures) { f.Add(report.CatchSurvey(r, p.Labels)) },
	})
}

func (p *program) readCatchSurvey(t *table) (d index.CatchSurveyData, err error) {
	if err := p.chooseRows(t); err != nil {
		return d, err
	}
	d.Catch, err = t.series(wanted{what: "catch", header: p.Reading.Columns.Catch, keys: catchKeys})
	if err != nil {
		return d, err
	}
	if header := t.Header.Cell(t.read[len(t.read)-1]); names.Tonnes(header) != 0 {
		p.Assume("%q is taken as numbers; if it is a weight, growth is ignored and the estimates are biased", header)
	}
	d.RecruitIndex, err = t.series(wanted{what: "recruits", header: p.Reading.Columns.Recruits, keys: recruitKeys})
	if err != nil {
		return d, err
	}
	d.PostRecruitIndex, err = t.series(wanted{
		what:   "post-recruits",
		header: p.catchSurvey.postRecruitsColumn,
		keys:   postRecruitKeys,
	})
	if err != nil {
		return d, err
	}
	stages := t.read[len(t.read)-2:]
	if err := t.requireOneUnit(stages[0], stages[1]); err != nil {
		return d, err
	}
	p.Note(t.notes())
	return d, nil
}

func abundanceTable(r index.CatchSurvey) report.Table {
	t := report.Table{
		Name:   "abundance",
		Title:  "By year, in the units of the catch",
		Header: []string{"Year", "Recruits", "Post-recruits", "Abundance", "Its CV", "F"},
	}
	for _, y := range r.Years {
		t.Rows = append(t.Rows, []report.Cell{
			report.Word(strconv.Itoa(y.Year)),
			report.Optional(y.Recruits),
			report.Optional(y.PostRecruits),
			report.Optional(y.Abundance),
			report.Optional(y.AbundanceCV),
			report.Optional(y.F),
		})
	}
	return t
}
