package wham

import (
	"iter"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

var (
	// firstParameter is the row with which WHAM's estimates begin.
	firstParameter = regexp.MustCompile(`(?i)\b(?:mean_rec_pars|logit_q)\b`)
	// counter is what R adds to tell rows of one name apart.
	counter = regexp.MustCompile(`\.\d+$`)
)

// IsCSV reports whether a file is the summary of a WHAM fit's sdreport, as write.csv saves it.
func IsCSV(f textfile.File) bool {
	const headBytes = 1000
	head := f.Text[:min(len(f.Text), headBytes)]
	return firstParameter.MatchString(head) && strings.Contains(strings.ToLower(head), "estimate")
}

// An export is such a file.
type export struct {
	*fitted.Model
	report fitted.Report
	beside iter.Seq2[string, fishref.Series]
}

// ReadCSV reads the file. It has no years, so they are those of whichever file beside it has
// the same SSB. No more of those are asked for once one does.
func ReadCSV(f textfile.File, beside iter.Seq2[string, fishref.Series]) (found.Content, error) {
	report, err := readReport(f)
	if err != nil {
		return found.Content{}, err
	}
	e := &export{Model: fitted.New(nil, f, found.WHAM, "WHAM's estimates"), report: report, beside: beside}
	return e.Result(e.readExtent, e.readTables, e.readSeries, e.findFbar)
}

func readReport(f textfile.File) (fitted.Report, error) {
	rows, delimiter, err := f.Grid()
	if err != nil {
		return nil, err
	}
	numbers, err := f.Numbers(rows, delimiter)
	if err != nil {
		return nil, err
	}
	layout := layoutOf(rows)
	report := fitted.Report{}
	for i, row := range rows {
		name := counter.ReplaceAllString(strings.ToLower(row.Cell(layout.name)), "")
		if !slices.Contains(kept, name) {
			continue
		}
		value, err := numbers.Parse(row, layout.value)
		if err != nil {
			return nil, err
		}
		sd, err := numbers.Parse(row, layout.sd)
		if err != nil {
			return nil, err
		}
		report.Add(i, name, math.Exp(value), sd)
	}
	return report, nil
}

// A layout is the columns of the file.
type layout struct{ name, value, sd int }

func layoutOf(rows []textfile.Row) (l layout) {
	var header textfile.Row
	for _, row := range rows {
		l.name = slices.IndexFunc(row.Cells, firstParameter.MatchString)
		if l.name >= 0 {
			break
		}
		if headed(row, "estimate") >= 0 {
			header = row
		}
	}
	l.name = max(l.name, 0)
	l.value = headed(header, "estimate")
	l.sd = headed(header, "stderror")
	// write.table puts no header over the names.
	if min(l.value, l.sd) < 0 || l.value == l.name {
		return layout{name: l.name, value: l.name + 1, sd: l.name + 2}
	}
	return l
}

func headed(row textfile.Row, key string) int {
	return slices.IndexFunc(row.Cells, func(cell string) bool { return names.Squash(cell) == key })
}

// The quantities that are read, all of which are logarithms.
const (
	rowsOfN     = "log_naa_rep"
	rowsOfF     = "log_faa_tot"
	rowsOfSSB   = "log_ssb"
	rowsOfFbar  = "log_fbar"
	rowsOfCatch = "log_pred_catch"
	rowsOfFSPR  = "log_fxspr"
	rowsOfBSPR  = "log_ssb_fxspr"
	rowsOfYSPR  = "log_y_fxspr"
	rowsOfSpace = "log_faa_by_region"
)

var kept = []string{
	rowsOfN, rowsOfF, rowsOfSSB, rowsOfFbar, rowsOfCatch, rowsOfFSPR, rowsOfBSPR, rowsOfYSPR, rowsOfSpace,
}

func (e *export) count(name string) int { return len(e.report[name].Values) }

func (e *export) readExtent() {
	years := e.count(rowsOfSSB)
	cells := e.count(rowsOfN)
	switch {
	case years == 0 || cells == 0:
		e.Failf("there are no rows log_SSB and log_NAA_rep; the file may be cut short, or hold only parameters")
		return
	case e.count(rowsOfSpace) > e.count(rowsOfF) || cells > e.count(rowsOfF):
		e.Failf("there are %d rows of N and %d of F; for several stocks or regions, open the fit itself",
			cells, e.count(rowsOfF))
	case cells%years != 0 || cells != e.count(rowsOfF) || e.count(rowsOfFbar)%years != 0:
		e.Failf("the %d rows of N, %d of F and %d of Fbar do not fit the %d years of SSB; the file may be cut short",
			cells, e.count(rowsOfF), e.count(rowsOfFbar), years)
	}
	first := e.firstYear()
	e.SetExtent(fishref.Range{First: 1, Last: cells / years}, fishref.Range{First: first, Last: first + years - 1})
	e.MarksPlusGroup = true
}

func (e *export) firstYear() int {
	const rounding = 1e-3
	own := e.report[rowsOfSSB].Values
	isSame := func(a, b float64) bool { return fitted.Agree(a, b, rounding) }
	for name, ssb := range e.beside {
		if ssb.Span().Len() == len(own) && slices.EqualFunc(ssb.Values, own, isSame) {
			e.Note(fishref.NoteAssumed,
				"the estimates have no years, so they are those of %s, which has the same SSB", name)
			return ssb.Span().First
		}
	}
	e.Note(fishref.NoteAssumed, "the estimates have no years, so these are numbered from 1; "+
		"a table of Year and SSB in the same folder would give them")
	return 1
}

func (e *export) readTables() {
	table := func(name string) atage.Table {
		t := e.Build(func(age, year int) float64 {
			return e.report[name].Values[year-e.Years.First+e.Years.Len()*(age-e.Ages.First)]
		})
		e.RequireValues(name, t)
		return t
	}
	e.PutTable(names.Numbers, table(rowsOfN))
	e.PutTable(names.Mortality, table(rowsOfF))
}

func (e *export) readSeries() {
	years := e.Years.Len()
	// Where a quantity has several columns, the last is that of all fleets.
	last := func(values []float64) fishref.Series { return e.Series(values[max(0, len(values)-years):]) }
	e.Publish(names.SSB, e.Series(e.report[rowsOfSSB].Values))
	e.Publish(names.Recruits, e.Series(e.report[rowsOfN].Values))
	e.Publish(names.Fbar, last(e.report[rowsOfFbar].Values))
	e.Keep("full F at the SPR target", last(e.report[rowsOfFSPR].Values))
	e.Keep("SSB at the SPR target", last(e.report[rowsOfBSPR].Values))
	e.Keep("yield at the SPR target", last(e.report[rowsOfYSPR].Values))

	if catch := e.report[rowsOfCatch].Values; len(catch) > 0 && len(catch)%years == 0 {
		fleets := stats.Map(slices.Collect(slices.Chunk(catch, years)), e.Series)
		e.Publish(names.Catch, e.ByYear(func(year int) (total float64) {
			for _, fleet := range fleets {
				total += fitted.In(fleet, year)
			}
			return total
		}))
	}

	u := &e.Reported.Uncertainty
	u.SSB = e.Series(e.report[rowsOfSSB].SD)
	u.Recruits = e.Series(e.report[rowsOfN].SD)
	u.F = last(e.report[rowsOfFbar].SD)
}

// findFbar takes the ages whose mean is nearest to Fbar. Where selectivity is almost flat,
// only the file's full precision tells them from their neighbours.
func (e *export) findFbar() {
	const mostAges = 60 // beyond which the search is slow
	fbar := e.report[rowsOfFbar].Values
	if len(fbar) == 0 || e.Ages.Len() > mostAges {
		return
	}
	published := e.Series(fbar[len(fbar)-e.Years.Len():])
	f := e.Tables[names.Mortality]
	least := assessed.FbarRounding
	for first := e.Ages.First; first <= e.Ages.Last; first++ {
		for last := first; last <= e.Ages.Last; last++ {
			ages := fishref.Range{First: first, Last: last}
			gap, isKnown := assessed.Mismatch(published, func(year int) float64 { return f.Mean(ages, year) })
			if isKnown && gap < least {
				least = gap
				e.Fbar = ages
			}
		}
	}
	if !e.Fbar.IsZero() {
		e.Note(fishref.NoteAssumed, "the Fbar ages are taken as %v, whose mean F is the published Fbar", e.Fbar)
	}
}
