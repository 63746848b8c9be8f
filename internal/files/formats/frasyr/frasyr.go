// Package frasyr interprets the files of frasyr, the VPA of Japan's assessments: its
// inputs, and its result as an R object or as CSV.
package frasyr

import (
	"maps"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A result is what both forms of one hold.
type result struct {
	found.Content
	file   textfile.File
	tables map[names.Quantity]atage.Table
	series map[names.Role]fishref.Series

	// The R object alone states these. They are otherwise found from the tables.
	spawning  fishref.Value
	plusGroup *bool
	// endsUnfished says that the last year has indices only, and is projected.
	endsUnfished bool
}

func newResult(f textfile.File) *result {
	return &result{
		Content: found.Content{Format: found.Frasyr},
		file:    f,
		tables:  map[names.Quantity]atage.Table{},
		series:  map[names.Role]fishref.Series{},
	}
}

// needed are the tables that every result has.
var needed = []struct {
	quantity names.Quantity
	label    string
}{
	{quantity: names.Numbers, label: "numbers at age"},
	{quantity: names.Mortality, label: "fishing mortality at age"},
	{quantity: names.NaturalM, label: "M at age"},
	{quantity: names.Maturity, label: "maturity at age"},
	{quantity: names.StockWeight, label: "weight at age"},
}

// content checks the result, and adds what frasyr takes for granted.
func (r *result) content(want found.Request) (found.Content, error) {
	if err := r.checkShape(); err != nil {
		return found.Content{}, err
	}
	if err := r.dropForecast(); err != nil {
		return found.Content{}, err
	}
	if _, ok := r.tables[names.CatchWeight]; !ok {
		r.tables[names.CatchWeight] = r.tables[names.StockWeight].Clone()
	}
	r.settleSpawning()
	r.settlePlusGroup()
	r.notePope()
	if !want.KnowsFbar {
		r.settleFbar()
	}

	for _, q := range slices.Sorted(maps.Keys(r.tables)) {
		if err := r.Put(q, r.tables[q], r.file); err != nil {
			return found.Content{}, err
		}
	}
	r.series[names.Recruits] = r.tables[names.Numbers].FirstAge()
	for _, role := range slices.Sorted(maps.Keys(r.series)) {
		r.AddSeries(role, r.series[role], r.file)
	}
	return r.Content, r.CheckSize()
}

// checkShape holds the tables to the ages and years of N. The inputs of a retrospective
// run go on for longer.
func (r *result) checkShape() error {
	n := r.tables[names.Numbers]
	for _, need := range needed {
		t, ok := r.tables[need.quantity]
		if !ok {
			return r.file.Errorf(0, 0, "this is frasyr's result, but it has no %s; it may be cut short", need.label)
		}
		if t.Ages != n.Ages || !t.Years.Covers(n.Years) {
			return r.file.Errorf(0, 0, "the numbers are of ages %v in %v, but the %s is of ages %v in %v; "+
				"the file may be cut short", n.Ages, n.Years, need.label, t.Ages, t.Years)
		}
	}
	return nil
}

// dropForecast keeps the years up to the last with a catch. A VPA estimates no later one.
func (r *result) dropForecast() error {
	all := r.tables[names.Numbers].Years
	years := all
	for _, q := range []names.Quantity{names.Mortality, names.CatchNumbers} {
		if last, ok := r.tables[q].LastPositiveYear(); ok {
			years.Last = min(years.Last, last)
		}
	}
	if r.endsUnfished {
		years.Last = min(years.Last, all.Last-1)
	}
	if years.Len() == 0 || !r.tables[names.Numbers].Within(years).HasValues() {
		return r.file.Errorf(0, 0, "this is frasyr's result, but it has no year with both numbers and a catch")
	}
	if years != all {
		r.Note(fishref.NoteLeftOut, "the catch ends in %d, so the years after it are taken as a forecast and left out",
			years.Last)
	}
	for q, t := range r.tables {
		r.tables[q] = t.Within(years)
	}
	for role, s := range r.series {
		r.series[role] = s.Within(years)
	}
	return nil
}

// settleFbar takes the ages that have an F in the last year, as the plus group may move.
func (r *result) settleFbar() {
	f := r.tables[names.Mortality]
	ages := f.Ages
	for ages.Len() > 1 && math.IsNaN(f.Cell(ages.Last, f.Years.Last)) {
		ages.Last--
	}
	r.SetFbar(ages)
	r.FbarIsAllAges = true
	r.Note(fishref.NoteAssumed, "frasyr gives no Fbar ages, so F is the mean over all ages; set Fbar to choose")
}

// total adds a value over the ages that have one.
func total(ages fishref.Range, value func(age int) float64) float64 {
	sum := math.NaN()
	for age := ages.First; age <= ages.Last; age++ {
		if x := value(age); !math.IsNaN(x) {
			sum = fishref.Defined(sum).Or(0) + x
		}
	}
	return sum
}
