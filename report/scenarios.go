package report

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/risk"
)

// ScenariosTable lists the catch scenarios of an advice sheet. It has a column for the
// change in TAC, or in advice, only if there is one to change from. A row that is
// undefined has dashes, and its reason in the last column.
func ScenariosTable(sheet ices.AdviceSheet) Table {
	hasTAC := sheet.Settings.TAC != risk.Target{}
	hasAdvice := sheet.Settings.LastAdvice.IsDefined()
	t := Table{
		Name:  "catch-scenarios",
		Title: titled(sheet.Stock, fmt.Sprint("catch scenarios for ", sheet.Year)),
		Header: []string{
			"Scenario", "Catch", "Landings", "Discards", "F",
			fmt.Sprint("SSB ", sheet.Year), fmt.Sprint("SSB ", sheet.Year+1), "% SSB change",
		},
	}
	if hasTAC {
		t.Header = append(t.Header, "% TAC change")
	}
	if hasAdvice {
		t.Header = append(t.Header, "% advice change")
	}
	t.Header = append(t.Header, "Basis")

	for _, s := range sheet.Scenarios {
		row := []Cell{
			Word(s.Name),
			orDash(s.Catch, format.Number),
			orDash(s.Landings, format.Number),
			orDash(s.Discards, format.Number),
			orDash(s.F, ices.Round),
			orDash(s.SSB, format.Number),
			orDash(s.NextSSB, format.Number),
			orDash(s.SSBChange, percentText),
		}
		if hasTAC {
			row = append(row, orDash(s.TACChange, percentText))
		}
		if hasAdvice {
			row = append(row, orDash(s.AdviceChange, percentText))
		}
		t.Rows = append(t.Rows, append(row, Word(s.Basis)))
	}
	return t
}

// orDash keeps a wide table narrow, where [Optional] would write a word.
func orDash(v fishref.Value, show func(float64) string) Cell {
	if x, ok := v.Get(); ok {
		return Cell{Text: show(x), Value: v}
	}
	return Cell{Text: "-", Value: fishref.Undefined(v.Reason())}
}

func percentText(percent float64) string { return format.Fixed(percent, 1) }

// AssumptionsTable lists what the catch scenarios assume: the intermediate year,
// recruitment, and the years that were averaged.
func AssumptionsTable(sheet ices.AdviceSheet) Table {
	t := Table{
		Name:   "forecast-assumptions",
		Title:  "What the catch scenarios assume",
		Header: []string{"Quantity", "Value", "Basis"},
	}
	for _, a := range sheet.Assumptions {
		value := Number(a.Value)
		if a.Key == string(risk.F) {
			value = roundedCell(a.Value)
		}
		t.Rows = append(t.Rows, []Cell{Word(fmt.Sprint(a.Name, " in ", a.Year)), value, Word(a.Basis)})
	}

	o := sheet.Settings
	var given []int
	for _, s := range o.Schedules {
		given = append(given, s.Year)
	}
	slices.Sort(given)
	meanOf := func(name string, years fishref.Range) []Cell {
		basis := fmt.Sprint("the mean of ", years)
		if len(given) > 0 {
			basis = "given for " + format.Years(given) + ", and otherwise " + basis
		}
		return []Cell{Word(name), Word(""), Word(basis)}
	}
	t.Rows = append(t.Rows, meanOf("Weights, maturity and M", o.Years), meanOf("Selectivity", o.SelectivityYears))
	return t
}

type pageScenarios struct {
	Year              int
	Rows, Assumptions Table
	Notes             fishref.Notes
}

// scenariosSection leaves out the notes that the page shows already.
func scenariosSection(sheet *ices.AdviceSheet, shown fishref.Notes) *pageScenarios {
	if sheet == nil {
		return nil
	}
	return &pageScenarios{
		Year:        sheet.Year,
		Rows:        ScenariosTable(*sheet),
		Assumptions: AssumptionsTable(*sheet),
		Notes:       shown.Merge(sheet.Notes)[len(shown):],
	}
}
