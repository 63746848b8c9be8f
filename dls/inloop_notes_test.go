package dls_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/risk"
)

// loopNotes runs 4 replicates of 5 years from year 1, and returns the evaluation's notes.
func loopNotes(t *testing.T, rule hcr.Rule, history []float64, workers int) fishref.Notes {
	t.Helper()
	life, err := lifehistory.Build(lifehistory.Traits{Linf: 50})
	require.NoError(t, err)
	model, err := life.Model(0.4, 0)
	require.NoError(t, err)
	start, err := risk.EquilibriumStart(model, 0.2)
	require.NoError(t, err)
	start.Year = 1

	evaluation, err := hcr.Evaluate(t.Context(), model, start, hcr.Procedure{Rule: rule}, hcr.Options{
		History:    history,
		Years:      5,
		Sampling:   hcr.Sampling{IndexSD: 0.25, LengthAtAge: life.LengthAtAge},
		Replicates: 4,
		Workers:    workers,
	})
	require.NoError(t, err)
	return evaluation.Notes
}

func TestARulesNotesReachTheEvaluation(t *testing.T) {
	fished := slices.Repeat([]float64{0.2}, 15)
	closed := slices.Concat(fished[:8], make([]float64, 7))
	cases := []struct {
		name    string
		rule    hcr.Rule
		history []float64
		says    string
	}{
		{
			name:    "years at MSY that are yet to come",
			rule:    dls.InLoop(dls.LeafRule{MSYYears: fishref.Range{First: 11, Last: 21}}),
			history: fished,
			says:    "in 4 of 20 years the rule gave a note such as: only 4 of the years at MSY",
		},
		{
			name: "the leaf on one year",
			rule: dls.InLoop(dls.LeafRule{MSYYears: fishref.Range{First: 1, Last: 6}}),
			says: "only 1 of the years at MSY",
		},
		{name: "length on one year", rule: dls.InLoop(dls.LengthRule{}), says: "the catch has only 1 of the years"},
		{name: "the chr's rate on one year", rule: dls.InLoop(dls.CHR{Lref: 15}), says: "that of only one year"},
		{name: "its trigger on one year", rule: dls.InLoop(dls.CHR{HarvestRate: 0.1}), says: "set by only one year"},
		{name: "one over two, closed", rule: dls.InLoop(dls.OneOverTwo{}), history: closed, says: "advice is zero"},
		{name: "Ismooth, closed", rule: dls.InLoop(dls.Ismooth{}), history: closed, says: "stays closed"},
		{name: "the trend rule, closed", rule: dls.InLoop(dls.TrendRule{}), history: closed, says: "stays closed"},
		{
			name:    "a wrapped rule",
			rule:    hcr.MultiYear{Rule: dls.InLoop(dls.IndexRule{FromCatch: true}), Years: 5},
			history: closed,
			says:    "in 4 of 20 years the rule gave a note such as: the mean catch of the last three years is zero",
		},
		{name: "category 2", rule: dls.Category2{F01: 0.01}, history: fished, says: "the change is limited"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			notes := loopNotes(t, c.rule, c.history, 1)
			require.Contains(t, fmt.Sprint(notes), c.says)
			require.NotContains(t, fmt.Sprint(notes), "is not used")
			require.NotContains(t, fmt.Sprint(notes), "only missing")
			require.Equal(t, notes, loopNotes(t, c.rule, c.history, 3))
		})
	}
}

func TestNotesThatDifferOnlyInNumbersAreOneKind(t *testing.T) {
	rule := hcr.RuleFunc(func(s *hcr.Situation) (risk.Target, error) {
		var notes fishref.Notes
		notes = notes.With(fishref.NoteAssumed, "the year is %d", s.Year)
		notes = notes.With(fishref.NoteAssumed, "the year is %g", 1e-9)
		if s.Year == s.FirstYear {
			notes = notes.With(fishref.NoteAssumed, "it begins")
		}
		s.Note(notes)
		return risk.Target{Quantity: risk.F, Value: 0.1}, nil
	})
	want := fishref.Notes{
		{Code: fishref.NoteAssumed, Text: "in 4 of 20 years the rule gave a note such as: it begins"},
		{Code: fishref.NoteAssumed, Text: "in 20 of 20 years the rule gave a note such as: the year is 4"},
	}
	require.Equal(t, want, loopNotes(t, rule, []float64{0.2, 0.2, 0.2}, 2))
}
