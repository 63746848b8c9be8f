package xsa

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/stock"
)

// A series is one survey at one age.
type series struct {
	survey, age int
	// start and end are fractions of the year.
	start, end float64
	// plateau is the series whose catchability this one has; itself if its own.
	plateau      *series
	observations []observation
	logQ, se     float64
}

// An observation is one year of a series.
type observation struct {
	cell, cohort int
	logIndex     float64
	taper        float64
	// logRatio is that of the index at the year's start to N. It is NaN while N is zero.
	logRatio float64
}

func (o *observation) hasRatio() bool {
	return !math.IsNaN(o.logRatio)
}

// fewestObservations is the least that give a usable standard error.
const fewestObservations = 3

// isUsable reports whether the series can give a standard error, whose divisor is
// the total weight less one.
func (s *series) isUsable() bool {
	var weight float64
	for _, o := range s.observations {
		weight += o.taper
	}
	return len(s.observations) >= fewestObservations && weight > 1
}

// readSurveys finds the series to tune to, and notes what it cannot use.
func (t *tuner) readSurveys() error {
	for i, survey := range t.source.Surveys {
		if err := t.addSeries(i); err != nil {
			return err
		}
		t.noteUnused(survey)
		isTheSame := func(earlier stock.Survey) bool { return sameValues(earlier.Index, survey.Index) }
		if slices.ContainsFunc(t.source.Surveys[:i], isTheSame) {
			t.note(fishref.NoteInconsistent,
				"survey %q repeats an earlier one, which so has twice the weight", survey.Name)
		}
	}
	if len(t.series) == 0 {
		return check.Invalid("XSA needs a survey with three years or more at a true age of the catch")
	}
	t.noteEnds()
	return nil
}

// addSeries adds the usable ages of the i-th survey.
func (t *tuner) addSeries(i int) error {
	survey := t.source.Surveys[i]
	start, hasStart := survey.Start.Get()
	end, hasEnd := survey.End.Get()
	if !hasStart || !hasEnd || end < start {
		return check.Invalid("survey %q needs a Start and an End, in order, as fractions of the year", survey.Name)
	}

	var plateau *series
	for a := range t.ages {
		if err := t.stopped(); err != nil {
			return err
		}
		s := &series{survey: i, age: t.firstAge + a, start: start, end: end}
		s.observations = t.observations(survey.Index, a)
		if !s.isUsable() {
			if len(s.observations) > 0 {
				t.note(fishref.NoteLeftOut,
					"survey %q has too few years at age %d, which is left out", survey.Name, s.age)
			}
			continue
		}

		// The first usable age from PlateauAge on lends its catchability to all older ones.
		if plateau == nil || plateau.age < *t.options.PlateauAge {
			plateau = s
		}
		s.plateau = plateau
		t.series = append(t.series, s)
	}
	return nil
}

// observations returns an index's values at one age that have a logarithm and a weight.
func (t *tuner) observations(index stock.Table, a int) []observation {
	var observations []observation
	for y := range t.years {
		value, _ := index.At(t.firstAge+a, t.span.First+y)
		taper := t.options.taper(t.years - 1 - y)
		if value > 0 && taper > 0 {
			observations = append(observations, observation{
				cell:     t.cell(y, a),
				cohort:   t.cohortOf(y, a),
				logIndex: math.Log(value),
				taper:    taper,
			})
		}
	}
	return observations
}

// sameValues reports whether two tables hold the same data, with the same gaps.
func sameValues(a, b stock.Table) bool {
	if a.IsZero() || a.Ages != b.Ages || a.Years != b.Years {
		return false
	}
	return slices.EqualFunc(a.Values, b.Values, floats.Same)
}

// noteUnused says which of a survey's values cannot be used.
func (t *tuner) noteUnused(survey stock.Survey) {
	name := survey.Name
	index := survey.Index
	if index.IsZero() {
		t.note(fishref.NoteLeftOut, "survey %q has no values", name)
		return
	}
	if index.Years.Last > t.span.Last {
		t.note(fishref.NoteLeftOut,
			"survey %q runs past the catch; its years after %d are not used", name, t.span.Last)
	}
	if index.Years.First < t.span.First {
		t.note(fishref.NoteLeftOut,
			"survey %q begins before the catch; its years before %d are not used", name, t.span.First)
	}
	if !t.trueAges().Covers(index.Ages) {
		t.note(fishref.NoteLeftOut,
			"survey %q has the ages %v; only the true ages of the catch, %v, are used", name, index.Ages, t.trueAges())
	}
	hasZero := func(row []float64) bool { return slices.Contains(row, 0) }
	if slices.ContainsFunc(index.Values, hasZero) {
		t.note(fishref.NoteLeftOut, "survey %q has values of zero, which have no logarithm and are not used", name)
	}
}

// noteEnds says which surveys stop short of the catch.
func (t *tuner) noteEnds() {
	ends := make([]int, len(t.source.Surveys)) // in years from the first, or 0 if unused
	for _, s := range t.series {
		last := s.observations[len(s.observations)-1]
		ends[s.survey] = max(ends[s.survey], last.cell/t.ages)
	}
	if latest := slices.Max(ends); latest < t.years-1 {
		t.note(fishref.NoteUninformative,
			"no survey runs past %d, so the later years rest on the mean F of those before", t.span.First+latest)
		return
	}
	for i, end := range ends {
		if end > 0 && end < t.years-1 {
			t.note(fishref.NoteInconsistent,
				"survey %q ends in %d, before the catch does", t.source.Surveys[i].Name, t.span.First+end)
		}
	}
}
