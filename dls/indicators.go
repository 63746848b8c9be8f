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
	return scorecard(indicators, []float64{0.25, 0.75})
}

// Quintiles grades indicators from 1 to 5 by the fifth of their history in which
// each year lies, as in Rago's table (ASMFC 2008).
func Quintiles(indicators []Indicator) (Scorecard, error) {
	return scorecard(indicators, []float64{0.2, 0.4, 0.6, 0.8})
}

func scorecard(indicators []Indicator, quantiles []float64) (Scorecard, error) {
	if len(indicators) == 0 {
		return Scorecard{}, check.Invalid("there are no indicators")
	}
	card := Scorecard{Levels: len(quantiles) + 1}
	sums, weights := map[int]float64{}, map[int]float64{}
	for _, in := range indicators {
		g, err := grade(in, quantiles)
		if err != nil {
			return Scorecard{}, fmt.Errorf("indicator %q: %w", in.Name, err)
		}
		for i, year := range g.Series.Years {
			if w := g.Weight.Or(0); w > 0 {
				sums[year], weights[year] = sums[year]+w*float64(g.Grades[i]-1)/float64(card.Levels-1), weights[year]+w
			}
		}
		card.Indicators = append(card.Indicators, g)
		if card.Levels != Green && (in.Lower.IsDefined() || in.Upper.IsDefined()) {
			card.Notes = card.Notes.With(fishref.NoteLeftOut, "the Lower and Upper of %q are not used, as they bound only a traffic light", in.Name)
		}
		if known := in.Series.Within(in.Reference).Len(); !in.Reference.IsZero() && known < in.Reference.Len() {
			card.Notes = card.Notes.With(fishref.NoteLeftOut, "%q has only %d of its reference years, %v", in.Name, known, in.Reference)
		}
	}
	card.Score.Years = slices.Sorted(maps.Keys(sums))
	card.Score.Values = stats.Map(card.Score.Years, func(year int) float64 { return sums[year] / weights[year] })
	return card, nil
}

// grade gives a value on a bound the grade nearer the middle.
func grade(in Indicator, quantiles []float64) (Graded, error) {
	values, err := reference(in.Series, in.Reference)
	if err = cmp.Or(err, check.DefaultValue("Weight", &in.Weight, 1, check.NonNegative),
		check.Optional("Lower", in.Lower, check.Finite), check.Optional("Upper", in.Upper, check.Finite)); err != nil {
		return Graded{}, err
	}
	in.Series = in.Series.Within(in.Series.Span())
	g := Graded{Indicator: in, Bounds: stats.Quantiles(values, quantiles...)}
	if len(quantiles) == 2 {
		g.Bounds = []float64{in.Lower.Or(g.Bounds[0]), in.Upper.Or(g.Bounds[1])}
	}
	if !slices.IsSorted(g.Bounds) {
		return Graded{}, check.Invalid("Lower, %g, is above Upper, %g", g.Bounds[0], g.Bounds[1])
	}
	g.Grades = stats.Map(in.Series.Values, func(x float64) int {
		level := 1
		for i, bound := range g.Bounds {
			if edge.Above(x, bound) || (edge.On(x, bound) && 2*i < len(g.Bounds)) {
				level++
			}
		}
		if in.HighIsBad {
			return len(g.Bounds) + 2 - level
		}
		return level
	})
	return g, nil
}
