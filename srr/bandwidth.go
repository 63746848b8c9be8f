package srr

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// CrossValidation is a way of choosing the bandwidth, leaving out one pair at a
// time.
type CrossValidation string

// The schemes. The empty one means ByMean.
const (
	// ByMean minimises the squared errors of the weighted mean (NAFO 2003).
	ByMean CrossValidation = "mean"
	// ByMedian minimises those of the weighted median, among the bandwidths
	// whose predictive probabilities pass a Kolmogorov test at 5% (Rice and
	// Mashal 2002).
	ByMedian CrossValidation = "median"
)

// A BandwidthScore is the cross-validation of one bandwidth.
type BandwidthScore struct {
	Bandwidth   float64 `json:"bandwidth"`
	MeanSSQ     float64 `json:"mean_ssq"`
	MedianSSQ   float64 `json:"median_ssq"`
	KolmogorovP float64 `json:"kolmogorov_p"`
}

// crossValidate returns the best bandwidth. It leaves the scores, and any notes, in k.
func (k *KernelFit) crossValidate(o KernelOptions) float64 {
	// The bandwidths tried run from a hundredth to twice the range of SSB, each about
	// 12% wider than the last.
	const narrowestDivisor, widestFactor, points = 100, 2, 48

	span := slices.Max(k.Data.SSB) - slices.Min(k.Data.SSB)
	grid := solve.Geometric(span/narrowestDivisor, widestFactor*span, points)
	k.Scores = stats.Map(grid, func(bandwidth float64) BandwidthScore { return scoreBandwidth(k.Data, o, bandwidth) })

	var best float64
	if o.CrossValidation == ByMean {
		best = k.bestByMean(o, grid)
	} else {
		best = k.bestByMedian()
	}
	switch best {
	case grid[0]:
		k.Notes = k.Notes.With(fishref.NoteBoundary,
			"the bandwidth is the narrowest tried, so the kernel follows single pairs")
	case grid[len(grid)-1]:
		k.Notes = k.Notes.With(fishref.NoteBoundary,
			"the bandwidth is the widest tried: SSB does not help to predict recruitment")
	}
	return best
}

// bestByMean also searches between the bandwidths scored, as this error is smooth.
func (k *KernelFit) bestByMean(o KernelOptions, grid []float64) float64 {
	loss := func(bandwidth float64) float64 { return scoreBandwidth(k.Data, o, bandwidth).MeanSSQ }
	known := stats.Map(k.Scores, func(s BandwidthScore) float64 { return s.MeanSSQ })
	best, _ := solve.RefineGrid(loss, grid, known)
	return best
}

// bestByMedian chooses among the bandwidths scored that pass the Kolmogorov test.
func (k *KernelFit) bestByMedian() float64 {
	fails := func(s BandwidthScore) bool { return s.KolmogorovP < significance }
	candidates := slices.DeleteFunc(slices.Clone(k.Scores), fails)
	if len(candidates) == 0 {
		candidates = k.Scores
		k.Notes = k.Notes.With(fishref.NoteInconsistent,
			"no bandwidth passes the Kolmogorov test; that with the least squared error is used")
	}
	best := slices.MinFunc(candidates, func(a, b BandwidthScore) int { return cmp.Compare(a.MedianSSQ, b.MedianSSQ) })
	return best.Bandwidth
}

// scoreBandwidth predicts each recruitment from the other pairs.
func scoreBandwidth(d Data, o KernelOptions, bandwidth float64) BandwidthScore {
	k := KernelFit{Data: d, Settings: o.withBandwidth(d, bandwidth)}
	order := k.byRecruitment()
	score := BandwidthScore{Bandwidth: bandwidth}
	// If the predicted distributions are right, these are uniform.
	probabilities := make([]float64, d.Len())
	for i, observed := range d.Recruits {
		weights := k.weightsWithout(d.SSB[i], i)
		score.MeanSSQ += math.Pow(observed-floats.Dot(weights, d.Recruits), 2)
		score.MedianSSQ += math.Pow(observed-k.quantile(order, weights, 0.5), 2)
		probabilities[i] = k.chanceOf(weights, func(recruits float64) bool { return recruits <= observed })
	}
	score.KolmogorovP = kolmogorov(probabilities).PValue
	return score
}
