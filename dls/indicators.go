package dls

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// An Indicator is a series that says something of a stock's health.
type Indicator struct {
	Name   string         `json:"name"`
	Series fishref.Series `json:"series"`
	// HighIsBad marks such indicators as mortality and effort.
	HighIsBad bool `json:"high_is_bad"`
	// Reference is the years that set the quantiles: by default all.
	Reference fishref.Range `json:"reference"`
	// Lower and Upper bound the traffic light's yellow, ends included: by default
	// the quartiles.
	Lower fishref.Value `json:"lower"`
	Upper fishref.Value `json:"upper"`
	// Weight is its part in the joint score: 1 by default.
	Weight fishref.Value `json:"weight"`
}

// The grades of a traffic light.
const (
	Red = iota + 1
	Yellow
	Green
)

// A Graded indicator has a grade for each year of its series, from 1, the worst.
type Graded struct {
	Indicator
	// Bounds are the values that part the grades, ascending.
	Bounds []float64 `json:"bounds"`
	Grades []int     `json:"grades"`
}

// A Scorecard is indicators graded on one scale.
type Scorecard struct {
	// Levels is the best grade: 3 for a traffic light, and 5 for quintiles.
	Levels     int      `json:"levels"`
	Indicators []Graded `json:"indicators"`
	// Score is the weighted mean grade of the indicators that each year has, from
	// 0 for all at their worst to 1 for all at their best.
	Score fishref.Series `json:"score"`
	Notes fishref.Notes  `json:"notes"`
}

// TrafficLight grades indicators [Red], [Yellow] or [Green] (Caddy 1998).
func TrafficLight(indicators []Indicator) (Scorecard, error) {
	quartiles := []float64{0.25, 0.75}
	return scorecard(indicators, quartiles)
}

// Quintiles grades indicators from 1 to 5 by the fifth of their history in which
// each year lies, as in Rago's table (ASMFC 2008).
func Quintiles(indicators []Indicator) (Scorecard, error) {
	quintiles := []float64{0.2, 0.4, 0.6, 0.8}
	return scorecard(indicators, quintiles)
}

// scorecard grades indicators on the scale whose grades the quantiles part.
func scorecard(indicators []Indicator, quantiles []float64) (Scorecard, error) {
	if len(indicators) == 0 {
		return Scorecard{}, check.Invalid("there are no indicators")
	}
	card := Scorecard{Levels: len(quantiles) + 1}
	for _, in := range indicators {
		graded, err := gradeIndicator(in, quantiles)
		if err != nil {
			return Scorecard{}, fmt.Errorf("indicator %q: %w", in.Name, err)
		}
		card.Indicators = append(card.Indicators, graded)

		if !isTrafficLight(quantiles) && (in.Lower.IsDefined() || in.Upper.IsDefined()) {
			card.Notes = card.Notes.With(fishref.NoteLeftOut,
				"the Lower and Upper of %q are not used, as they bound only a traffic light", in.Name)
		}
		known := in.Series.Within(in.Reference).Len()
		if !in.Reference.IsZero() && known < in.Reference.Len() {
			card.Notes = card.Notes.With(fishref.NoteLeftOut,
				"%q has only %d of its reference years, %v", in.Name, known, in.Reference)
		}
	}
	card.Score = jointScore(card.Indicators, card.Levels)
	return card, nil
}

// isTrafficLight reports whether the quantiles part three grades.
func isTrafficLight(quantiles []float64) bool { return len(quantiles) == 2 }

// jointScore returns each year's weighted mean grade, on a scale from 0 to 1.
func jointScore(indicators []Graded, levels int) fishref.Series {
	// Both are by year.
	totalScore := map[int]float64{}
	totalWeight := map[int]float64{}
	for _, in := range indicators {
		weight := in.Weight.Or(0)
		if weight == 0 {
			continue
		}
		for i, year := range in.Series.Years {
			totalScore[year] += weight * float64(in.Grades[i]-1) / float64(levels-1)
			totalWeight[year] += weight
		}
	}
	years := slices.Sorted(maps.Keys(totalScore))
	scores := stats.Map(years, func(year int) float64 { return totalScore[year] / totalWeight[year] })
	return fishref.Series{Years: years, Values: scores}
}

// gradeIndicator sets an indicator's bounds, and grades each of its years.
func gradeIndicator(in Indicator, quantiles []float64) (Graded, error) {
	reference, err := referenceValues(in.Series, in.Reference)
	if err != nil {
		return Graded{}, err
	}
	if err := cmp.Or(
		check.DefaultValue("Weight", &in.Weight, 1, check.NonNegative),
		check.Optional("Lower", in.Lower, check.Finite),
		check.Optional("Upper", in.Upper, check.Finite),
	); err != nil {
		return Graded{}, err
	}

	bounds := stats.Quantiles(reference, quantiles...)
	if isTrafficLight(quantiles) {
		bounds[0] = in.Lower.Or(bounds[0])
		bounds[1] = in.Upper.Or(bounds[1])
	}
	if !slices.IsSorted(bounds) {
		return Graded{}, check.Invalid("Lower, %g, is above Upper, %g", bounds[0], bounds[1])
	}

	in.Series = in.Series.Clone()
	graded := Graded{Indicator: in, Bounds: bounds}
	graded.Grades = stats.Map(in.Series.Values, graded.grade)
	return graded, nil
}

// grade returns that of one value. A value on a bound gets the grade nearer the middle.
func (g *Graded) grade(x float64) int {
	grade := 1
	for i, bound := range g.Bounds {
		belowMiddle := 2*i < len(g.Bounds)
		if edge.Above(x, bound) || (edge.On(x, bound) && belowMiddle) {
			grade++
		}
	}
	if g.HighIsBad {
		best := len(g.Bounds) + 1
		return best + 1 - grade
	}
	return grade
}
