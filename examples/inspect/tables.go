package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock/reported"
)

// tablesOf leaves out the tables that would be empty.
func tablesOf(c contents, written []conversion) []report.Table {
	own := c.stock.Reported
	tables := []report.Table{
		overview(c),
		extentsTable(c.tables),
		seriesTable(c.series),
		sexesTable(c.sexes),
		surveysTable(c.surveys),
		pointsTable(own.Points),
		curveTable(own.Curve),
		uncertaintyTable(c),
		ssbTable(c.ssbCheck),
		writtenTable(written),
	}
	return slices.DeleteFunc(tables, func(t report.Table) bool { return len(t.Rows) == 0 })
}

func words(texts ...string) []report.Cell { return stats.Map(texts, report.Word) }

var ssbBases = map[reported.SSBBasis]string{
	reported.FemaleBiomass: "the biomass of mature females",
	reported.Fecundity:     "spawning output, such as eggs",
}

var fBases = map[reported.FBasis]string{
	reported.NumbersWeighted:  "the mean over the Fbar ages, weighted by numbers",
	reported.BiomassWeighted:  "the mean over the Fbar ages, weighted by biomass",
	reported.Apical:           "the highest F at any age",
	reported.SumOfApical:      "the sum of each fleet's highest F",
	reported.ExploitationRate: "an exploitation rate",
}

func overview(c contents) report.Table {
	s := c.stock
	t := report.Table{Title: cmp.Or(s.Name, "The stock"), Header: []string{"Fact", "Value"}}
	add := func(fact, value string) {
		if value != "" {
			t.Rows = append(t.Rows, words(fact, value))
		}
	}
	add("Format", cmp.Or(string(s.Format), "not given"))
	if c.years != nil {
		add("Years", c.years.String())
	}
	if c.ages != nil {
		last := "with no plus group"
		if s.PlusGroup {
			last = "the last a plus group"
		}
		add("Ages", fmt.Sprintf("%v, %s", *c.ages, last))
	}
	if !s.Fbar.IsZero() {
		add("Fbar ages", s.Fbar.String())
	}
	if c.recruitAge != nil {
		add("Age of recruits", strconv.Itoa(*c.recruitAge))
	}
	if s.Paired {
		add("Recruits stand", "beside their parent SSB")
	}
	add("SSB is", ssbBases[s.Reported.SSBBasis])
	add("The file's F is", fBases[s.Reported.FBasis])
	add("Length frequencies", format.Years(c.lengthYears))
	return t
}

func extentsTable(extents []extent) report.Table {
	t := report.Table{Title: "Tables at age", Header: []string{"Table", "Ages", "Years", "Missing"}}
	t.Rows = stats.Map(extents, extent.row)
	return t
}

func (e extent) row() []report.Cell {
	return append(words(e.Name, e.Ages.String(), e.Years.String()), report.Number(float64(e.Missing)))
}

func seriesTable(all []series) report.Table {
	t := report.Table{Title: "Yearly series", Header: []string{"Series", "From", "Years", "First", "Last"}}
	for _, s := range all {
		row := words(s.Name, s.Source, s.Span().String())
		t.Rows = append(t.Rows, append(row, report.Number(s.Values[0]), report.Number(s.Values[s.Len()-1])))
	}
	return t
}

func sexesTable(sexes []sex) report.Table {
	t := report.Table{Title: "Sexes and fleets", Header: []string{"Sex", "Fleet", "Takes"}}
	for _, x := range sexes {
		if len(x.Fleets) == 0 {
			t.Rows = append(t.Rows, words(string(x.Name), "", ""))
		}
		for _, f := range x.Fleets {
			t.Rows = append(t.Rows, words(string(x.Name), f.Name, f.takes()))
		}
	}
	return t
}

func (f fleet) takes() string {
	var parts []string
	if f.Lands {
		parts = append(parts, "landings")
	}
	if f.Discards {
		parts = append(parts, "discards")
	}
	return cmp.Or(strings.Join(parts, " and "), "nothing")
}

func surveysTable(surveys []survey) report.Table {
	t := report.Table{Title: "Surveys", Header: []string{"Survey", "Ages", "Years", "Missing", "Time of year"}}
	for _, v := range surveys {
		timing := "not given"
		if v.Start.IsDefined() && v.End.IsDefined() {
			timing = format.Number(v.Start.Or(0)) + " to " + format.Number(v.End.Or(0))
		}
		t.Rows = append(t.Rows, append(v.row(), report.Word(timing)))
	}
	return t
}

// givenTable lists those of some values that the file gives.
func givenTable(title string, marks []report.Mark) report.Table {
	isAbsent := func(m report.Mark) bool { return !m.Value.IsDefined() }
	return report.MarksTable("", title, slices.DeleteFunc(marks, isAbsent))
}

