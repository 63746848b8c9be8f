package main

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/stock"
)

// widened adds to some years all those on either side through which the cohorts can be
// followed. Dynamic B0 rests on earlier fishing, so it must not begin where the table does.
func widened(s stock.Stock, o stock.ScheduleOptions, years fishref.Range) fishref.Range {
	isWhole := func(year int) bool {
		o.Years = fishref.Range{First: year, Last: year}
		one, _, err := s.Yearly(o)
		return err == nil && len(one[0].N) > 0
	}
	for isWhole(years.First) && isWhole(years.First-1) {
		years.First--
	}
	for isWhole(years.Last) && isWhole(years.Last+1) {
		years.Last++
	}
	return years
}

// within keeps some years of a dynamic B0.
func within(d refpoints.Dynamic, years fishref.Range) refpoints.Dynamic {
	for _, series := range []*fishref.Series{&d.SSB, &d.B0, &d.Depletion, &d.B0FromFirstYear, &d.Recruits} {
		*series = series.Within(years)
	}
	return d
}

func spanOf(years []perrecruit.Year) fishref.Range {
	return fishref.Range{First: years[0].Year, Last: years[len(years)-1].Year}
}
