package assessed

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/numerics/lognormal"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock/reported"
)

func hasUncertaintyAtAge(u *reported.Uncertainty) bool {
	return len(u.Covariance) > 0 || len(u.Draws) > 0
}

func clearUncertaintyAtAge(u *reported.Uncertainty) {
	u.Year = 0
	u.Ages = fishref.Range{}
	u.Covariance = nil
	u.Draws = nil
}

// DropUncertaintyAtAge leaves out the covariance and the draws, once they are no longer
// of the stock's N and F.
func (s *Stock) DropUncertaintyAtAge(why string) {
	u := &s.Reported.Uncertainty
	if hasUncertaintyAtAge(u) {
		s.Note(fishref.NoteLeftOut, "%s in %d is left out, as %s", droppedUncertainty, u.Year, why)
		clearUncertaintyAtAge(u)
	}
}

const droppedUncertainty = "the file's uncertainty of N and F"

// TellsOfDroppedUncertainty reports whether a note is that of [Stock.DropUncertaintyAtAge].
func TellsOfDroppedUncertainty(n fishref.Note) bool {
	return strings.HasPrefix(n.Text, droppedUncertainty)
}

// ForgetDrawnSurvivors is for a new M. Survivors that N does not hold came from the old one.
func (s *Stock) ForgetDrawnSurvivors() {
	u := &s.Reported.Uncertainty
	if len(u.Draws) > 0 && s.N.Row(u.Year+1) == atage.MissingRow {
		u.Draws = stats.Map(u.Draws, func(d reported.Draw) reported.Draw { return reported.Draw{N: d.N, F: d.F} })
	}
}

// cutUncertainty keeps that of some years.
func (s *Stock) cutUncertainty(years fishref.Range) {
	u := &s.Reported.Uncertainty
	u.SSB = u.SSB.Within(years)
	u.Recruits = u.Recruits.Within(years)
	u.F = u.F.Within(years)
	if u.Year > years.Last {
		s.DropUncertaintyAtAge(fmt.Sprint("the stock ends in ", years.Last))
	}
}

// cutUncertaintyAtAge keeps that of some ages, in a valid stock.
func (s *Stock) cutUncertaintyAtAge(ages fishref.Range) {
	u := &s.Reported.Uncertainty
	if !hasUncertaintyAtAge(u) {
		return
	}
	kept := atage.Overlap(ages, u.Ages)
	if kept.Len() == 0 {
		s.DropUncertaintyAtAge("the stock has none of its ages")
		return
	}
	var ofN, ofF []int
	for age := kept.First; age <= kept.Last; age++ {
		ofN = append(ofN, age-u.Ages.First)
		ofF = append(ofF, age-u.Ages.First+u.Ages.Len())
	}
	states := slices.Concat(ofN, ofF)
	pick := func(values []float64, places []int) []float64 {
		return stats.Map(places, func(i int) float64 { return values[i] })
	}

	u.Ages = kept
	if len(u.Covariance) > 0 {
		u.Covariance = stats.Map(states, func(i int) []float64 { return pick(u.Covariance[i], states) })
	}
	if len(u.Draws) > 0 {
		u.Draws = stats.Map(u.Draws, func(d reported.Draw) reported.Draw {
			cut := reported.Draw{N: pick(d.N, ofN), F: pick(d.F, ofN)}
			if len(d.Survivors) > 0 {
				cut.Survivors = pick(d.Survivors, ofN)
			}
			return cut
		})
	}
}

func (s *Stock) validateUncertaintyAtAge() error {
	u := &s.Reported.Uncertainty
	if !hasUncertaintyAtAge(u) {
		return nil
	}
	if err := atage.CheckExtent(u.Ages, fishref.Range{First: u.Year, Last: u.Year}); err != nil {
		return check.In("the uncertainty at age", err)
	}
	if !s.N.IsZero() && (!s.N.Ages.Covers(u.Ages) || !s.N.Years.Contains(u.Year)) {
		return check.Invalid("the uncertainty is of the ages %v in %d, but N has the ages %v in %v",
			u.Ages, u.Year, s.N.Ages, s.N.Years)
	}
	return cmp.Or(validateCovariance(u.Covariance, 2*u.Ages.Len()), validateDraws(u.Draws, u.Ages))
}

func validateCovariance(covariance [][]float64, states int) error {
	if len(covariance) == 0 {
		return nil
	}
	return lognormal.Validate(covariance, states)
}

func validateDraws(draws []reported.Draw, ages fishref.Range) error {
	for i, d := range draws {
		if len(d.N) != ages.Len() || len(d.F) != ages.Len() {
			return check.Invalid("draw %d has %d values of N and %d of F, for the ages %v",
				i+1, len(d.N), len(d.F), ages)
		}
		if n := len(d.Survivors); n > 0 && n != ages.Len() {
			return check.Invalid("draw %d has %d Survivors, for the ages %v", i+1, n, ages)
		}
		err := cmp.Or(
			check.Each("N", d.N, check.NonNegative),
			check.Each("F", d.F, check.NonNegative),
			check.Each("Survivors", d.Survivors, check.NonNegative),
		)
		if err != nil {
			return check.In(fmt.Sprint("draw ", i+1), err)
		}
	}
	return nil
}
