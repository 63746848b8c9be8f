package ices

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/outlook"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// PastAdvice is one row of a past catch-options table.
type PastAdvice struct {
	Year      int     `json:"year"`
	IntendedF float64 `json:"intended_f"`
	// Catch is the total catch that was to give that F.
	Catch float64 `json:"catch"`
}

// pastAssessments are what assessors said at the time, from reports or from peels.
type pastAssessments struct {
	advice []PastAdvice
	// assessedSSB is each assessment's SSB for the year in which it was made.
	assessedSSB fishref.Series
	// terminalSSB and terminalF hold each peel's last year. Reports have none.
	terminalSSB, terminalF []fishref.Series
	notes                  fishref.Notes
}

// A peel's catch options are evenly spaced from Flim / 20 to 1.5 x Flim.
const (
	catchOptions         = 30
	flimOverLowestOption = 20
	highestOptionToFlim  = 1.5
)

// intendedFs returns the F of each catch option, and none without an Flim.
func intendedFs(flim fishref.Value) []float64 {
	f := flim.Or(0)
	if f <= 0 {
		return nil
	}
	return solve.Linear(f/flimOverLowestOption, highestOptionToFlim*f, catchOptions)
}

// hindcastPeels returns what each peel would have said, had it been the
// assessment of its day. lastYear is the reference's last year of F.
func hindcastPeels(
	ctx context.Context, reference stock.Stock, lastYear int, peels []stock.Stock, intended []float64,
) (pastAssessments, error) {
	var past pastAssessments
	assessedSSB := map[int]float64{}
	for i, peel := range peels {
		if err := ctx.Err(); err != nil {
			return pastAssessments{}, err
		}
		table, err := hindcast(peel, intended)
		if err != nil {
			return pastAssessments{}, fmt.Errorf("peel %d: %w", i, err)
		}
		for k, f := range intended {
			option := table.Options[k]
			past.advice = append(past.advice, PastAdvice{Year: option.Year, IntendedF: f, Catch: option.Catch})
		}

		// An assessment is made in the intermediate year, the one after its data end.
		intermediate := table.Intermediate[0]
		terminalYear := intermediate.Year - 1
		if _, seen := assessedSSB[intermediate.Year]; seen {
			return pastAssessments{}, check.Invalid("peel %d ends in %d, as does another", i, terminalYear)
		}
		assessedSSB[intermediate.Year] = intermediate.SSB

		// Mohn's rho compares terminal years, and F only where there was fishing.
		if terminalYear >= lastYear {
			past.notes = past.notes.With(fishref.NoteLeftOut, "peel %d is as long as the reference, and is left out", i)
			continue
		}
		history, err := peel.History()
		if err != nil {
			return pastAssessments{}, err
		}
		terminal := fishref.Range{First: terminalYear, Last: terminalYear}
		past.terminalSSB = append(past.terminalSSB, history.SSB.Within(terminal))
		if outlook.WasFished(reference, terminalYear) {
			past.terminalF = append(past.terminalF, history.Fbar.Within(terminal))
		}
	}
	for _, year := range slices.Sorted(maps.Keys(assessedSSB)) {
		past.assessedSSB.Years = append(past.assessedSSB.Years, year)
		past.assessedSSB.Values = append(past.assessedSSB.Values, assessedSSB[year])
	}
	return past, nil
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
	o := risk.ForecastOptions{Options: targets(risk.F, intended)}
	return risk.Forecast(assumed.Schedule, assumed.Recruitment, risk.Start(survivors), o)
}

// targets returns a catch option for each value of a quantity.
func targets(quantity risk.Quantity, values []float64) []risk.Target {
	return stats.Map(values, func(x float64) risk.Target { return risk.Target{Quantity: quantity, Value: x} })
}

// retrospectiveBias returns Mohn's rho of SSB and of F, or nil for both unless
// the peels give both.
func retrospectiveBias(reference stock.Summary, past pastAssessments) (ssb, f *refpoints.Rho, err error) {
	if len(past.terminalSSB) == 0 || len(past.terminalF) == 0 {
		return nil, nil, nil
	}
	rhoSSB, err := refpoints.MohnsRho(reference.SSB, past.terminalSSB)
	if err != nil {
		return nil, nil, err
	}
	rhoF, err := refpoints.MohnsRho(reference.Fbar, past.terminalF)
	if err != nil {
		return nil, nil, err
	}
	return &rhoSSB, &rhoF, nil
}
