package main

import (
	"errors"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
)

// A forecast is what the flags say of the catch scenarios.
type forecast struct {
	cli.Intermediate
	LastAdvice   fishref.Value `json:"last_advice,omitzero"`
	AdviceYear   int           `json:"advice_year,omitempty"`
	Years        fishref.Range `json:"years,omitzero"`
	RecruitYears fishref.Range `json:"recruit_years,omitzero"`
}

func forecastFlags(app *cli.App, f *forecast) {
	app.IntermediateFlags(&f.Intermediate)
	app.ValueVar(&f.LastAdvice, "last-advice", "the `catch` that was advised for the intermediate year")
	app.IntVar(&f.AdviceYear, "advice-year", 0, "the `year` of the catch scenarios (default: two after the last catch)")
	app.RangeVar(&f.Years, "forecast-years",
		"the `years` of the scenarios' biology and selectivity (default: the last three)")
	app.RangeVar(&f.RecruitYears, "forecast-recruit-years",
		"the `years` whose mean recruits the scenarios assume (default: the last ten)")
}

func (f forecast) options(app *cli.App) (ices.ScenarioOptions, error) {
	tac, assumed, err := f.Stated(app)
	if err != nil {
		return ices.ScenarioOptions{}, err
	}
	if f.LastAdvice.Or(0) < 0 {
		return ices.ScenarioOptions{}, errors.New("-last-advice must not be negative")
	}
	return ices.ScenarioOptions{
		Intermediate:     assumed,
		TAC:              tac,
		LastAdvice:       f.LastAdvice,
		AdviceYear:       f.AdviceYear,
		Years:            f.Years,
		RecruitmentYears: f.RecruitYears,
		Fill:             app.Data.Fill,
	}, nil
}

// addScenarios adds the catch scenarios to the output, and returns them for the page. If
// there can be none, a note says why, and the reference points still stand.
func addScenarios(
	app *cli.App, output *cli.Output, s stock.Stock, points ices.Result, o ices.ScenarioOptions,
) *ices.AdviceSheet {
	if e := points.Escapement; e != nil && e.Safe {
		o.Bescapement = e.Bescapement.Value.Or(0)
		o.Fcap = e.Fcap.Value.Or(0)
	}
	sheet, err := ices.CatchScenarios(s, points.Points, o)
	if err != nil {
		app.LeaveOut("there are no catch scenarios: %v", err)
		output.JSON["scenarios"] = nil
		output.JSON["advice_year"] = nil
		output.JSON["assumptions"] = nil
		return nil
	}

	app.Note(sheet.Notes)
	if o.Bescapement > 0 {
		app.Assume("ICES advises on a short-lived stock by the escapement rule, which is the second scenario")
	}
	if o.Bescapement > 0 && len(sheet.Settings.Intermediate) > 0 {
		app.Assume("the escapement rule was tested with no intermediate year; for none, set AdviceYear to %d",
			sheet.Start.Year)
	}
	output.JSON["scenarios"] = sheet.Scenarios
	output.JSON["advice_year"] = sheet.Year
	output.JSON["assumptions"] = sheet.Assumptions
	output.Tables = append(output.Tables, report.ScenariosTable(sheet), report.AssumptionsTable(sheet))
	return &sheet
}
