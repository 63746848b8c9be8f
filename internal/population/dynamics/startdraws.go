package dynamics

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// Clone returns a copy that shares no memory with the original.
func (s Start) Clone() Start {
	s.Numbers = slices.Clone(s.Numbers)
	s.CV = slices.Clone(s.CV)
	s.PastSSB = slices.Clone(s.PastSSB)
	s.NumberDraws = cloneRows(s.NumberDraws)
	s.FDraws = cloneRows(s.FDraws)
	s.LastSSBDraws = slices.Clone(s.LastSSBDraws)
	return s
}

func cloneRows(rows [][]float64) [][]float64 {
	if rows == nil {
		return nil
	}
	return stats.Map(rows, slices.Clone)
}

// ValidateStart checks a start for a simulation, which uses its draws.
func (s *Stock) ValidateStart(start Start) error {
	if err := s.validateDraws(start); err != nil {
		return check.In("the start", err)
	}
	if len(start.Numbers) == 0 && len(start.NumberDraws) > 0 {
		start.Numbers = start.NumberDraws[0] // a simulation needs no point estimate
	}
	return start.Validate(len(s.Mean.M), s.Lag)
}

func (s *Stock) validateDraws(start Start) error {
	rows := len(start.NumberDraws)
	if n := len(start.FDraws); n > 0 && n != rows {
		return check.Invalid("FDraws has %d rows, but NumberDraws has %d", n, rows)
	}
	if n := len(start.LastSSBDraws); n > 0 && n != rows {
		return check.Invalid("LastSSBDraws has %d values, but NumberDraws has %d rows", n, rows)
	}
	if len(start.LastSSBDraws) > 0 && len(start.PastSSB) == 0 {
		return check.Invalid("LastSSBDraws are of the last of PastSSB, which is empty")
	}
	if start.DrawnSelectivity && len(start.FDraws) == 0 {
		return check.Invalid("DrawnSelectivity is set, but there are no FDraws")
	}
	if err := cmp.Or(
		ValidateRows("NumberDraws", start.NumberDraws, len(s.Mean.M)),
		ValidateRows("FDraws", start.FDraws, len(s.Mean.M)),
		check.Each("LastSSBDraws", start.LastSSBDraws, check.NonNegative),
		check.LogSD("the size of LastResidual", math.Abs(start.LastResidual.Or(0))),
	); err != nil {
		return err
	}
	if !start.DrawnSelectivity {
		return nil
	}
	isUnfished := func(f []float64) bool { return s.Fbar(f) == 0 }
	if i := slices.IndexFunc(start.FDraws, isUnfished); i >= 0 {
		return check.Invalid("FDraws[%d] is zero at the Fbar ages, and so gives no selectivity", i)
	}
	return nil
}

// ValidateRows requires rows of so many ages, in which nothing is negative.
func ValidateRows(name string, rows [][]float64, ages int) error {
	for i, row := range rows {
		if len(row) != ages {
			return check.Invalid("%s[%d] has %d ages, but the stock has %d", name, i, len(row), ages)
		}
		if err := check.Each(fmt.Sprintf("%s[%d]", name, i), row, check.NonNegative); err != nil {
			return err
		}
	}
	return nil
}

// Fbar returns the mean of F at age over the Fbar ages.
func (s *Stock) Fbar(f []float64) float64 {
	first := s.Mean.Fbar.First - s.Mean.FirstAge
	return stats.Mean(f[first:][:s.Mean.Fbar.Len()])
}

// Deal returns a replicate's own start: its draw takes the place of each estimate.
func (s *Stock) Deal(start Start, replicate int) Start {
	if len(start.NumberDraws) == 0 {
		return start
	}
	row := replicate % len(start.NumberDraws)
	start.Numbers = start.NumberDraws[row]
	if len(start.FDraws) > 0 {
		start.F = s.Fbar(start.FDraws[row])
	}
	if len(start.LastSSBDraws) > 0 {
		start.PastSSB = slices.Clone(start.PastSSB)
		start.PastSSB[len(start.PastSSB)-1] = start.LastSSBDraws[row]
	}
	return start
}