func pointsTable(p reported.Points) report.Table {
	marks := []report.Mark{
		{Name: "Blim", Value: p.Blim},
		{Name: "Bpa", Value: p.Bpa},
		{Name: "MSY Btrigger", Value: p.MSYBtrigger},
		{Name: "Flim", Value: p.Flim},
		{Name: "Fpa", Value: p.Fpa},
		{Name: "Fmsy", Value: p.Fmsy},
		{Name: "Fmsy lower", Value: p.FmsyLower},
		{Name: "Fmsy upper", Value: p.FmsyUpper},
		{Name: "MSY", Value: p.MSY},
		{Name: "SSB at MSY", Value: p.Bmsy},
		{Name: "SPR at MSY", Value: p.SPRmsy},
		{Name: "Unfished SSB", Value: p.B0},
		{Name: "F0.1", Value: p.F01},
		{Name: "Fmax", Value: p.Fmax},
	}
	for _, at := range p.AtSPR {
		name := "F" + format.Percent(at.Fraction)
		marks = append(marks,
			report.Mark{Name: name, Value: at.F},
			report.Mark{Name: "SSB at " + name, Value: at.SSB},
			report.Mark{Name: "Catch at " + name, Value: at.Catch},
		)
	}
	for _, other := range p.Others {
		marks = append(marks, report.Mark{Name: other.Name, Value: fishref.Defined(other.Value)})
	}
	title := "The file's own reference points"
	addYears := func(what string, years fishref.Range) {
		if !years.IsZero() {
			title += fmt.Sprintf(", %s %v", what, years)
		}
	}
	addYears("from", p.Years)
	addYears("selectivity of", p.SelectivityYears)
	addYears("effort of", p.EffortYears)
	return givenTable(title, marks)
}

var curveForms = map[reported.CurveForm]string{
	reported.BevertonHolt: "Beverton-Holt",
	reported.Ricker:       "Ricker",
	reported.Constant:     "constant",
	reported.HockeyStick:  "hockey stick",
	reported.RickerPower:  "Ricker with a power",
	reported.Shepherd:     "Shepherd",
	reported.Survival:     "by survival",
}

func curveTable(c reported.Curve) report.Table {
	if c.Form == "" {
		return report.Table{}
	}
	return givenTable("The file's own recruitment: "+cmp.Or(curveForms[c.Form], string(c.Form)), []report.Mark{
		{Name: "R0", Value: fishref.Defined(c.R0)},
		{Name: "Unfished SSB", Value: fishref.Defined(c.B0)},
		{Name: "Steepness", Value: c.Steepness},
		{Name: "Shape", Value: c.Shape},
		{Name: "Sigma", Value: c.Sigma},
		{Name: "Bias correction", Value: c.BiasCorrection},
	})
}

func uncertaintyTable(c contents) report.Table {
	t := report.Table{Title: "The file's own uncertainty", Header: []string{"Of", "Years", "Given as"}}
	addSD := func(of string, sd fishref.Series) {
		if sd.Len() > 0 {
			given := "the sd of its log, last " + format.Number(sd.Values[sd.Len()-1])
			t.Rows = append(t.Rows, words(of, sd.Span().String(), given))
		}
	}
	addAtAge := func(has bool, of, year, given string) {
		if has {
			t.Rows = append(t.Rows, words(of, year, given))
		}
	}
	u := c.stock.Reported.Uncertainty
	addSD("SSB", u.SSB)
	addSD("Recruits", u.Recruits)
	addSD("F", u.F)
	addAtAge(len(u.Covariance) > 0, "N and F at age", strconv.Itoa(u.Year), "a covariance")
	addAtAge(len(u.Draws) > 0, "N and F at age", strconv.Itoa(u.Year), fmt.Sprint(len(u.Draws), " draws"))
	addAtAge(len(c.stock.NumbersCV) > 0, "N at age", strconv.Itoa(c.stock.N.Years.Last), "CVs")
	addAtAge(len(c.stock.CV.M) > 0, "Biology and selectivity", c.stock.M.Years.String(), "CVs")
	return t
}

func ssbTable(check *ssbCheck) report.Table {
	if check == nil {
		return report.Table{}
	}
	return report.Table{
		Title:  fmt.Sprintf("SSB from the tables, over the file's own, in %d years", check.Years),
		Header: []string{"Ratio", "Value"},
		Rows: [][]report.Cell{
			report.Row("Median", check.Median),
			report.Row(fmt.Sprint("Farthest from 1, in ", check.WorstYear), check.Worst),
		},
	}
}

func writtenTable(written []conversion) report.Table {
	t := report.Table{Title: "Written", Header: []string{"Format", "Path"}}
	for _, c := range written {
		t.Rows = append(t.Rows, words(c.Format, c.Path))
	}
	return t
}
