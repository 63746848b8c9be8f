package report

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/risk"
)

// PointsTable lists the reference points with their bases, F being rounded as
// ICES rounds it.
func PointsTable(r ices.Result) Table {
	t := Table{
		Name:   "reference-points",
		Title:  titled(r.Stock, "reference points"),
		Header: []string{"Point", "Value", "MC error", "Basis"},
		Rows: [][]Cell{
			biomassRow("Blim", r.Blim),
			biomassRow("Bpa", r.Bpa),
			biomassRow("MSY Btrigger", r.MSYBtrigger),
			roundedRow("Flim", r.Flim),
			roundedRow("Fpa", r.Fpa),
			roundedRow("Fp.05", r.Fp05),
			roundedRow("Fmsy", r.Fmsy),
			roundedRow("Fmsy lower", r.FmsyLower),
			roundedRow("Fmsy upper", r.FmsyUpper),
			roundedRow("F0.1", r.F01),
			roundedRow("Fmax", r.Fmax),
			biomassRow("B0", r.B0),
			roundedRow("Blim / B0", r.BlimOverB0),
			roundedRow("Fp.05, no trigger", r.Fp05NoTrigger),
		},
	}
	if e := r.Escapement; e != nil {
		t.Rows = append(t.Rows, biomassRow("Bescapement", e.Bescapement), roundedRow("Fcap", e.Fcap))
	}
	return t
}

// CandidatesTable lists the values that could be Blim.
func CandidatesTable(r ices.Result) Table {
	c := r.Candidates
	return Table{
		Name:   "blim-candidates",
		Title:  fmt.Sprintf("Candidates for Blim; the data suggest %v", r.Evidence.Suggested),
		Header: []string{"Candidate", "Value", "Basis"},
		Rows: [][]Cell{
			candidateRow("Breakpoint", c.Breakpoint),
			candidateRow("Bloss", c.Bloss),
			candidateRow("Empirical", c.Empirical),
			candidateRow("Spasmodic", c.Spasmodic),
			candidateRow("Highest SSB", c.HighestSSB),
			candidateRow("Bloss as Bpa", c.BlossAsBpa),
		},
	}
}

// StatusTable gives the stock's status. It has no rows if there is none.
func StatusTable(r ices.Result) Table {
	t := Table{
		Name:   "status",
		Title:  "Stock status",
		Header: []string{"Quantity", "Value", "Precautionary approach", "MSY approach"},
	}
	s := r.Status
	if s == nil {
		return t
	}
	ssb := []Cell{
		Word(fmt.Sprint("SSB in ", s.SSBYear)),
		Number(s.State.SSB),
		Word(string(s.Precautionary.Stock)),
		Word(string(s.MSY.Stock)),
	}
	f := []Cell{
		Word(fmt.Sprint("F in ", s.FYear)),
		roundedCell(s.State.F),
		Word(string(s.Precautionary.Fishing)),
		Word(string(s.MSY.Fishing)),
	}
	t.Rows = [][]Cell{ssb, f}
	return t
}

// PrecautionaryTable lists the points of the 2002 framework with their bases.
func PrecautionaryTable(r ices.PrecautionaryResult) Table {
	return Table{
		Name:   "precautionary-points",
		Title:  titled(r.Stock, "the 2002 precautionary framework"),
		Header: []string{"Point", "Value", "MC error", "Basis"},
		Rows: [][]Cell{
			biomassRow("Blim", r.Blim),
			biomassRow("Bpa", r.Bpa),
			roundedRow("Flim", r.Flim),
			roundedRow("Fpa", r.Fpa),
			roundedRow("Long-term Fpa", r.LongTermFpa),
			biomassRow("Long-term Bpa", r.LongTermBpa),
			roundedRow("Fpa averse to Blim", r.FpaAverseToBlim),
			roundedRow("Fpa averse to Bpa", r.FpaAverseToBpa),
		},
	}
}

