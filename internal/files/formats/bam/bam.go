// Package bam interprets the .rdat file of the Beaufort Assessment Model. Each stock has
// a BAM of its own, so most parts of the file are optional, and some have several names.
package bam

import (
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/join"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/stock/reported"
)

// printing is how far two figures may differ for having been printed to a few digits.
const printing = 1e-4

// Is reports whether an object is BAM's results.
func Is(o *robject.Object) bool {
	return o.Get("N.age") != nil && o.Get("t.series") != nil && o.Get("a.series") != nil
}

type reader struct {
	*fitted.Model
	want  found.Request
	units units
	stock join.Season
	f, z  atage.Table
	// body is the weight of a fish at the start of the year.
	body atage.Table
	// isReprodOfLastYear says that the biology behind BAM's points is that of its last year.
	isReprodOfLastYear bool
}

// Read reads the object, which came from a file.
func Read(o *robject.Object, f textfile.File, want found.Request) (found.Content, error) {
	r := &reader{Model: fitted.New(o, f, found.BAM, "BAM's results"), want: want}
	r.Name = r.info("species")
	return r.Result(r.readExtent, r.readMortality, r.readUnits, r.readSpawning, r.readFleets,
		r.readSummary, r.readF, r.readPoints, r.readCurve)
}

func (r *reader) info(name string) string {
	return strings.TrimSpace(r.Object.Get("info", name).Text())
}

func (r *reader) readExtent() {
	n := r.Part("N.age").Labelled()
	years := fishref.Range{First: r.Int("parms$styr"), Last: r.Int("parms$endyr")}
	r.SetExtent(n.Ages, years)
	r.MarksPlusGroup = true
	if n.Years.Last > years.Last {
		r.Note(fishref.NoteLeftOut, "the numbers after %d are a projection, and are left out", years.Last)
	}
}

// table returns a matrix for the model's years. Where ages start at 0, some are labelled from 1.
func (r *reader) table(path string) atage.Table {
	t := r.Part(path).Labelled()
	if t.Ages == (fishref.Range{First: 1, Last: r.Ages.Len()}) {
		t.Ages = r.Ages
	}
	if t.Ages != r.Ages || !t.Years.Covers(r.Years) {
		r.Failf("%s is of the ages %v and the years %v, but the model is of %v and %v",
			path, t.Ages, t.Years, r.Ages, r.Years)
	}
	return t.Within(r.Years)
}

// optionalTable returns the zero table for one that is not there.
func (r *reader) optionalTable(path string) atage.Table {
	if !r.Holds(path) {
		return atage.Table{}
	}
	return r.table(path)
}

// atAge returns the first of some columns of a.series that is there, as the same in all years.
func (r *reader) atAge(columns ...string) atage.Table {
	for _, name := range columns {
		values := r.Object.Get("a.series").Column(name)
		if len(values) == 0 {
			continue
		}
		if len(values) != r.Ages.Len() {
			r.Failf("a.series$%s has %d values for the ages %v", name, len(values), r.Ages)
		}
		return r.Build(func(age, _ int) float64 { return fitted.At(values, age-r.Ages.First) })
	}
	return atage.Table{}
}

// series returns a column of t.series, which is empty if there is none.
func (r *reader) series(name string) fishref.Series {
	frame := r.Object.Get("t.series")
	values := frame.Column(name)
	years, isRun := frame.Get("year").Span()
	if !isRun || (len(values) > 0 && len(values) != years.Len()) {
		r.Failf("t.series has no run of years that fits its column %s", name)
	}
	return r.ByYear(func(year int) float64 { return fitted.At(values, year-years.First) })
}

func difference(a, b atage.Table) atage.Table {
	return a.With(func(age, year int, x float64) float64 { return max(0, x-b.Cell(age, year)) })
}

func (r *reader) readMortality() {
	r.stock.N = r.table("N.age")
	r.RequireValues("N.age", r.stock.N)
	r.f = r.optionalTable("F.age")
	r.z = r.optionalTable("Z.age")
	m := r.optionalTable("M.age")
	if m.IsZero() {
		m = r.atAge("M")
	}

	switch {
	case !r.f.IsZero() && !r.z.IsZero():
		// M changes over the years in some models, and only Z shows it.
		m = r.z.With(func(age, year int, z float64) float64 {
			f := r.f.Cell(age, year)
			if fitted.Agree(z, f+m.Cell(age, year), printing) {
				return m.Cell(age, year)
			}
			return z - f
		})
	case !r.z.IsZero() && !m.IsZero():
		r.f = difference(r.z, m)
	case r.f.IsZero() || m.IsZero():
		r.Failf("two of F.age, Z.age and M are needed")
	}
	r.stock.M = m
	r.z = r.Sum(r.f, m)
	r.RequireValues("F or M", r.z)
}

func (r *reader) readSummary() {
	r.Publish(names.SSB, r.series("SSB"))
	r.Publish(names.Recruits, r.series("recruits"))
	biomass := r.series("B")
	r.Publish(names.Biomass, r.ByYear(func(year int) float64 { return r.units.biomass * fitted.In(biomass, year) }))

	r.Keep("F/Fmsy", r.series("F.Fmsy"))
	isIndex := func(name string) bool { return strings.HasPrefix(name, "U.") && strings.HasSuffix(name, ".ob") }
	indices := where(r.Object.Get("t.series").Names(), isIndex)
	if !r.Affords(len(indices)) {
		return
	}
	for _, name := range indices {
		r.Keep(strings.TrimSuffix(name, ".ob"), r.series(name))
	}
}

func where(all []string, holds func(string) bool) []string {
	return slices.DeleteFunc(slices.Clone(all), func(name string) bool { return !holds(name) })
}

// readF allows for older models, whose full F is the sum of the fleets'.
func (r *reader) readF() {
	full := r.series("F.full")
	r.Reported.F = full
	r.Reported.FBasis = reported.Apical
	what := "the highest at any age"
	const margin = 1.01
	exceeds := func(year int) bool { return fitted.In(full, year) > margin*fitted.Highest(r.f, year) }
	if len(r.f.YearsWhere(exceeds)) > r.Years.Len()/2 {
		r.Reported.FBasis = reported.SumOfApical
		what = "the sum of the fleets' fully selected F"
	}
	r.Note(fishref.NoteAssumed, "BAM's F, in its series and its reference points, is %s; "+
		"the stock's Fbar is a plain mean over ages, and so may differ", what)
	if !r.want.KnowsFbar {
		r.TakePeakAge(r.f, "BAM")
	}
}

// parameter returns the first of some that is there, or NaN.
func (r *reader) parameter(spellings ...string) float64 {
	for _, name := range spellings {
		for _, list := range []string{"parms$", "spr.brps$"} {
			if x, ok := r.Value(list + name).Get(); ok {
				return x
			}
		}
	}
	return math.NaN()
}
