package ices

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/format"
	"github.com/fishref/fishref/internal/outlook"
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
	s, recruitment, err := outlook.Of(peel, survivors.Year-1)
	if err != nil {
		return risk.CatchOptions{}, err
	}
	return risk.Forecast(s, recruitment, risk.Start(survivors), risk.ForecastOptions{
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
	if err := r.realiseAll(reference, slices.DeleteFunc(advice, func(a PastAdvice) bool { return a.Year > settled || a.Catch == 0 })); err != nil {
		return err
	}
	if len(peels) == 0 {
		return nil
	}
	rhoSSB, err1 := refpoints.MohnsRho(r.Inputs.History.SSB, ssb)
	rhoF, err2 := refpoints.MohnsRho(r.Inputs.History.Fbar, f)
	r.RhoSSB, r.RhoF = &rhoSSB, &rhoF
	return cmp.Or(err1, err2)
}

// realiseAll takes a year's catch options together, since they share its schedule.
func (r *PrecautionaryResult) realiseAll(reference stock.Stock, advice []PastAdvice) error {
	for len(advice) > 0 {
		year, n := advice[0].Year, 1
		for n < len(advice) && advice[n].Year == year {
			n++
		}
		outcomes, err := realise(reference, year, stats.Map(advice[:n], func(a PastAdvice) float64 { return a.Catch }))
		if err != nil {
			return fmt.Errorf("the advice for %d: %w", year, err)
		}
		for i, o := range outcomes {
			if !o.Met {
				r.Notes = r.Notes.With(fishref.NoteShortfall, "the stock could not have given some of the catch options; they count as F = %g", perrecruit.MaxF)
			}
			r.Realisations = append(r.Realisations, refpoints.Realisation{Year: year, Intended: advice[i].IntendedF, Realised: o.F})
		}
		advice = advice[n:]
	}
	return nil
}
