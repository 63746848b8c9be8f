package ices

import (
	"context"
	"fmt"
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

// realise takes each of some catches from the reference stock of one year.
func realise(reference stock.Stock, year int, catches []float64) ([]risk.Outcome, fishref.Notes, error) {
	thatYear := fishref.Range{First: year, Last: year}
	schedule, notes, err := reference.Schedule(stock.ScheduleOptions{Years: thatYear, Fill: true})
	if err != nil {
		return nil, nil, err
	}
	start := risk.Start{Year: year}
	for age := schedule.FirstAge; age <= schedule.Ages().Last; age++ {
		n, ok := reference.N.At(age, year)
		if !ok {
			return nil, nil, check.Invalid("the reference assessment has no numbers at age %d in %d", age, year)
		}
		start.Numbers = append(start.Numbers, n)
	}
	// The year's own recruits are among the numbers, so any curve serves.
	anyCurve := srr.Constant{Recruits: 1}
	o := risk.ForecastOptions{NoIntermediate: true, Options: targets(risk.Catch, catches)}
	table, err := risk.Forecast(schedule, anyCurve, start, o)
	if err != nil {
		return nil, nil, err
	}
	return table.Options, notes, nil
}

// pastErrors are the past assessments that the reference can judge.
type pastErrors struct {
	realisations []refpoints.Realisation
	assessedSSB  fishref.Series
	notes        fishref.Notes
}

// measureErrors takes the reference as the truth, up to its last settled year.
func measureErrors(ctx context.Context, reference stock.Stock, past pastAssessments, settled int) (pastErrors, error) {
	assessedSSB, ssbNotes := settledSSB(past.assessedSSB, settled)
	advice, adviceNotes := testableAdvice(reference, past.advice, settled)
	realisations, realisedNotes, err := realiseAdvice(ctx, reference, advice)
	if err != nil {
		return pastErrors{}, err
	}
	return pastErrors{
		realisations: realisations,
		assessedSSB:  assessedSSB,
		notes:        mergeNotes(ssbNotes, adviceNotes, realisedNotes),
	}, nil
}

// settledSSB returns the past estimates of SSB up to the last settled year.
func settledSSB(assessed fishref.Series, settled int) (fishref.Series, fishref.Notes) {
	kept := assessed.Within(fishref.Range{First: assessed.Span().First, Last: settled})
	late := assessed.Years[kept.Len():]
	return kept, leftOut("the assessed SSB", late, "the reference has not converged there")
}

// testableAdvice returns the advice that the reference can turn into a realised F.
func testableAdvice(reference stock.Stock, advice []PastAdvice, settled int) ([]PastAdvice, fishref.Notes) {
	var kept []PastAdvice
	var late, noCatch, closed []int
	for _, a := range advice {
		switch {
		case a.Year > settled:
			late = append(late, a.Year)
		case a.Catch == 0:
			noCatch = append(noCatch, a.Year)
		case reference.F.Years.Contains(a.Year) && !outlook.WasFished(reference, a.Year):
			closed = append(closed, a.Year)
		default:
			kept = append(kept, a)
		}
	}
	return kept, mergeNotes(
		leftOut("the advice", late, "the reference has not converged there"),
		leftOut("the advice of no catch", noCatch, "it cannot err"),
		leftOut("the advice", closed, "there was no fishing to give a selectivity"),
	)
}

// realiseAdvice returns the F that each advised catch would have caused.
func realiseAdvice(
	ctx context.Context, reference stock.Stock, advice []PastAdvice,
) ([]refpoints.Realisation, fishref.Notes, error) {
	var realisations []refpoints.Realisation
	var notes fishref.Notes
	var filled []int
	for len(advice) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		// A year's catch options go together, since they share its schedule.
		options := leadingYear(advice)
		advice = advice[len(options):]
		year := options[0].Year
		catches := stats.Map(options, func(a PastAdvice) float64 { return a.Catch })
		outcomes, scheduleNotes, err := realise(reference, year, catches)
		if err != nil {
			return nil, nil, fmt.Errorf("the advice for %d: %w", year, err)
		}
		if scheduleNotes.Has(fishref.NoteFilled) {
			filled = append(filled, year)
		}
		for i, outcome := range outcomes {
			if !outcome.Met {
				notes = notes.With(fishref.NoteShortfall,
					"the stock could not have given some of the catch options; they count as F = %g", perrecruit.MaxF)
			}
			realisations = append(realisations, refpoints.Realisation{
				Year:     year,
				Intended: options[i].IntendedF,
				Realised: outcome.F,
			})
		}
	}
	if len(filled) > 0 {
		notes = notes.With(fishref.NoteFilled,
			"for the realised F of %s, gaps in the reference were filled from other years",
			format.Years(distinctYears(filled)))
	}
	return realisations, notes, nil
}

// leadingYear returns the advice up to the first row of another year.
func leadingYear(advice []PastAdvice) []PastAdvice {
	n := 1
	for n < len(advice) && advice[n].Year == advice[0].Year {
		n++
	}
	return advice[:n]
}

// leftOut notes the years, if any, that could not be used.
func leftOut(what string, years []int, why string) fishref.Notes {
	var notes fishref.Notes
	if len(years) > 0 {
		notes = notes.With(fishref.NoteLeftOut,
			"%s for %s is left out, as %s", what, format.Years(distinctYears(years)), why)
	}
	return notes
}

// distinctYears returns the years ascending, each once.
func distinctYears(years []int) []int {
	sorted := slices.Clone(years)
	slices.Sort(sorted)
	return slices.Compact(sorted)
}
