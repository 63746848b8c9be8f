package reported

import (
	"slices"

	"github.com/fishref/fishref"
)

// Uncertainty is what a file says of the precision of its estimates.
type Uncertainty struct {
	// SSB, Recruits and F are the standard deviations of their logarithms, by year.
	SSB      fishref.Series `json:"ssb,omitzero"`
	Recruits fishref.Series `json:"recruits,omitzero"`
	F        fishref.Series `json:"f,omitzero"`

	// Year and Ages are those of Covariance and Draws.
	Year int           `json:"year,omitempty"`
	Ages fishref.Range `json:"ages,omitzero"`
	// Covariance is that of log N at each age and then log F at each age, about the
	// values in the stock's tables. It is singular where ages share an F, or have none.
	Covariance [][]float64 `json:"covariance,omitempty"`
	// Draws has one for each iteration, in a stock that pools them.
	Draws []Draw `json:"draws,omitempty"`
}

// A Draw is one set of numbers and fishing mortality at age. Each is zero where the
// stock's own table has a gap.
type Draw struct {
	N []float64 `json:"n"`
	F []float64 `json:"f"`
	// Survivors are the draw's own numbers at the start of the next year, recruits included.
	// If there are none, they follow from N, F and the stock's M.
	Survivors []float64 `json:"survivors,omitempty"`
}

func (u Uncertainty) clone() Uncertainty {
	u.SSB = u.SSB.Clone()
	u.Recruits = u.Recruits.Clone()
	u.F = u.F.Clone()
	u.Covariance = slices.Clone(u.Covariance)
	for i, row := range u.Covariance {
		u.Covariance[i] = slices.Clone(row)
	}
	u.Draws = slices.Clone(u.Draws)
	for i, d := range u.Draws {
		u.Draws[i] = Draw{N: slices.Clone(d.N), F: slices.Clone(d.F), Survivors: slices.Clone(d.Survivors)}
	}
	return u
}
