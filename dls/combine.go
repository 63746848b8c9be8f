package dls

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Scale is a way of making indices comparable.
type Scale string

// The scales. The empty Scale means ZScore.
const (
	ZScore      Scale = "z"     // less the mean, over the standard deviation
	RatioToMean Scale = "ratio" // over the mean
)

// StandardiseOptions are the settings of [Standardise].
type StandardiseOptions struct {
	Scale Scale `json:"scale"`
	// Years give the mean and the standard deviation: by default all. Series of
	// different lengths compare only over the same years.
	Years fishref.Range `json:"years"`
}

// reference returns a series' values in some years, or all for the zero range.
func reference(s fishref.Series, years fishref.Range) ([]float64, error) {
	values := s.Within(cmp.Or(years, s.Span())).Values
	if err := needYears(s, 2); err != nil || len(values) >= 2 {
		return values, err
	}
	return nil, check.Invalid("the series has %d of the years %v; at least 2 are needed", len(values), years)
}

// Standardise puts an index on a common scale.
func Standardise(s fishref.Series, o StandardiseOptions) (fishref.Series, error) {
	values, err := reference(s, o.Years)
	if err = cmp.Or(err, check.Choice("Scale", &o.Scale, ZScore, RatioToMean)); err != nil {
		return fishref.Series{}, err
	}
	centre, unit := stat.MeanStdDev(values, nil)
	if o.Scale == RatioToMean {
		centre, unit = 0, centre
	}
	if unit <= 1e-14*max(centre, -centre) || unit < 1/check.Huge {
		return fishref.Series{}, check.Undefined("the series does not vary, or its mean is not above zero")
	}
	return fishref.Series{Years: slices.Clone(s.Years), Values: stats.Map(s.Values, func(x float64) float64 { return (x - centre) / unit })}, nil
}

// QuantilePoint returns a quantile of an index over some years, or all for the
// zero range, as a reference point: say the median as a target and the lower
// quartile as a threshold (ASMFC 2008).
func QuantilePoint(s fishref.Series, p float64, years fishref.Range) (float64, error) {
	values, err := reference(s, years)
	if err = cmp.Or(err, check.Fraction("the quantile", p)); err != nil {
		return 0, err
	}
	return stats.Quantile(values, p), nil
}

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
	years := slices.Clone(indices[0].Years)
	for i, s := range indices {
		if err := check.Series(fmt.Sprint("index ", i), s, check.Finite); err != nil {
			return nil, err
		}
		years = slices.DeleteFunc(years, func(year int) bool { _, ok := s.At(year); return !ok })
	}
	if len(years) < 3 {
		return nil, check.Invalid("the indices share %d years; at least 3 are needed", len(years))
	}
	z := mat.NewDense(len(years), len(indices), nil)
	for i, s := range indices {
		shared, err := Standardise(fishref.Series{Years: years, Values: stats.Map(years, func(year int) float64 { x, _ := s.At(year); return x })}, StandardiseOptions{})
		if err != nil {
			return nil, fmt.Errorf("index %d: %w", i, err)
		}
		z.SetCol(i, shared.Values)
	}
	var pc stat.PC
	if !pc.PrincipalComponents(z, nil) {
		return nil, check.NotConverged("the decomposition failed")
	}
	var vectors mat.Dense
	pc.VectorsTo(&vectors)
	var components []PrincipalComponent
	for j, variance := range pc.VarsTo(nil) {
		c := PrincipalComponent{variance / float64(len(indices)), mat.Col(nil, j, &vectors), fishref.Series{Years: slices.Clone(years)}}
		if floats.Sum(c.Loadings) < 0 {
			floats.Scale(-1, c.Loadings)
		}
		for i := range years {
			c.Scores.Values = append(c.Scores.Values, floats.Dot(z.RawRowView(i), c.Loadings))
		}
		components = append(components, c)
	}
	return components, nil
}
