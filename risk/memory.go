package risk

import (
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/hugepage"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/montecarlo"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A block is the lanes that share the draws of each batch. A larger one would draw less
// often, and hold more digests.
const blockLanes = 3 * cohort.Width

// Memory is counted in words, each the size of a float64.
const (
	wordBytes = 8
	// drawWords is one year's draws: three errors, and a two-byte index of a past year.
	drawWords = 3 + 2.0/wordBytes
	// quantileWords is allowed for each value while its quantiles are picked from copies.
	quantileWords = 2.5
	// A slice has a header, and the allocator may round its length up by an eighth.
	sliceWords    = 3
	allocatorRoom = 1.125
	// summaryWords holds a Row or a Year, without what their slices point to.
	summaryWords = 64
	// standardQuantileWords holds the seven quantiles that precede a distribution's Extra.
	standardQuantileWords = 8
	// riskWords holds a Risk.
	riskWords = 2
)

const (
	// searchRows is more than the rows that a scan's search for its points adds.
	searchRows = 8 * defaultGridSize
	// peakRows allows for the rows that keep each replicate's mean yield: the default
	// grid, and those added near the peak.
	peakRows = 3 * defaultGridSize
	// rowCopies allows for a row being copied as it is sorted and returned.
	rowCopies = 4
)

// fitInMemory refuses a scan that would hold too much. Only its trajectories grow with
// the replicates.
func (s *simulator) fitInMemory() error {
	o := &s.options
	years := float64(o.Years)
	kept := float64(o.KeptYears)
	grid := float64(max(len(o.F), defaultGridSize))
	variables := float64(len(s.recorded))
	thresholds := float64(len(o.thresholds()))

	// The draws of one batch are held at once, its samples in one vector, and a block's digests.
	most := max(o.Replicates, o.MostReplicates)
	inBatch := float64(max(o.batchSize(most), o.batchSize(min(most, defaultReplicates))))
	series := cohort.Width*len(s.recorded) + 1
	quantiles := quantileWords * float64(s.pool.Busy(series))
	batch := inBatch*(drawWords*years+(float64(series)+quantiles)*kept) + 2*hugepage.MostSpare
	tallies := blockLanes * (variables*stats.DigestWords + thresholds*montecarlo.Groups)

	perDistribution := len(o.Quantiles) + standardQuantileWords
	deviations := (float64(figureCount) + thresholds) * (montecarlo.Groups + 2*sliceWords)
	perRow := float64(rowCopies*summaryWords+variableCount*perDistribution) + riskWords*thresholds + deviations
	rows := (grid+searchRows)*perRow + peakRows*optimumReplicates
	if o.KeepTrajectories {
		rows += float64(o.Replicates) * grid * variableCount * (allocatorRoom*years + sliceWords)
	}

	// A worker has a history of each variable, SSB from Lag years before the first, and
	// numbers at age.
	perWorker := cohort.Width * (variableCount*years + float64(s.stock.Lag+len(s.stock.Mean.M)))
	workers := float64(s.pool.Busy(int(inBatch))) * perWorker

	return check.Memory("the scan", s.stock.Words()+batch+tallies+rows+workers)
}
