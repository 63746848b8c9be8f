package risk

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/refpoints"
)

// A Start is the stock at the start of a year. The result of
// stock.Stock.Survivors converts to it.
type Start struct {
	Year int `json:"year"`
	// Numbers are at age, recruits included. CV gives them independent lognormal
	// errors, whose medians they are; it may be nil.
	Numbers []float64 `json:"numbers"`
	CV      []float64 `json:"cv"`
	// F is the status quo.
	F float64 `json:"f"`
	// PastSSB is SSB in the years before Year, the latest last. It needs one year
	// fewer than the lag from spawning to recruitment.
	PastSSB []float64 `json:"past_ssb"`
	// AssumedRecruits says that the first of the Numbers is a typical value and no
	// estimate. A simulation then varies it as it does later year classes.
	AssumedRecruits bool `json:"assumed_recruits,omitempty"`

	// NumberDraws are rows of numbers at age, from a bootstrap, a Markov chain or
	// [Start.Drawn]. A simulation deals them to its replicates in turn, in the place of
	// Numbers, which it then does not need. Any CV is applied on top.
	NumberDraws [][]float64 `json:"number_draws,omitempty"`
	// FDraws has F at age for each of those rows, or is nil. Its mean over the Fbar ages
	// is the replicate's status quo F.
	FDraws [][]float64 `json:"f_draws,omitempty"`
	// LastSSBDraws has the last of PastSSB for each of those rows, or is nil.
	LastSSBDraws []float64 `json:"last_ssb_draws,omitempty"`
	// DrawnSelectivity gives each replicate the selectivity of its row of FDraws, in all
	// years. The landed share at age is still the model's.
	DrawnSelectivity bool `json:"drawn_selectivity,omitempty"`
	// LastResidual, if defined, is log(recruits / curve) of the last year class that was
	// estimated. Later deviations follow from it, by each recruitment draw's Rho.
	LastResidual fishref.Value `json:"last_residual,omitzero"`
}

// EquilibriumStart returns the model's deterministic equilibrium at f, with the
// median recruitment of its draws, as a start in year 1.
func EquilibriumStart(m Model, f float64) (Start, error) {
	stock, err := dynamics.Compiled(dynamics.Model(m))
	if err != nil {
		return Start{}, err
	}
	recruits := make([]float64, len(m.Recruitment))
	for i, d := range m.Recruitment {
		e, err := refpoints.EquilibriumAt(stock.Mean, d.Curve, f)
		if err != nil {
			return Start{}, err
		}
		recruits[i] = e.Recruits
	}

	s := Start{Year: 1, Numbers: make([]float64, len(stock.Mean.M)), F: f}
	stock.MeanYear.PerRecruit(s.Numbers, f)
	floats.Scale(stats.Median(recruits), s.Numbers)
	if s.Numbers[0] == 0 {
		return Start{}, check.Undefined("the stock dies out at F = %g", f)
	}
	ssb := stock.MeanYear.SSB(s.Numbers, f)
	s.PastSSB = slices.Repeat([]float64{ssb}, stock.Lag)
	return s, nil
}
