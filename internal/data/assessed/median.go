package assessed

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock/reported"
)

// Layout describes what stocks must share if they are to have a [Median].
func (s *Stock) Layout() string {
	age, _ := s.AgeAtRecruitment()
	layout := fmt.Sprint(s.Ages(), s.Fbar, s.PlusGroup, age, s.Paired, s.Reported.SSBBasis, len(s.Surveys))
	for _, sex := range s.Sexes {
		layout += fmt.Sprintf(" %q:", sex.Name)
		for _, fleet := range sex.Fleets {
			layout += fmt.Sprintf(" %q", fleet.Name)
		}
	}
	return layout
}

// Median returns the median of each value, over valid stocks of one [Stock.Layout]. A value
// that most of them lack is missing. It also names the stock's own tables that differ.
func Median(all []Stock) (median Stock, differing []string) {
	median = all[0].Clone()
	median.Notes = nil
	tables := make([][]*atage.Table, len(all))
	for i := range all {
		tables[i] = all[i].everyTable()
	}
	for k, table := range median.everyTable() {
		var differs bool
		*table, differs = medianTable(stats.Map(tables, func(own []*atage.Table) atage.Table { return *own[k] }))
		if differs && k < len(Quantities) {
			differing = append(differing, Quantities[k].Label)
		}
	}
	for _, k := range SeriesKinds {
		*k.Series(&median.Summary) = medianSeries(stats.Map(all, func(s Stock) fishref.Series {
			return *k.Series(&s.Summary)
		}))
	}
	for i, column := range median.Columns {
		median.Columns[i].Series = medianSeries(stats.Map(all, func(s Stock) fishref.Series {
			return s.columnNamed(column.Name)
		}))
	}
	median.dropUnshared(all)
	return median, differing
}

// everyTable has those of [Quantities] first.
func (s *Stock) everyTable() (tables []*atage.Table) {
	for _, q := range Quantities {
		tables = append(tables, q.Table(s))
	}
	for i := range s.Sexes {
		for _, t := range s.Sexes[i].tables() {
			tables = append(tables, t.table)
		}
	}
	for i := range s.Surveys {
		tables = append(tables, &s.Surveys[i].Index)
	}
	return tables
}

func (s *Stock) columnNamed(name string) fishref.Series {
	i := slices.IndexFunc(s.Columns, func(c Column) bool { return c.Name == name })
	if i < 0 {
		return fishref.Series{}
	}
	return s.Columns[i].Series
}

// dropUnshared leaves out what has no median, unless all the stocks agree on it.
func (s *Stock) dropUnshared(all []Stock) {
	isOther := func(other Stock) bool {
		return !reflect.DeepEqual(other.Reported, all[0].Reported) ||
			!reflect.DeepEqual(other.Lengths, all[0].Lengths) ||
			!reflect.DeepEqual(other.CV, all[0].CV) ||
			!slices.Equal(other.NumbersCV, all[0].NumbersCV)
	}
	if !slices.ContainsFunc(all, isOther) {
		return
	}
	var none Stock
	s.Reported = reported.Results{SSBBasis: s.Reported.SSBBasis}
	s.Lengths = none.Lengths
	s.CV = none.CV
	s.NumbersCV = none.NumbersCV
	s.Note(fishref.NoteLeftOut, "the iterations' own reference points, uncertainty and lengths are not all the same, "+
		"and are left out")
}

func medianTable(all []atage.Table) (median atage.Table, differs bool) {
	var ages, years []fishref.Range
	for _, t := range all {
		if !t.IsZero() {
			ages = append(ages, t.Ages)
			years = append(years, t.Years)
		}
	}
	if !isEnough(len(ages), len(all)) {
		return atage.Table{}, false
	}
	known := make([]float64, 0, len(all))
	median = atage.Build(middleRange(ages), middleRange(years), func(age, year int) float64 {
		known = known[:0]
		for i := range all {
			if x, ok := all[i].At(age, year); ok {
				known = append(known, x)
			}
		}
		if !isEnough(len(known), len(all)) {
			return math.NaN()
		}
		if slices.Min(known) == slices.Max(known) {
			return known[0]
		}
		differs = true
		return stats.Median(known)
	})
	return median, differs
}

func medianSeries(all []fishref.Series) (median fishref.Series) {
	byYear := map[int][]float64{}
	var years []int
	for _, series := range all {
		for i, year := range series.Years {
			if byYear[year] == nil {
				years = append(years, year)
			}
			byYear[year] = append(byYear[year], series.Values[i])
		}
	}
	slices.Sort(years)
	for _, year := range years {
		if isEnough(len(byYear[year]), len(all)) {
			median.Years = append(median.Years, year)
			median.Values = append(median.Values, stats.Median(byYear[year]))
		}
	}
	return median
}

func isEnough(known, of int) bool { return 2*known >= of }

// middleRange returns the range that at least half of some reach at each end.
func middleRange(all []fishref.Range) fishref.Range {
	firsts := stats.Map(all, func(r fishref.Range) int { return r.First })
	lasts := stats.Map(all, func(r fishref.Range) int { return r.Last })
	slices.Sort(firsts)
	slices.Sort(lasts)
	return fishref.Range{First: firsts[(len(all)-1)/2], Last: lasts[len(all)/2]}
}
