package dls

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// A PrincipalComponent is a trend that several indices share.
type PrincipalComponent struct {
	// Share is its part of the total variance.
	Share float64 `json:"share"`
	// Loadings has one for each index. Their sum is not negative.
	Loadings []float64      `json:"loadings"`
	Scores   fishref.Series `json:"scores"`
}

// PrincipalComponents returns those of the indices' z-scores, the largest first,
// over the years that all of them have.
func PrincipalComponents(indices []fishref.Series) ([]PrincipalComponent, error) {
	if len(indices) < 2 {
		return nil, check.Invalid("principal components need two indices or more")
	}
	years, err := sharedYears(indices)
	if err != nil {
		return nil, err
	}
	z, err := zScores(indices, years)
	if err != nil {
		return nil, err
	}

	var decomposition stat.PC
	if !decomposition.PrincipalComponents(z, nil) {
		return nil, check.NotConverged("the decomposition failed")
	}
	var vectors mat.Dense
	decomposition.VectorsTo(&vectors)
	totalVariance := float64(len(indices)) // as each z-score has a variance of 1

	var components []PrincipalComponent
	for j, variance := range decomposition.VarsTo(nil) {
		// A vector's sign is arbitrary, so take the one that rises with the indices.
		loadings := mat.Col(nil, j, &vectors)
		if floats.Sum(loadings) < 0 {
			floats.Scale(-1, loadings)
		}
		scores := make([]float64, len(years))
		for i := range scores {
			scores[i] = floats.Dot(z.RawRowView(i), loadings)
		}
		components = append(components, PrincipalComponent{
			Share:    variance / totalVariance,
			Loadings: loadings,
			Scores:   fishref.Series{Years: slices.Clone(years), Values: scores},
		})
	}
	return components, nil
}

// sharedYears checks the indices, and returns the years that all of them have.
func sharedYears(indices []fishref.Series) ([]int, error) {
	// Over two years, any two indices are perfectly correlated.
	const leastYears = 3

	years := slices.Clone(indices[0].Years)
	for i, s := range indices {
		if err := check.Series(fmt.Sprint("index ", i), s, check.Finite); err != nil {
			return nil, err
		}
		years = slices.DeleteFunc(years, func(year int) bool {
			_, known := s.At(year)
			return !known
		})
	}
	if len(years) < leastYears {
		return nil, check.Invalid("the indices share %d years; at least %d are needed", len(years), leastYears)
	}
	return years, nil
}

// zScores returns a row for each of the shared years, and a column for each index.
func zScores(indices []fishref.Series, years []int) (*mat.Dense, error) {
	z := mat.NewDense(len(years), len(indices), nil)
	for i, s := range indices {
		values := make([]float64, len(years))
		for t, year := range years {
			values[t], _ = s.At(year)
		}
		scaled, err := Standardise(fishref.Series{Years: years, Values: values}, StandardiseOptions{Scale: ZScore})
		if err != nil {
			return nil, fmt.Errorf("index %d: %w", i, err)
		}
		z.SetCol(i, scaled.Values)
	}
	return z, nil
}
