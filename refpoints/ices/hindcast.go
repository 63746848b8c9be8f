package ices

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/format"
	"github.com/fishref/fishref/internal/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// PastAdvice is one row of a past catch-options table.
type PastAdvice struct {
	Year      int     `json:"year"`
	IntendedF float64 `json:"intended_f"`
	// Catch is the total catch that was to give that F.
	Catch float64 `json:"catch"`
}

// RealisedF returns the F that a catch would have caused in a past year, on the
// numbers, selectivity and weights of the reference assessment. Gaps in that
// year's weights are filled. It is undefined if the stock could not have given
// the catch.
func RealisedF(reference stock.Stock, year int, catch float64) (float64, error) {
	outcomes, err := realise(reference, year, []float64{catch})
	if err != nil {
		return 0, err
	}
	if !outcomes[0].Met {
		return 0, check.Undefined("the stock could not have given a catch of %s in %d", format.Number(catch), year)
	}
	return outcomes[0].F, nil
}

func realise(reference stock.Stock, year int, catches []float64) ([]risk.Outcome, error) {
	s, _, err := reference.Schedule(stock.ScheduleOptions{Years: fishref.Range{First: year, Last: year}, Fill: true})
	if err != nil {
		return nil, err
	}
	start := risk.Start{Year: year}
	for age := s.FirstAge; age <= s.Ages().Last; age++ {
		n, ok := reference.N.At(age, year)
		if !ok {
			return nil, check.Invalid("the reference assessment has no numbers at age %d in %d", age, year)
		}
		start.Numbers = append(start.Numbers, n)
	}
	table, err := risk.Forecast(s, srr.Constant{Recruits: 1}, start, risk.ForecastOptions{
		NoIntermediate: true, Options: stats.Map(catches, func(c float64) risk.Target { return risk.Target{Quantity: risk.Catch, Value: c} }),
	})
	return table.Options, err
}

// hindcast makes the forecast that a peel would have given: three-year means,
// geometric mean recruitment, and status quo F in the intermediate year.
func hindcast(peel stock.Stock, intended []float64) (risk.CatchOptions, error) {
	survivors, _, err := peel.Survivors()
	if err != nil {
		return risk.CatchOptions{}, err
	}
	years := fishref.Range{First: max(survivors.Year-3, peel.F.Years.First), Last: survivors.Year - 1}
	s, _, err1 := peel.Schedule(stock.ScheduleOptions{Years: years, Fill: true})
	h, err2 := peel.History()
	if err := cmp.Or(err1, err2); err != nil {
		return risk.CatchOptions{}, err
	}
	return risk.Forecast(s, srr.Constant{Recruits: math.Exp(stats.Mean(stats.Logs(h.Recruits.Values)))}, risk.Start(survivors), risk.ForecastOptions{
		Options: stats.Map(intended, func(f float64) risk.Target { return risk.Target{Quantity: risk.F, Value: f} }),
	})
}

// lookBack fills in the realisations, the assessed SSB and Mohn's rho.
func (r *PrecautionaryResult) lookBack(reference stock.Stock, peels []stock.Stock, intended []float64) error {
	settled := r.Inputs.History.Fbar.Span().Last - *r.Settings.Unconverged
	advice, assessed := append([]PastAdvice(nil), r.Settings.Advice...), map[int]float64{}
	var ssb, f []fishref.Series
	for i, peel := range peels {
		table, err := hindcast(peel, intended)
		if err != nil {
			return fmt.Errorf("peel %d: %w", i, err)
		}
		for k, option := range table.Options[:len(intended)] {
			advice = append(advice, PastAdvice{option.Year, intended[k], option.Catch})
		}
		now := table.Intermediate[0]
		if _, seen := assessed[now.Year]; seen {
			return check.Invalid("peel %d ends in %d, as does another", i, now.Year-1)
		}
		assessed[now.Year] = now.SSB
		h, _ := peel.History() // hindcast has checked it
		before := fishref.Range{First: now.Year - 1, Last: now.Year - 1}
		ssb, f = append(ssb, h.SSB.Within(before)), append(f, h.Fbar.Within(before))
	}
	for _, year := range r.Inputs.History.SSB.Years {
		if x, ok := assessed[year]; ok && year <= settled {
			r.AssessedSSB.Years, r.AssessedSSB.Values = append(r.AssessedSSB.Years, year), append(r.AssessedSSB.Values, x)
		}
	}
	for _, a := range advice {
		if a.Year > settled || a.Catch == 0 {
			continue
		}
		outcomes, err := realise(reference, a.Year, []float64{a.Catch})
		if err != nil {
			return fmt.Errorf("the advice for %d: %w", a.Year, err)
		}
		if !outcomes[0].Met {
			r.Notes = r.Notes.With(fishref.NoteShortfall, "the stock could not have given some of the catch options; they count as F = %g", perrecruit.MaxF)
		}
		r.Realisations = append(r.Realisations, refpoints.Realisation{Year: a.Year, Intended: a.IntendedF, Realised: outcomes[0].F})
	}
	if len(peels) == 0 {
		return nil
	}
	rhoSSB, err1 := refpoints.MohnsRho(r.Inputs.History.SSB, ssb)
	rhoF, err2 := refpoints.MohnsRho(r.Inputs.History.Fbar, f)
	r.RhoSSB, r.RhoF = &rhoSSB, &rhoF
	return cmp.Or(err1, err2)
}
