package srr

import "github.com/fishref/fishref/internal/numerics/stats"

// A Histogram counts resamples in equal bins from Low to High. The bins hold at least
// the middle 99% of them, so that a stray value does not squash the rest.
type Histogram struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// Shares has each bin's fraction of all the resamples.
	Shares []float64 `json:"shares"`
}

// ChangePointHistograms are those of a [ChangePoint]'s resamples.
type ChangePointHistograms struct {
	// FStatistic is of the F test's resamples, which have no change point.
	FStatistic Histogram `json:"f_statistic"`
	Breakpoint Histogram `json:"breakpoint"`
	Slope      Histogram `json:"slope"`
	Plateau    Histogram `json:"plateau"`
}

// histogramOf counts one or more values that are not negative.
func histogramOf(xs []float64) Histogram {
	const (
		bins = 40
		tail = 0.005
		// Values that differ by less than this share of their size are the same.
		rounding = 1e-9
		// Values that are all the same lie in the middle of a bin, this share of them wide.
		loneWidth = 0.01
	)
	ends := stats.Quantiles(xs, tail, 1-tail)
	h := Histogram{Low: ends[0], High: ends[1], Shares: make([]float64, bins)}
	switch {
	case h.High == 0:
		h.High = 1
	case h.High-h.Low <= rounding*h.High:
		width := loneWidth * h.High
		h.Low -= (bins/2 + 0.5) * width
		h.High = h.Low + bins*width
	}

	for _, x := range xs {
		position := (x - h.Low) / (h.High - h.Low)
		if position >= -rounding && position <= 1+rounding {
			h.Shares[min(int(position*bins), bins-1)] += 1 / float64(len(xs))
		}
	}
	return h
}
