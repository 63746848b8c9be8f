// Package outlook holds what a customary short-term forecast assumes of an
// assessed stock, for closed loops and hindcasts alike.
package outlook

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// Of returns the mean schedule of the three years up to last, and geometric mean
// recruitment.
func Of(s stock.Stock, last int) (perrecruit.Schedule, srr.Constant, error) {
	schedule, _, err1 := s.Schedule(stock.ScheduleOptions{Years: fishref.Range{First: max(s.F.Years.First, last-2), Last: last}, Fill: true})
	h, err2 := s.History()
	if err := cmp.Or(err1, err2, check.Series("recruits", h.Recruits, check.Positive)); err != nil {
		return perrecruit.Schedule{}, srr.Constant{}, err
	}
	return schedule, srr.Constant{Recruits: math.Exp(stats.Mean(stats.Logs(h.Recruits.Values)))}, nil
}
