package synthesis

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/stock/reported"
)

// An fMeasure is how a report's yearly F is worked out and printed.
type fMeasure struct {
	basis reported.FBasis
	// what describes a basis other than the plain mean.
	what string
	ages fishref.Range
	// hasAges tells the ages 0 to 0 from none.
	hasAges bool
	// over is the point that F is divided by, as it is named, and divisor its value.
	over    string
	divisor float64
	isLog   bool
	// isSmoothed says that each year's is a mean with the years before.
	isSmoothed bool
}

var (
	fAges     = regexp.MustCompile(`for_ages_(unweighted_)?(\d{1,3})_(\d{1,3})`)
	fRatio    = regexp.MustCompile(`\(F\)/\(([^)]*)\)`)
	fLog      = regexp.MustCompile(`[;,\s]log\b`)
	fSmoothed = regexp.MustCompile(`multi:(?:[2-9]|\d\d)`)
)

// readFMeasure reports false if the report has no F, or one of a kind that is not known.
func (d *derived) readFMeasure() (fMeasure, bool) {
	line := d.fBasis.Text
	f := fMeasure{divisor: 1, isLog: fLog.MatchString(line), isSmoothed: fSmoothed.MatchString(line)}
	if ratio := fRatio.FindStringSubmatch(line); ratio != nil {
		f.over = ratio[1]
		f.divisor = d.divisor(f.over).point().Or(math.NaN())
	}
	ages := fAges.FindStringSubmatch(line)
	switch {
	case ages != nil:
		f.hasAges = true
		f.ages.First, _ = strconv.Atoi(ages[2])
		f.ages.Last, _ = strconv.Atoi(ages[3])
		if ages[1] == "" && f.ages.Len() > 1 {
			f.basis = reported.NumbersWeighted
			f.what = "a mean over the ages " + f.ages.String() + " that is weighted by numbers"
		}
	case strings.Contains(line, "full_Fs"):
		f.basis = reported.SumOfApical
		f.what = "the sum of the fleets' fully selected F"
	case strings.Contains(line, "Exploit(bio)"):
		f.basis = reported.ExploitationRate
		f.what = "an exploitation rate, the catch over the summary biomass"
	case strings.Contains(line, "Exploit(num)"):
		f.basis = reported.ExploitationRate
		f.what = "an exploitation rate, the numbers caught over the summary numbers"
	default:
		return fMeasure{}, false
	}
	return f, true
}

func (d *derived) divisor(name string) quantity {
	switch {
	case name == "Fmsy":
		return d.fAt(atMSY)
	case strings.HasSuffix(name, "SPR"):
		return d.fAt(atSPR)
	case strings.HasPrefix(name, "F_at_B"):
		return d.find(d.fAt(atBiomass).label, d.fAt(atF01).label)
	}
	return d.find()
}

// addF takes the report's yearly F for what it is, and settles the Fbar ages.
func (m *model) addF(want found.Request) error {
	measure, known := m.derived.readFMeasure()
	if known {
		m.addFSeries(measure)
	}
	f := m.Tables[names.Mortality].Table
	switch {
	case measure.hasAges && measure.ages.Len() > 0 && (f.IsZero() || f.Ages.Covers(measure.ages)):
		m.Fbar = measure.ages
	case !want.KnowsFbar && !f.IsZero():
		m.TakePeakAge(f, "the report")
	}
	return nil
}

func (m *model) addFSeries(measure fMeasure) {
	asPrinted := m.series.byYear(func(year int) float64 { return m.derived.inYear("F", year).value })
	if asPrinted.Len() == 0 {
		return
	}
	m.Reported.FBasis = measure.basis
	column := measure.columnName()
	if column != "F" {
		m.AddColumn(column, asPrinted, m.report.File)
	}
	if measure.isSmoothed || math.IsNaN(measure.divisor) {
		m.Note(fishref.NoteLeftOut, "the report's yearly F is printed as %q, which cannot be turned back into F; "+
			"it is kept as a column of that name", column)
		return
	}

	f := m.series.byYear(func(year int) float64 {
		if m.series.ofFleets("dead(B)", year) == 0 {
			return 0 // the report leaves such a year out
		}
		return measure.undo(m.derived.inYear("F", year).value)
	})
	if measure.over != "" {
		m.Note(fishref.NoteAssumed, "the report's yearly F is printed as %q, which is kept as a column and "+
			"multiplied back by its own %s", column, measure.over)
	} else {
		m.Reported.Uncertainty.F = m.series.byYear(func(year int) float64 {
			return measure.logSD(m.derived.inYear("F", year))
		})
	}
	if measure.basis == "" {
		m.AddSeries(names.Fbar, f, m.report.File)
		return
	}
	m.Reported.F = f
	m.Note(fishref.NoteAssumed, "the report's F, in its series and its reference points, is %s; "+
		"the stock's Fbar is a plain mean over ages, and so differs", measure.what)
}

func (f fMeasure) columnName() string {
	name := "F"
	if f.over != "" {
		name += "/" + f.over
	}
	if f.isLog {
		name = "log " + name
	}
	if f.isSmoothed {
		name = "running mean of " + name
	}
	return name
}

// undo returns the F that was printed as a value.
func (f fMeasure) undo(value float64) float64 {
	if f.isLog {
		value = math.Exp(value)
	}
	if value < 0 && value > -printed {
		return 0 // rounding in Z less M
	}
	return value * f.divisor
}

func (f fMeasure) logSD(q quantity) float64 {
	if f.isLog {
		q.value = 1
	}
	return q.logSD()
}
