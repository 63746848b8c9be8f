package diagnostic

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/stock"
)

// A simulator makes data like the real ones from a fit that is taken as the truth.
type simulator struct {
	data    stock.Stock
	catch   source
	surveys []source
	notes   fishref.Notes
}

func newSimulator(data stock.Stock, truth Fit, o Options) (*simulator, error) {
	population := truth.onto(data)
	expected, err := expectedCatch(population, truth.Catch)
	if err != nil {
		return nil, err
	}
	sim := &simulator{data: data, catch: newSource("catch", data.Catch.Numbers, expected, o.CatchSD, o.AgedFish)}

	for i, survey := range data.Surveys {
		var fitted stock.Table
		if len(truth.Surveys) > 0 {
			fitted = truth.Surveys[i]
		}
		index, err := expectedIndex(population, survey, fitted)
		if err != nil {
			return nil, err
		}
		sim.surveys = append(sim.surveys, newSource(survey.Name, survey.Index, index, o.SurveySD, o.AgedFish))
		sim.noteGaps(survey, index)
	}

	if err := sim.reviewOffsets(truth); err != nil {
		return nil, err
	}
	// Residuals that no sampling could give mean that the truth is not of these data.
	for _, s := range sim.sources() {
		if err := check.Each("the standard deviation of the residuals of "+s.Name, s.SD, check.LogSD); err != nil {
			return nil, err
		}
	}
	sim.review(truth, o)
	return sim, nil
}

func (sim *simulator) sources() []source {
	return slices.Concat([]source{sim.catch}, sim.surveys)
}

func (sim *simulator) note(code fishref.NoteCode, format string, args ...any) {
	sim.notes = sim.notes.With(code, format, args...)
}

// noteGaps counts a survey's values that have no expectation.
func (sim *simulator) noteGaps(survey stock.Survey, expected stock.Table) {
	lost := 0
	for y, row := range survey.Index.Values {
		for a, index := range row {
			if index > 0 && math.IsNaN(expected.Values[y][a]) {
				lost++
			}
		}
	}
	if lost > 0 {
		sim.note(fishref.NoteLeftOut,
			"%d values of survey %q lie beyond the truth's ages or years, and are not simulated", lost, survey.Name)
	}
}

// review notes what the simulation takes for granted.
func (sim *simulator) review(truth Fit, o Options) {
	name := cmp.Or(truth.Name, unnamed)
	if len(sim.surveys) == 0 && o.SurveySD.IsDefined() {
		sim.note(fishref.NoteLeftOut, "SurveySD is not used, as there are no surveys")
	}
	if len(sim.surveys) > 0 && len(truth.Surveys) == 0 {
		sim.note(fishref.NoteAssumed,
			"the truth (%s) has no fitted surveys, so each is simulated with a constant catchability at each age", name)
	}
	if sim.catch.isExact() && !o.CatchSD.IsDefined() {
		sim.note(fishref.NoteAssumed,
			"the catch has no scatter about the truth (%s), so it is simulated without error; for some, set CatchSD",
			name)
	}

	residuals := residualsOfTotals(sim.data.Catch.Numbers, sim.catch.expected)
	if factor := math.Exp(scatter(residuals)); factor > mostScatterFactor {
		sim.note(fishref.NoteInconsistent,
			"the catch of the truth (%s) strays from the observed by a factor of about %.3g; check each year's units",
			name, factor)
	}
}

// reviewOffsets compares the truth with the catch and with each survey.
func (sim *simulator) reviewOffsets(truth Fit) error {
	of := fmt.Sprintf("of the truth (%s)", cmp.Or(truth.Name, unnamed))
	observed := sim.data.Catch.Numbers
	if err := sim.reviewOffset("the catch "+of, observed, sim.catch.expected); err != nil {
		return err
	}

	// A fitted catch in the right units can hide an N that is not.
	population := truth.onto(sim.data)
	implied := like(observed, func(age, year int) float64 { return baranovCatch(population, age, year) })
	if err := checkUnits("the catch from the N and F "+of, observed, implied); err != nil {
		return err
	}

	for i, survey := range sim.surveys {
		what := fmt.Sprintf("the index %q %s", survey.Name, of)
		if err := sim.reviewOffset(what, sim.data.Surveys[i].Index, survey.expected); err != nil {
			return err
		}
	}
	return nil
}

// draw returns one replicate's data, which share no memory with any other's.
func (sim *simulator) draw(rng *rand.Rand) stock.Stock {
	s := sim.data.Clone()
	for i, survey := range sim.surveys {
		s.Surveys[i].Index = survey.draw(rng)
	}

	// The parts of the catch, and their totals, move with the whole.
	catch := sim.catch.draw(rng)
	totals := []*fishref.Series{&s.Summary.Catch, &s.Summary.Landings, &s.Summary.Discards, &s.Summary.Bycatch}
	for i, part := range partsOf(&s) {
		before := *part
		part.Numbers = sim.shareOf(before.Numbers, catch, part == &s.Catch || part == &s.Landings)
		if before.Numbers.IsZero() {
			scaleTotals(totals[i], sim.data.Catch, catch)
		} else {
			scaleTotals(totals[i], before, part.Numbers)
		}
	}
	return s
}

// shareOf returns a part's share of a simulated catch. Where nothing was really caught there
// are no shares, and the part has all or none.
func (sim *simulator) shareOf(part, catch stock.Table, hasAll bool) stock.Table {
	return like(part, func(age, year int) float64 {
		observed, isSimulated := sim.data.Catch.Numbers.At(age, year)
		switch {
		case isSimulated && observed > 0:
			return cell(catch, age, year) * (cell(part, age, year) / observed)
		case isSimulated && hasAll:
			return cell(catch, age, year)
		default:
			return cell(part, age, year)
		}
	})
}

// scaleTotals moves each year's total by as much as new numbers move the weight of some removals.
func scaleTotals(totals *fishref.Series, removals stock.Removals, numbers stock.Table) {
	for i, year := range totals.Years {
		var before, after float64
		for age := numbers.Ages.First; age <= numbers.Ages.Last; age++ {
			weight := 1.0 // without weights, the numbers stand in
			if !removals.Weight.IsZero() {
				weight = cell(removals.Weight, age, year)
			}
			before += fishref.Defined(weight * cell(removals.Numbers, age, year)).Or(0)
			after += fishref.Defined(weight * cell(numbers, age, year)).Or(0)
		}
		if before > 0 {
			totals.Values[i] *= after / before
		}
	}
}
