package srr

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Tabulated is a curve of straight lines through points of ascending SSB. It
// runs to the origin below the first point, and is level beyond the last.
type Tabulated struct {
	SSB      []float64 `json:"ssb"`
	Recruits []float64 `json:"recruits"`
}

// Recruitment implements [Curve].
func (c Tabulated) Recruitment(ssb float64) float64 {
	switch {
	case !(ssb > 0) || len(c.SSB) == 0 || len(c.SSB) != len(c.Recruits):
		return 0
	case ssb < c.SSB[0]:
		return c.Recruits[0] * ssb / c.SSB[0]
	}
	return stats.Interpolate(c.SSB, c.Recruits, ssb)
}

func (c Tabulated) validate() error {
	if len(c.SSB) == 0 || len(c.SSB) != len(c.Recruits) || !slices.IsSorted(c.SSB) {
		return check.Invalid("a tabulated curve needs ascending SSB values and as many recruitments")
	}
	return cmp.Or(
		check.Each("Tabulated.SSB", c.SSB, check.Positive),
		check.Each("Tabulated.Recruits", c.Recruits, check.NonNegative),
	)
}
