package ices

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/outlook"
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
	outcomes, _, err := realise(reference, year, []float64{catch})
	if err != nil {
		return 0, err
	}
	if !outcomes[0].Met {
		return 0, check.Undefined("the stock could not have given a catch of %s in %d", format.Number(catch), year)
	}
	return outcomes[0].F, nil
}

func realise(reference stock.Stock, year int, catches []float64) ([]risk.Outcome, fishref.Notes, error) {
	s, notes, err := reference.Schedule(stock.ScheduleOptions{Years: fishref.Range{First: year, Last: year}, Fill: true})
	if err != nil {
		return nil, nil, err
	}
	start := risk.Start{Year: year}
	for age := s.FirstAge; age <= s.Ages().Last; age++ {
		n, ok := reference.N.At(age, year)
		if !ok {
			return nil, nil, check.Invalid("the reference assessment has no numbers at age %d in %d", age, year)
		}
		start.Numbers = append(start.Numbers, n)
	}
	table, err := risk.Forecast(s, srr.Constant{Recruits: 1}, start, risk.ForecastOptions{
		NoIntermediate: true, Options: stats.Map(catches, func(c float64) risk.Target { return risk.Target{Quantity: risk.Catch, Value: c} }),
	})
	return table.Options, notes, err
}

// hindcast makes the forecast that a peel would have given: three-year means,
// geometric mean recruitment, and status quo F in the intermediate year.
func hindcast(peel stock.Stock, intended []float64) (risk.CatchOptions, error) {
	survivors, _, err := peel.Survivors()
	if err != nil {
		return risk.CatchOptions{}, err
	}
	assumed, err := outlook.Of(peel, survivors.Year-1)
	if err != nil {
		return risk.CatchOptions{}, err
	}
	return risk.Forecast(assumed.Schedule, assumed.Recruitment, risk.Start(survivors), risk.ForecastOptions{
		Options: stats.Map(intended, func(f float64) risk.Target { return risk.Target{Quantity: risk.F, Value: f} }),
	})
}

// lookBack fills in the realisations, the assessed SSB and Mohn's rho.
func (r *PrecautionaryResult) lookBack(ctx context.Context, reference stock.Stock, peels []stock.Stock, intended []float64) error {
	advice := slices.Clone(r.Settings.Advice)
	assessed := map[int]float64{}
	var ssb, f []fishref.Series
	for i, peel := range peels {
		if err := ctx.Err(); err != nil {
			return err
		}
		table, err := hindcast(peel, intended)
		if err != nil {
			return fmt.Errorf("peel %d: %w", i, err)
		}
		for k, option := range table.Options[:len(intended)] {
			advice = append(advice, PastAdvice{Year: option.Year, IntendedF: intended[k], Catch: option.Catch})
		}
		now := table.Intermediate[0]
		if _, seen := assessed[now.Year]; seen {
			return check.Invalid("peel %d ends in %d, as does another", i, now.Year-1)
		}
		assessed[now.Year] = now.SSB

		lastYear := now.Year - 1
		if lastYear >= r.Inputs.History.Fbar.Span().Last {
			r.Notes = r.Notes.With(fishref.NoteLeftOut, "peel %d is as long as the reference, and is left out", i)
			continue
		}
		h, err := peel.History()
		if err != nil {
			return err
		}
		last := fishref.Range{First: lastYear, Last: lastYear}
		ssb = append(ssb, h.SSB.Within(last))
		if outlook.WasFished(reference, lastYear) {
			f = append(f, h.Fbar.Within(last))
		}
	}
	for i, year := range r.Settings.AssessedSSB.Years {
		assessed[year] = r.Settings.AssessedSSB.Values[i]
	}

	// The reference's last years are too unsettled to serve as the truth.
	settled := r.Inputs.History.Fbar.Span().Last - *r.Settings.Unconverged
	r.keepAssessed(assessed, settled)
	if err := r.realiseAll(ctx, reference, r.testable(reference, advice, settled)); err != nil {
		return err
	}
	if len(ssb) == 0 || len(f) == 0 {
		return nil
	}
	rhoSSB, err := refpoints.MohnsRho(r.Inputs.History.SSB, ssb)
	if err != nil {
		return err
	}
	rhoF, err := refpoints.MohnsRho(r.Inputs.History.Fbar, f)
	if err != nil {
		return err
	}
	r.RhoSSB, r.RhoF = &rhoSSB, &rhoF
	return nil
}

// keepAssessed keeps the past estimates of SSB up to the last settled year.
func (r *PrecautionaryResult) keepAssessed(assessed map[int]float64, settled int) {
	var late []int
	for _, year := range slices.Sorted(maps.Keys(assessed)) {
		if year > settled {
			late = append(late, year)
			continue
		}
		r.AssessedSSB.Years = append(r.AssessedSSB.Years, year)
		r.AssessedSSB.Values = append(r.AssessedSSB.Values, assessed[year])
	}
	r.leaveOut("the assessed SSB", late, "the reference has not converged there")
}

// testable returns the advice that the reference can turn into a realised F.
func (r *PrecautionaryResult) testable(reference stock.Stock, advice []PastAdvice, settled int) (kept []PastAdvice) {
	var late, none, closed []int
	for _, a := range advice {
		switch {
		case a.Year > settled:
			late = append(late, a.Year)
		case a.Catch == 0:
			none = append(none, a.Year)
		case reference.F.Years.Contains(a.Year) && !outlook.WasFished(reference, a.Year):
			closed = append(closed, a.Year)
		default:
			kept = append(kept, a)
		}
	}
	r.leaveOut("the advice", late, "the reference has not converged there")
	r.leaveOut("the advice of no catch", none, "it cannot err")
	r.leaveOut("the advice", closed, "there was no fishing to give a selectivity")
	return kept
}

func (r *PrecautionaryResult) leaveOut(what string, years []int, why string) {
	if len(years) > 0 {
		slices.Sort(years)
		r.Notes = r.Notes.With(fishref.NoteLeftOut, "%s for %s is left out, as %s", what, format.Years(slices.Compact(years)), why)
	}
}

// realiseAll takes a year's catch options together, since they share its schedule.
func (r *PrecautionaryResult) realiseAll(ctx context.Context, reference stock.Stock, advice []PastAdvice) error {
	var filled []int
	for len(advice) > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		year, n := advice[0].Year, 1
		for n < len(advice) && advice[n].Year == year {
			n++
		}
		outcomes, notes, err := realise(reference, year, stats.Map(advice[:n], func(a PastAdvice) float64 { return a.Catch }))
		if err != nil {
			return fmt.Errorf("the advice for %d: %w", year, err)
		}
		if notes.Has(fishref.NoteFilled) {
			filled = append(filled, year)
		}
		for i, o := range outcomes {
			if !o.Met {
				r.Notes = r.Notes.With(fishref.NoteShortfall, "the stock could not have given some of the catch options; they count as F = %g", perrecruit.MaxF)
			}
			r.Realisations = append(r.Realisations, refpoints.Realisation{Year: year, Intended: advice[i].IntendedF, Realised: o.F})
		}
		advice = advice[n:]
	}
	if len(filled) > 0 {
		slices.Sort(filled)
		r.Notes = r.Notes.With(fishref.NoteFilled, "for the realised F of %s, gaps in the reference were filled from other years", format.Years(slices.Compact(filled)))
	}
	return nil
}
