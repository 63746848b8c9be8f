package report

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/risk"
)

func biomassRow(name string, p ices.Point) []Cell {
	return []Cell{Word(name), Optional(p.Value), Word(p.Basis)}
}

func mortalityRow(name string, p ices.Point) []Cell {
	row := biomassRow(name, p)
	if f, ok := p.Value.Get(); ok {
		row[1].Text = ices.Round(f)
	}
	return row
}

func titled(stock, title string) string {
	if stock == "" {
		return title
	}
	return stock + ": " + title
}

// PointsTable lists the reference points with their bases, F being rounded as
// ICES rounds it.
func PointsTable(r ices.Result) Table {
	return Table{"reference-points", titled(r.Stock, "reference points"), []string{"Point", "Value", "Basis"}, [][]Cell{
		biomassRow("Blim", r.Blim), biomassRow("Bpa", r.Bpa), biomassRow("MSY Btrigger", r.MSYBtrigger),
		mortalityRow("Flim", r.Flim), mortalityRow("Fpa", r.Fpa), mortalityRow("Fp.05", r.Fp05),
		mortalityRow("Fmsy", r.Fmsy), mortalityRow("Fmsy lower", r.FmsyLower), mortalityRow("Fmsy upper", r.FmsyUpper),
		mortalityRow("F0.1", r.F01), mortalityRow("Fmax", r.Fmax), biomassRow("B0", r.B0), mortalityRow("Blim / B0", r.BlimOverB0),
	}}
}

// CandidatesTable lists the values that could be Blim.
func CandidatesTable(r ices.Result) Table {
	c := r.Candidates
	return Table{"blim-candidates", fmt.Sprintf("Candidates for Blim; the data suggest %v", r.Evidence.Suggested), []string{"Candidate", "Value", "Basis"}, [][]Cell{
		biomassRow("Breakpoint", c.Breakpoint), biomassRow("Bloss", c.Bloss), biomassRow("Empirical", c.Empirical),
		biomassRow("Spasmodic", c.Spasmodic), biomassRow("Highest SSB", c.HighestSSB),
	}}
}

// StatusTable gives the stock's status. It has no rows if there is none.
func StatusTable(r ices.Result) Table {
	t := Table{Name: "status", Title: "Stock status", Header: []string{"Quantity", "Value", "Precautionary approach", "MSY approach"}}
	if s := r.Status; s != nil {
		t.Rows = [][]Cell{
			{Word(fmt.Sprint("SSB in ", s.SSBYear)), Number(s.State.SSB), Word(string(s.Precautionary.Stock)), Word(string(s.MSY.Stock))},
			{Word(fmt.Sprint("F in ", s.FYear)), {ices.Round(s.State.F), fishref.Defined(s.State.F)}, Word(string(s.Precautionary.Fishing)), Word(string(s.MSY.Fishing))},
		}
	}
	return t
}

// PrecautionaryTable lists the points of the 2002 framework with their bases.
func PrecautionaryTable(r ices.PrecautionaryResult) Table {
	return Table{"precautionary-points", titled(r.Stock, "the 2002 precautionary framework"), []string{"Point", "Value", "Basis"}, [][]Cell{
		biomassRow("Blim", r.Blim), biomassRow("Bpa", r.Bpa), mortalityRow("Flim", r.Flim), mortalityRow("Fpa", r.Fpa),
		mortalityRow("Long-term Fpa", r.LongTermFpa), biomassRow("Long-term Bpa", r.LongTermBpa),
		mortalityRow("Fpa averse to Blim", r.FpaAverseToBlim), mortalityRow("Fpa averse to Bpa", r.FpaAverseToBpa),
	}}
}

// MarksTable lists named values, with the reason for any that is undefined.
func MarksTable(name, title string, marks []Mark) Table {
	t := Table{Name: name, Title: title, Header: []string{"Quantity", "Value"}}
	explained := slices.ContainsFunc(marks, func(m Mark) bool { return !m.Value.IsDefined() })
	if explained {
		t.Header = append(t.Header, "Reason")
	}
	for _, m := range marks {
		t.Rows = append(t.Rows, []Cell{Word(m.Name), Optional(m.Value), Word(m.Value.Reason())}[:len(t.Header)])
	}
	return t
}