// SelectivityOf returns the F at age that gives a replicate its selectivity, or nil
// if it has the model's.
func (s Start) SelectivityOf(replicate int) []float64 {
	if !s.DrawnSelectivity {
		return nil
	}
	return s.FDraws[replicate%len(s.FDraws)]
}

// ReviewStart notes what so many replicates leave unused of a start. It is told
// whether any year is fished at the status quo F.
func (s *Stock) ReviewStart(start Start, replicates int, usesStatusQuo bool) fishref.Notes {
	var notes fishref.Notes
	rows := len(start.NumberDraws)
	switch {
	case replicates < rows:
		notes = notes.With(fishref.NoteLeftOut,
			"there are %d replicates for %d draws of the start, so the later draws are not used", replicates, rows)
	case rows > 0 && replicates%rows != 0:
		notes = notes.With(fishref.NoteAssumed,
			"there are %d replicates for %d draws of the start, so the first %d are used once more than the rest",
			replicates, rows, replicates%rows)
	}
	if len(start.FDraws) > 0 && !usesStatusQuo && !start.DrawnSelectivity {
		notes = notes.With(fishref.NoteLeftOut,
			"the start's draws of F are not used, as no year is fished at each replicate's status quo")
	}
	if usesStatusQuo && len(start.FDraws) == 0 {
		notes = notes.Merge(ReviewStatusQuo(start.F))
	}

	if !start.LastResidual.IsDefined() {
		return notes
	}
	used := s.Recruitment[:min(len(s.Recruitment), replicates)]
	forgetful := slices.DeleteFunc(slices.Clone(used), remembers)
	if len(forgetful) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "LastResidual is not used by the %d of %d recruitment draws "+
			"that have no Rho, or have their own Errors", len(forgetful), len(used))
	}
	return notes
}

// ReviewStatusQuo is for a start whose F is fished. A zero may be a closure or an oversight.
func ReviewStatusQuo(f float64) (notes fishref.Notes) {
	if f != 0 {
		return nil
	}
	return notes.With(fishref.NoteAssumed,
		"the start's F is zero or was not given, so a year at the status quo has no fishing")
}

// remembers reports whether one year's deviation bears on the next.
func remembers(d srr.Draw) bool { return d.Errors == nil && d.Rho != 0 }

// Reselect returns a schedule whose total selectivity is f. Each part of the catch keeps
// its share of an age; an age that was not fished is landed.
func Reselect(s perrecruit.Schedule, f []float64) perrecruit.Schedule {
	landings := slices.Clone(f)
	discards := slices.Clone(s.Discards.Selectivity)
	bycatch := slices.Clone(s.Bycatch.Selectivity)
	for a := range f {
		total := s.Landings.Selectivity[a] + atAge(discards, a) + atAge(bycatch, a)
		if total == 0 {
			continue
		}
		landings[a] = s.Landings.Selectivity[a] / total * f[a]
		for _, part := range [][]float64{discards, bycatch} {
			if len(part) > 0 {
				part[a] = part[a] / total * f[a]
			}
		}
	}
	s.Landings.Selectivity = landings
	s.Discards.Selectivity = discards
	s.Bycatch.Selectivity = bycatch
	return s
}

// Reselected returns the compiled stock whose selectivity is f in every year.
func (s *Stock) Reselected(ctx context.Context, f []float64) (*Stock, error) {
	m := s.Model
	m.Selectivity = stats.Map(s.Selectivity, func(year perrecruit.Schedule) perrecruit.Schedule {
		return Reselect(year, f)
	})
	m.Recruitment = m.Recruitment[:1] // they have been checked, and there may be thousands
	own, err := NewStock(m)
	if err != nil {
		return nil, err
	}
	if err := own.Compile(ctx); err != nil {
		return nil, err
	}
	own.Recruitment = s.Recruitment
	return own, nil
}
