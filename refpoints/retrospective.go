package refpoints

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Rho is the retrospective bias of Mohn (1999).
type Rho struct {
	// Errors are (peel - reference) / reference in each peel's last year.
	Errors []float64 `json:"errors"`
	// Mean is what ICES reports as Mohn's rho; Sum is Mohn's own definition.
	Mean  float64       `json:"mean"`
	Sum   float64       `json:"sum"`
	Notes fishref.Notes `json:"notes"`
}

// MohnsRho compares the last year of each peel with the reference assessment.
// If the reference itself is among the peels, it is left out, with a note.
func MohnsRho(reference fishref.Series, peels []fishref.Series) (Rho, error) {
	if err := check.Series("the reference", reference, check.NonNegative); err != nil {
		return Rho{}, err
	}
	if len(peels) == 0 {
		return Rho{}, check.Invalid("there are no peels")
	}
	var rho Rho
	ends := map[int]bool{}
	for i, peel := range peels {
		if err := check.Series(fmt.Sprint("peel ", i), peel, check.NonNegative); err != nil {
			return Rho{}, err
		}
		truth, _ := reference.At(peel.Span().Last)
		if peel.Len() == 0 || truth < 1/check.Huge {
			return Rho{}, check.Invalid("peel %d is empty, or ends in %d, for which the reference has no value above zero", i, peel.Span().Last)
		}
		year := peel.Span().Last
		estimate := peel.Values[peel.Len()-1]
		switch isWhole := year == reference.Span().Last; {
		case isWhole && edge.On(estimate, truth):
			rho.Notes = rho.Notes.With(fishref.NoteLeftOut, "peel %d is the reference itself, and is left out", i)
			continue
		case isWhole:
			rho.Notes = rho.Notes.With(fishref.NoteInconsistent, "peel %d ends in %d, as the reference does", i, year)
		case ends[year]:
			rho.Notes = rho.Notes.With(fishref.NoteInconsistent, "more than one peel ends in %d, and each counts", year)
		}
		ends[year] = true
		rho.Errors = append(rho.Errors, estimate/truth-1)
	}
	if len(rho.Errors) == 0 {
		return Rho{}, check.Invalid("there are no peels but the reference itself")
	}
	rho.Mean, rho.Sum = stats.Mean(rho.Errors), floats.Sum(rho.Errors)
	return rho, nil
}

// A Realisation is the F that a forecast intended for a year, and the F that its
// catch would have caused on the stock as it is now known to have been.
type Realisation struct {
	Year     int     `json:"year"`
	Intended float64 `json:"intended"`
	Realised float64 `json:"realised"`
}

// A Margin is a precautionary point that was measured from past errors.
//
// The i-th worst of n years is beaten by a new year with chance i / (n + 1), so
// the point lies at that rank, between years if need be. R's default quantile
// would give more risk than was asked for.
type Margin struct {
	Point float64 `json:"point"`
	// Ratios are each year's error: realised over intended F at Flim, or assessed
	// over true SSB.
	Ratios fishref.Series `json:"ratios"`
	// Risk is what the point delivers. With too few years for the risk asked
	// for, the worst year sets the point and Risk is 1 / (n + 1).
	Risk  float64       `json:"risk"`
	Notes fishref.Notes `json:"notes"`
}

// worst returns the ratio that a new year exceeds with the given risk.
func (m *Margin) worst(name string, risk float64) (float64, error) {
	n := m.Ratios.Len()
	if n < 3 {
		return 0, check.Undefined("%s needs past errors in at least 3 years, and there are %d", name, n)
	}
	if m.Risk = max(risk, 1/float64(n+1)); edge.Above(m.Risk, risk) {
		m.Notes = m.Notes.With(fishref.NoteUninformative, "%s rests on %d years, too few for a risk of %g; the worst year sets it, for a risk of %.2f", name, n, risk, m.Risk)
	}
	ratio := stats.Interpolate(solve.Linear(1, float64(n), n), slices.Sorted(slices.Values(m.Ratios.Values)), float64(n+1)*(1-risk))
	if edge.Below(ratio, 1) {
		m.Notes = m.Notes.With(fishref.NoteInconsistent, "past assessments erred on the safe side, so %s lies beyond its limit point", name)
	}
	return ratio, nil
}

// FpaFromRealised returns the highest intended F that has only the given risk
// of a realised F above Flim (ICES 2002). A year may have a whole table of catch
// options or just the one advised; its realised F is interpolated between them,
// and is proportional beyond them.
func FpaFromRealised(flim float64, past []Realisation, risk float64) (Margin, error) {
	if err := cmp.Or(check.Positive("Flim", flim), check.Probability("the risk", risk)); err != nil {
		return Margin{}, err
	}
	byYear := map[int][]Realisation{}
	for _, r := range past {
		if err := cmp.Or(check.Positive("intended F", r.Intended), check.Positive("realised F", r.Realised)); err != nil {
			return Margin{}, fmt.Errorf("in %d: %w", r.Year, err)
		}
		byYear[r.Year] = append(byYear[r.Year], r)
	}
	var m Margin
	for _, year := range slices.Sorted(maps.Keys(byYear)) {
		options := byYear[year]
		slices.SortFunc(options, func(a, b Realisation) int { return cmp.Compare(a.Intended, b.Intended) })
		i := slices.IndexFunc(options, func(r Realisation) bool { return r.Realised >= flim })
		end := options[0]
		if i < 0 {
			end = options[len(options)-1]
		}
		ratio := end.Realised / end.Intended
		if i > 0 {
			a, b := options[i-1], options[i]
			ratio = flim / stats.Interpolate([]float64{a.Realised, b.Realised}, []float64{a.Intended, b.Intended}, flim)
		}
		m.Ratios.Years, m.Ratios.Values = append(m.Ratios.Years, year), append(m.Ratios.Values, ratio)
	}
	ratio, err := m.worst("Fpa", risk)
	if err != nil {
		return Margin{}, err
	}
	m.Point = flim / ratio
	return m, nil
}

// BpaFromAssessed returns the assessed SSB at which the true SSB has only the
// given risk of being below Blim (ICES 2002). assessed holds each past
// assessment's estimate for its own year, and truth the reference assessment.
func BpaFromAssessed(blim float64, assessed, truth fishref.Series, risk float64) (Margin, error) {
	if err := cmp.Or(check.Positive("Blim", blim), check.Probability("the risk", risk),
		check.Series("assessed SSB", assessed, check.Positive), check.Series("true SSB", truth, check.Positive)); err != nil {
		return Margin{}, err
	}
	var m Margin
	var unmatched []int
	for i, year := range assessed.Years {
		if ssb, ok := truth.At(year); ok {
			m.Ratios.Years, m.Ratios.Values = append(m.Ratios.Years, year), append(m.Ratios.Values, assessed.Values[i]/ssb)
		} else {
			unmatched = append(unmatched, year)
		}
	}
	if len(unmatched) > 0 {
		m.Notes = m.Notes.With(fishref.NoteLeftOut, "the assessed SSB of %s has no true SSB beside it, and is left out", format.Years(unmatched))
	}
	ratio, err := m.worst("Bpa", risk)
	if err != nil {
		return Margin{}, err
	}
	m.Point = blim * ratio
	return m, nil
}