// ScanTable has a row for each F of a scan's grid.
func ScanTable(r risk.ScanResult) Table {
	t := Table{Name: "scan", Title: "The long term at each F", Header: []string{"F", "SSB 5%", "SSB median", "SSB 95%", "Median landings", "Median catch", "P(SSB < Blim)"}}
	for _, row := range r.Grid {
		chance := fishref.Undefined("no Blim was given")
		if r.Settings.Blim > 0 && len(row.Below) > 0 {
			chance = fishref.Defined(row.Below[0].Probability)
		}
		t.Rows = append(t.Rows, append(stats.Map([]float64{row.F, row.SSB.P05, row.SSB.Median, row.SSB.P95, row.Landings.Median, row.Catch.Median}, Number), Optional(chance)))
	}
	return t
}

// CatchOptionsTable lists a forecast's intermediate years and its options.
func CatchOptionsTable(c risk.CatchOptions) Table {
	t := Table{Name: "catch-options", Title: "Catch options", Header: []string{"Basis", "Year", "F", "Catch", "Landings", "SSB", "SSB the year after"}}
	for i, o := range slices.Concat(c.Intermediate, c.Options) {
		basis := string(o.Target.Quantity) + " = " + Number(o.Target.Value).Text
		if i < len(c.Intermediate) {
			basis = "intermediate: " + basis
		}
		if !o.Met {
			basis += " (not met)"
		}
		t.Rows = append(t.Rows, Row(basis, float64(o.Year), o.F, o.Catch, o.Landings, o.SSB, o.NextSSB))
	}
	return t
}

// PerformanceTable has a row for each procedure.
func PerformanceTable(evaluations []hcr.Evaluation) Table {
	t := Table{Name: "performance", Title: "Performance of the rules",
		Header: []string{"Rule", "Mean yield", "Median SSB", "Catch change", "Closures", "Risk 1", "Risk 2", "Risk 3", "SE of risk 3", "P(F > Flim)"}}
	for _, e := range evaluations {
		p, risks := e.Performance, slices.Repeat([]fishref.Value{fishref.Undefined("no limit was given")}, 5)
		if r := p.Risks; r != nil {
			copy(risks, []fishref.Value{fishref.Defined(r.Risk1.Value), fishref.Defined(r.Risk2.Value), fishref.Defined(r.Risk3.Value), r.Risk3.SE})
		}
		if p.AboveFlim != nil {
			risks[4] = fishref.Defined(p.AboveFlim.Value)
		}
		t.Rows = append(t.Rows, append(Row(e.Name, p.MeanYield.Value, p.SSB.Median, p.CatchVariability.Value, p.Closures.Value), stats.Map(risks, chanceCell)...))
	}
	return t
}

func chanceCell(v fishref.Value) Cell {
	if p, ok := v.Get(); ok {
		return Cell{format.Fixed(p, 3), v}
	}
	return Optional(v)
}

// ComponentsTable lists a data-limited rule's components and its advice.
func ComponentsTable(a dls.Advice) Table {
	t := Table{Name: "advice", Title: "Catch advice by the " + a.Rule + " rule", Header: []string{"Term", "Value", "Meaning"}}
	for _, c := range append(slices.Clone(a.Components), dls.Component{Name: "Product", Value: a.Uncapped, Meaning: "before any limit or buffer"}, dls.Component{Name: "Advice", Value: a.Catch}) {
		t.Rows = append(t.Rows, append(Row(c.Name, c.Value), Word(c.Meaning)))
	}
	return t
}

// ScorecardTable has a row for each year, and each indicator's grade from 1, the
// worst.
func ScorecardTable(c dls.Scorecard) (Table, error) {
	if err := validateScorecard(c); err != nil {
		return Table{}, err
	}
	t := Table{Name: "quintiles", Title: "Quintiles, from 1 (worst) to 5 (best)", Header: []string{"Year", "Score"}}
	if c.Levels == 3 {
		t.Name, t.Title = "traffic-light", "Traffic light: 1 red, 2 yellow, 3 green"
	}
	t.Header = append(t.Header, stats.Map(c.Indicators, func(g dls.Graded) string { return g.Name })...)
	for i, year := range c.Score.Years[:c.Score.Len()] {
		row := []Cell{Number(float64(year)), chanceCell(fishref.Defined(c.Score.Values[i]))}
		for _, g := range c.Indicators {
			cell := Cell{Value: fishref.Undefined("no value")}
			if k := slices.Index(g.Series.Years, year); k >= 0 {
				cell = Number(float64(g.Grades[k]))
			}
			row = append(row, cell)
		}
		t.Rows = append(t.Rows, row)
	}
	return t, nil
}