// MarksTable lists named values, with the reason for any that is undefined.
func MarksTable(name, title string, marks []Mark) Table {
	t := Table{Name: name, Title: title, Header: []string{"Quantity", "Value"}}
	needsReasons := slices.ContainsFunc(marks, func(m Mark) bool { return !m.Value.IsDefined() })
	if needsReasons {
		t.Header = append(t.Header, "Reason")
	}
	for _, m := range marks {
		row := []Cell{Word(m.Name), Optional(m.Value)}
		if needsReasons {
			row = append(row, Word(m.Value.Reason()))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// ScanPointsTable lists a scan's points with their Monte Carlo errors, and the reason for
// any that is undefined.
func ScanPointsTable(r risk.ScanResult) Table {
	t := Table{Name: "points", Title: "The long term", Header: []string{"Quantity", "Value", "MC error", "Reason"}}
	add := func(name string, point risk.PointName, e risk.MCError) {
		value := r.Point(point)
		if value.IsDefined() {
			t.Rows = append(t.Rows, []Cell{Word(name), Optional(value), errorCell(e.SE), Word("")})
		} else {
			t.Rows = append(t.Rows, []Cell{Word(name), Optional(value), Word(""), Word(value.Reason())})
		}
	}
	e := r.MCErrors
	add("Fmsy", risk.PointFmsy, e.Fmsy)
	add("Fmsy lower", risk.PointFmsyLower, e.FmsyLower)
	add("Fmsy upper", risk.PointFmsyUpper, e.FmsyUpper)
	add("MSY", risk.PointMSY, e.MSY)
	add("F at 5% risk", risk.PointF05, e.F05)
	add("F at 10% risk", risk.PointF10, e.F10)
	add("F at 50% risk", risk.PointF50, e.F50)
	add("Fcrash05", risk.PointFcrash05, e.Fcrash05)
	add("Fcrash50", risk.PointFcrash50, e.Fcrash50)
	return t
}

// ScanTable has a row for each F of a scan's grid.
func ScanTable(r risk.ScanResult) Table {
	t := Table{
		Name:   "scan",
		Title:  "The long term at each F",
		Header: []string{"F", "SSB 5%", "SSB median", "SSB 95%", "Median landings", "Median catch", "P(SSB < Blim)"},
	}
	for _, row := range r.Grid {
		belowBlim := fishref.Undefined("no Blim was given")
		if r.Settings.Blim > 0 && len(row.Below) > 0 {
			belowBlim = fishref.Defined(row.Below[0].Probability)
		}
		t.Rows = append(t.Rows, []Cell{
			Number(row.F),
			Number(row.SSB.P05),
			Number(row.SSB.Median),
			Number(row.SSB.P95),
			Number(row.Landings.Median),
			Number(row.Catch.Median),
			Optional(belowBlim),
		})
	}
	return t
}

// CatchOptionsTable lists a forecast's intermediate years and its options.
func CatchOptionsTable(c risk.CatchOptions) Table {
	t := Table{
		Name:   "catch-options",
		Title:  "Catch options",
		Header: []string{"Basis", "Year", "F", "Catch", "Landings", "SSB", "SSB the year after"},
	}
	for _, o := range c.Intermediate {
		t.Rows = append(t.Rows, outcomeRow("intermediate: ", o))
	}
	for _, o := range c.Options {
		t.Rows = append(t.Rows, outcomeRow("", o))
	}
	return t
}

func outcomeRow(prefix string, o risk.Outcome) []Cell {
	basis := prefix + string(o.Target.Quantity) + " = " + Number(o.Target.Value).Text
	if o.Target.Name != "" {
		basis = prefix + o.Target.Name
	}
	if !o.Met {
		basis += " (not met)"
	}
	return Row(basis, float64(o.Year), o.F, o.Catch, o.Landings, o.SSB, o.NextSSB)
}

// PerformanceTable has a row for each procedure.
func PerformanceTable(evaluations []hcr.Evaluation) Table {
	t := Table{
		Name:  "performance",
		Title: "Performance of the rules",
		Header: []string{
			"Rule", "Mean yield", "Median SSB", "Catch change", "Closures",
			"Risk 1", "Risk 2", "Risk 3", "SE of risk 3",
			"P(F > Flim)",
		},
	}
	for _, e := range evaluations {
		t.Rows = append(t.Rows, performanceRow(e.Name, e.Performance))
	}
	return t
}

func performanceRow(name string, p hcr.Performance) []Cell {
	noLimit := Optional(fishref.Undefined("no limit was given"))
	row := Row(name, p.MeanYield.Value, p.SSB.Median, p.CatchVariability.Value, p.Closures.Value)
	if p.Risks == nil {
		row = append(row, noLimit, noLimit, noLimit, noLimit)
	} else {
		row = append(row,
			chanceCell(p.Risks.Risk1),
			chanceCell(p.Risks.Risk2),
			chanceCell(p.Risks.Risk3),
			fractionCell(p.Risks.Risk3.SE),
		)
	}
	if p.AboveFlim == nil {
		return append(row, noLimit)
	}
	return append(row, chanceCell(*p.AboveFlim))
}

// ComponentsTable lists a data-limited rule's components and its advice.
func ComponentsTable(a dls.Advice) Table {
	t := Table{
		Name:   "advice",
		Title:  "Catch advice by the " + a.Rule + " rule",
		Header: []string{"Term", "Value", "Meaning"},
	}
	totals := []dls.Component{
		{Name: "Product", Value: a.Uncapped, Meaning: "before any limit or buffer"},
		{Name: "Advice", Value: a.Catch},
	}
	for _, c := range slices.Concat(a.Components, totals) {
		t.Rows = append(t.Rows, []Cell{Word(c.Name), Number(c.Value), Word(c.Meaning)})
	}
	return t
}

func candidateRow(name string, p ices.Point) []Cell {
	return []Cell{Word(name), Optional(p.Value), Word(p.Basis)}
}

func biomassRow(name string, p ices.Point) []Cell {
	return []Cell{Word(name), Optional(p.Value), errorCell(p.MCError), Word(p.Basis)}
}

// errorCell shows a Monte Carlo standard error to two figures. It is empty for a point that
// was not simulated.
func errorCell(se fishref.Value) Cell {
	x, isKnown := se.Get()
	switch {
	case se == fishref.Value{}:
		return Word("")
	case !isKnown:
		return Cell{Text: "unknown", Value: se}
	case x == 0:
		return Number(0)
	}
	_, exponent := format.Leading(x)
	return Cell{Text: format.Fixed(x, 1-exponent), Value: se}
}

// roundedRow is for an F or a ratio, which is rounded as ICES rounds it.
func roundedRow(name string, p ices.Point) []Cell {
	return []Cell{Word(name), roundedValue(p.Value), errorCell(p.MCError), Word(p.Basis)}
}

func roundedCell(x float64) Cell {
	return Cell{Text: ices.Round(x), Value: fishref.Defined(x)}
}

func chanceCell(m hcr.Measure) Cell { return fractionCell(fishref.Defined(m.Value)) }

// fractionCell has a fixed number of decimals, so that a column of them lines up.
func fractionCell(v fishref.Value) Cell {
	const decimals = 3
	if x, ok := v.Get(); ok {
		return Cell{Text: format.Fixed(x, decimals), Value: v}
	}
	return Optional(v)
}
