package report_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
)

// madeUpSheet has a different number in each place, and one row that is undefined.
func madeUpSheet() ices.AdviceSheet {
	return ices.AdviceSheet{
		Stock: "Cod",
		Year:  2025,
		Scenarios: []ices.Scenario{
			{
				Name:         "The rule",
				Basis:        "F = Fmsy",
				Catch:        fishref.Defined(120),
				Landings:     fishref.Defined(100),
				Discards:     fishref.Defined(20),
				F:            fishref.Defined(0.35776),
				SSB:          fishref.Defined(400),
				NextSSB:      fishref.Defined(450),
				SSBChange:    fishref.Defined(12.5),
				TACChange:    fishref.Defined(-4),
				AdviceChange: fishref.Defined(9.09),
			},
			{Name: "F = Flim", Basis: "there is no Flim"},
		},
		Assumptions: []ices.Assumption{
			{Key: "f", Name: "F", Year: 2024, Value: 0.12665, Basis: "given"},
			{Key: "catch", Name: "Catch", Year: 2024, Value: 125, Basis: "the forecast"},
		},
		Settings: ices.ScenarioOptions{
			TAC:              risk.Target{Quantity: risk.Catch, Value: 125},
			LastAdvice:       fishref.Defined(110),
			Years:            fishref.Range{First: 2021, Last: 2023},
			SelectivityYears: fishref.Range{First: 2019, Last: 2023},
			Schedules:        []risk.YearSchedule{{Year: 2026}, {Year: 2025}},
		},
	}
}

// shownRows returns a table's header and rows, with the texts of each parted by bars.
func shownRows(t report.Table) []string {
	rows := []string{strings.Join(t.Header, "|")}
	for _, row := range t.Rows {
		var texts []string
		for _, cell := range row {
			texts = append(texts, cell.Text)
		}
		rows = append(rows, strings.Join(texts, "|"))
	}
	return rows
}

func TestScenariosTable(t *testing.T) {
	sheet := madeUpSheet()
	table := report.ScenariosTable(sheet)
	require.Equal(t, []string{
		"Scenario|Catch|Landings|Discards|F|SSB 2025|SSB 2026|% SSB change|% TAC change|% advice change|Basis",
		"The rule|120|100|20|0.36|400|450|12.5|-4.0|9.1|F = Fmsy",
		"F = Flim|-|-|-|-|-|-|-|-|-|there is no Flim",
	}, shownRows(table))

	t.Run("CSV has numbers in full, and none for an undefined row", func(t *testing.T) {
		var out strings.Builder
		require.NoError(t, table.Write(&out, report.CSV))
		require.Contains(t, out.String(), ",0.35776,")
		require.Contains(t, out.String(), "F = Flim,NA,NA,")
	})
	t.Run("with nothing to change from", func(t *testing.T) {
		sheet.Settings = ices.ScenarioOptions{}
		require.Equal(t, "The rule|120|100|20|0.36|400|450|12.5|F = Fmsy", shownRows(report.ScenariosTable(sheet))[1])
	})
}

func TestAssumptionsTable(t *testing.T) {
	require.Equal(t, []string{
		"Quantity|Value|Basis",
		"F in 2024|0.127|given",
		"Catch in 2024|125|the forecast",
		"Weights, maturity and M||given for 2025-2026, and otherwise the mean of 2021-2023",
		"Selectivity||given for 2025-2026, and otherwise the mean of 2019-2023",
	}, shownRows(report.AssumptionsTable(madeUpSheet())))
}

func TestACatchOptionGoesByItsName(t *testing.T) {
	row := risk.Outcome{Target: risk.Target{Quantity: risk.F, Value: 0.2, Name: "The plan"}, Met: true}
	table := report.CatchOptionsTable(risk.CatchOptions{Options: []risk.Outcome{row}})
	require.Equal(t, "The plan", table.Rows[0][0].Text)
}
