package index

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Delta is the result of [DeltaMean].
type Delta struct {
	Tows         int `json:"tows"`
	PositiveTows int `json:"positive_tows"`
	// Mean is in the units of the catches.
	Mean float64 `json:"mean"`
	// SE is the root of the unbiased estimate of the mean's variance. It is
	// undefined if there is only one tow.
	SE    fishref.Value `json:"se"`
	Notes fishref.Notes `json:"notes"`
}

// DeltaMean estimates the mean catch of a survey whose catches are zero or else
// lognormal (Aitchison 1955; Pennington 1983). If they are, no unbiased estimate has
// less variance. If they are not, a few very small catches can inflate it, and a
// note says when it is far from the plain mean.
func DeltaMean(catches []float64) (Delta, error) {
	if len(catches) == 0 {
		return Delta{}, check.Invalid("there are no catches")
	}
	if err := check.Each("catches", catches, check.NonNegative); err != nil {
		return Delta{}, err
	}
	positive := slices.DeleteFunc(slices.Clone(catches), func(x float64) bool { return x == 0 })
	d := Delta{Tows: len(catches), PositiveTows: len(positive)}

	plainMean := stats.Mean(catches)
	var se float64
	if len(positive) > 1 {
		d.Mean, se = deltaEstimates(stats.Logs(positive), len(catches))
	} else {
		// With no spread to estimate, both are the plain mean.
		d.Mean = plainMean
		se = plainMean
	}
	if math.IsInf(d.Mean+se, 0) || math.IsNaN(d.Mean+se) {
		return Delta{}, check.Undefined("the catches span too many powers of ten to be lognormal")
	}
	d.SE = fishref.Defined(se)
	if len(catches) == 1 {
		d.SE = fishref.Undefined("there is only one tow")
	}

	const suspectRatio = 2 // lognormal catches seldom part the two means so far
	if d.Mean > suspectRatio*plainMean || plainMean > suspectRatio*d.Mean {
		d.Notes = d.Notes.With(fishref.NoteInconsistent,
			"the delta mean is %s and the plain mean %s, so the positive catches may not be lognormal",
			format.Number(d.Mean), format.Number(plainMean))
	}
	return d, nil
}

// deltaEstimates returns the mean and its standard error, from the logs of two or
// more positive catches among so many tows.
func deltaEstimates(logs []float64, tows int) (mean, se float64) {
	m := float64(len(logs))
	n := float64(tows)
	logMean, logVariance := stat.MeanVariance(logs, nil)
	share := m / n
	correction := finney(m, logVariance/2)
	ofSquare := finney(m, logVariance*(m-2)/(m-1))

	// The variance is in units of the squared geometric mean. Rounding can take it below zero.
	variance := share * (share*correction*correction - (m-1)/(n-1)*ofSquare)
	geometricMean := math.Exp(logMean)
	return share * geometricMean * correction, geometricMean * math.Sqrt(max(variance, 0))
}

// finney sums the series of Finney (1941), which stands for exp(t) in a sample of m.
func finney(m, t float64) float64 {
	const negligible = 1e-17
	sum := 1.0
	term := 1.0
	for k := 1.0; term > negligible*sum; k++ {
		term *= (m - 1) * (m - 1) * t / (m * k * (m + 2*k - 3))
		sum += term
	}
	return sum
}
