package report

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr/mixed"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// MixedTables returns three tables: each fleet's choke stock, its effort in each scenario,
// and each stock's outcomes against its single-stock advice.
func MixedTables(r mixed.Result, l Labels) ([]Table, error) {
	if err := validateMixed(r); err != nil {
		return nil, err
	}
	return []Table{chokeTable(r, l), effortTable(r, l), outcomesTable(r, l)}, nil
}

func chokeTable(r mixed.Result, l Labels) Table {
	t := Table{
		Name:   "choke-stocks",
		Title:  titled(l.Stock, "the first and the last quota that each fleet uses up"),
		Header: []string{"Fleet", "Status quo effort", "Choke stock", "At effort", "Least limiting", "At effort"},
	}
	for _, f := range r.Fleets {
		row := Row(f.Fleet, f.StatusQuoEffort)
		for _, stock := range []string{f.Choke, f.LeastLimiting} {
			i := slices.IndexFunc(f.Quotas, func(q mixed.Quota) bool { return q.Stock == stock })
			if i < 0 {
				row = append(row, Word("none"), blankIfUndefined(fishref.Value{}))
			} else {
				row = append(row, Word(stock), Optional(f.Quotas[i].Effort))
			}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func effortTable(r mixed.Result, l Labels) Table {
	t := Table{Name: "effort", Title: titled(l.Stock, "effort in each scenario"), Header: []string{"Fleet"}}
	for _, s := range r.Scenarios {
		t.Header = append(t.Header, s.Name)
	}
	for i, f := range r.Fleets {
		efforts := stats.Map(r.Scenarios, func(s mixed.ScenarioResult) float64 { return s.Fleets[i].Effort })
		t.Rows = append(t.Rows, Row(f.Fleet, efforts...))
	}
	return t
}

func outcomesTable(r mixed.Result, l Labels) Table {
	t := Table{
		Name:   "scenarios",
		Title:  titled(l.Stock, "each stock against its single-stock advice"),
		Header: []string{"Stock", "Scenario", quotaFName(r), "Landings", "Catch", "Overshoot", "Next SSB"},
	}
	addRow := func(scenario string, o mixed.Outcome) {
		values := []fishref.Value{o.F, o.Landings, o.Catch, o.Overshoot, o.NextSSB}
		t.Rows = append(t.Rows, append([]Cell{Word(o.Stock), Word(scenario)}, stats.Map(values, blankIfUndefined)...))
	}
	for i, advice := range r.Advice {
		addRow("single-stock advice", advice)
		for _, s := range r.Scenarios {
			addRow(s.Name, s.Stocks[i])
		}
	}
	return t
}

// blankIfUndefined suits a table in which many cells have no value.
func blankIfUndefined(v fishref.Value) Cell {
	cell := Optional(v)
	if !v.IsDefined() {
		cell.Text = ""
	}
	return cell
}
