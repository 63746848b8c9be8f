// Package outlook holds what a customary short-term forecast assumes of an
// assessed stock, for closed loops and hindcasts alike.
package outlook

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// An Outlook is the schedule and the recruitment of the years to come.
type Outlook struct {
	Schedule    perrecruit.Schedule
	Recruitment srr.Constant
	Notes       fishref.Notes
}

// RecentYears is how many years the schedule averages.
const RecentYears = 3

// Of returns the mean schedule of the last three years of fishing up to last, and
// geometric mean recruitment.
func Of(s stock.Stock, last int) (Outlook, error) {
	history, err := s.History()
	if err != nil {
		return Outlook{}, err
	}
	schedule, notes, err := s.Schedule(stock.ScheduleOptions{Years: FishedYears(s, last), Fill: true})
	if err != nil {
		return Outlook{}, err
	}

	// An assessment gives no numbers to a year class that it never saw.
	seen := slices.DeleteFunc(history.Recruits.Values, func(r float64) bool { return r == 0 })
	if len(seen) == 0 {
		return Outlook{}, check.Invalid("the stock has no recruits above zero")
	}
	recruitment := srr.Constant{Recruits: math.Exp(stats.Mean(stats.Logs(seen)))}
	return Outlook{Schedule: schedule, Recruitment: recruitment, Notes: notes}, nil
}

// FishedYears returns the last three years of fishing up to last. It reaches back past
// any closed years, which have no selectivity.
func FishedYears(s stock.Stock, last int) fishref.Range {
	last = min(last, s.F.Years.Last)
	first := last
	fished := 0
	for year := last; year >= s.F.Years.First && fished < RecentYears; year-- {
		if WasFished(s, year) {
			first = year
			fished++
		}
	}
	return fishref.Range{First: first, Last: last}
}

// WasFished reports whether F is above zero at any of the Fbar ages in a year.
func WasFished(s stock.Stock, year int) bool {
	for age := s.Fbar.First; age <= s.Fbar.Last; age++ {
		if f, _ := s.F.At(age, year); f > 0 {
			return true
		}
	}
	return false
}

// Before returns the part of a series that precedes a year, or all of it if the year
// was not set. It shares the series' memory.
func Before(s fishref.Series, year int) fishref.Series {
	n := s.Len()
	for year != 0 && n > 0 && s.Years[n-1] >= year {
		n--
	}
	return fishref.Series{Years: s.Years[:n], Values: s.Values[:n]}
}
