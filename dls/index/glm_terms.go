package index

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// terms are what the parts of a GLM have in common: the tows, and the effects other
// than the year's.
type terms struct {
	years      []int
	factors    []codedFactor
	covariates []Covariate // each with its Degree and At
}

// A codedFactor has its levels in order. The first is the baseline.
type codedFactor struct {
	Factor
	ordered []string
}

// newTerms codes the factors and settles the covariates, for the rows that are fitted.
func newTerms(t Tows, rows []int) (terms, fishref.Notes) {
	var notes fishref.Notes
	result := terms{years: t.Years}
	for i, f := range t.Factors {
		ordered := orderedLevels(f, rows)
		if len(ordered) == 1 {
			notes = notes.With(fishref.NoteLeftOut, "%s has only one level, and is left out", f.Name)
			continue
		}
		if finer, ok := finerFactor(t.Factors, i, rows); ok {
			notes = notes.With(fishref.NoteLeftOut, "%s adds nothing to %s, and is left out", f.Name, finer)
			continue
		}
		result.factors = append(result.factors, codedFactor{Factor: f, ordered: ordered})
	}

	for _, c := range t.Covariates {
		values := pick(c.Values, rows)
		at, isGiven := c.At.Get()
		if !isGiven {
			at = stats.Mean(values)
		} else if at < slices.Min(values) || at > slices.Max(values) {
			notes = notes.With(fishref.NoteExtrapolation, "%s is held at %s, and the tows have only %s to %s",
				c.Name, format.Number(at), format.Number(slices.Min(values)), format.Number(slices.Max(values)))
		}
		c.At = fishref.Defined(at)
		c.Degree = max(c.Degree, 1)
		result.covariates = append(result.covariates, c)
	}
	return result, notes
}

// orderedLevels sorts a factor's levels, by size if they are all numbers.
func orderedLevels(f Factor, rows []int) []string {
	levels := distinct(f.Levels, rows)
	sizes := map[string]float64{}
	for _, level := range levels {
		size, err := strconv.ParseFloat(level, 64)
		if err != nil {
			return levels
		}
		sizes[level] = size
	}
	slices.SortStableFunc(levels, func(a, b string) int { return cmp.Compare(sizes[a], sizes[b]) })
	return levels
}

// finerFactor names another factor that fixes the level of factor i, as a stratum
// fixes the area. Of two that fix each other, the first is the finer.
func finerFactor(factors []Factor, i int, rows []int) (name string, ok bool) {
	for j, other := range factors {
		if j != i && fixes(other, factors[i], rows) && (j < i || !fixes(factors[i], other, rows)) {
			return other.Name, true
		}
	}
	return "", false
}

func fixes(fine, coarse Factor, rows []int) bool {
	within := map[string]string{}
	for _, row := range rows {
		level, isSeen := within[fine.Levels[row]]
		if isSeen && level != coarse.Levels[row] {
			return false
		}
		within[fine.Levels[row]] = coarse.Levels[row]
	}
	return true
}

// A cell gives the weight of each level of each factor, in a prediction.
type cell [][]float64

// A column is one of the design matrix.
type column struct {
	name   string
	isYear bool
	// ofTow is its value for a row of the tows, and ofCell that for a prediction.
	ofTow  func(row int) float64
	ofCell func(year int, c cell) float64
}

// columns returns the intercept, and then the effects of years, factors and covariates.
func (t terms) columns(years []int) []column {
	columns := []column{{
		name:   "intercept",
		ofTow:  func(int) float64 { return 1 },
		ofCell: func(int, cell) float64 { return 1 },
	}}
	for _, year := range years[1:] {
		columns = append(columns, column{
			name:   fmt.Sprint(yearTerm, " ", year),
			isYear: true,
			ofTow:  func(row int) float64 { return oneIf(t.years[row] == year) },
			ofCell: func(wanted int, _ cell) float64 { return oneIf(wanted == year) },
		})
	}
	for i, f := range t.factors {
		for j := 1; j < len(f.ordered); j++ {
			columns = append(columns, column{
				name:   f.Name + " " + f.ordered[j],
				ofTow:  func(row int) float64 { return oneIf(f.Levels[row] == f.ordered[j]) },
				ofCell: func(_ int, c cell) float64 { return c[i][j] },
			})
		}
	}
	for _, c := range t.covariates {
		for power := 1; power <= c.Degree; power++ {
			name := c.Name
			if power > 1 {
				name = fmt.Sprint(c.Name, "^", power)
			}
			held := math.Pow(c.At.Or(0), float64(power))
			columns = append(columns, column{
				name:   name,
				ofTow:  func(row int) float64 { return math.Pow(c.Values[row], float64(power)) },
				ofCell: func(int, cell) float64 { return held },
			})
		}
	}
	return columns
}

func oneIf(isSo bool) float64 {
	if isSo {
		return 1
	}
	return 0
}

// cells returns the predictions of which a year's index is the mean.
func (t terms) cells(average Average) ([]cell, error) {
	const mostCells = 20_000 // each is predicted for every year
	cells := []cell{nil}
	for _, f := range t.factors {
		choices := levelWeights(len(f.ordered), average)
		if len(cells)*len(choices) > mostCells {
			return nil, check.TooLarge("the factors have more than %d combinations of levels; set Average to %s",
				mostCells, LinkMean)
		}
		var crossed []cell
		for _, c := range cells {
			for _, weights := range choices {
				crossed = append(crossed, append(slices.Clone(c), weights))
			}
		}
		cells = crossed
	}
	return cells, nil
}

// levelWeights returns equal weights on all levels, or the whole weight on each in turn.
func levelWeights(levels int, average Average) (choices [][]float64) {
	if average == LinkMean {
		return [][]float64{slices.Repeat([]float64{1 / float64(levels)}, levels)}
	}
	for level := range levels {
		weights := make([]float64, levels)
		weights[level] = 1
		choices = append(choices, weights)
	}
	return choices
}
