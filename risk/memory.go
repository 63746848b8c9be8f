package risk

import (
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/montecarlo"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A block of three vectors keeps the processor busy, where one would wait on
// its own last year. Only one block's samples are held at once, whatever the
// size of the grid.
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

	// One batch of one block is held at once, and its digests.
	inBatch := float64(max(o.batchSize(o.Replicates), o.batchSize(max(o.MostReplicates, 1))))
	quantiles := quantileWords * kept * float64(s.pool.Busy(blockLanes))
	batch := inBatch * (drawWords*years + (blockLanes*variables+1)*kept + quantiles)
	tallies := blockLanes * (variables*stats.DigestWords + thresholds*montecarlo.Groups)

	perDistribution := len(o.Quantiles) + standardQuantileWords
	deviations := (float64(figureCount) + thresholds) * (montecarlo.Groups + 2*sliceWords)
	perRow := float64(rowCopies*summaryWords+variableCount*perDistribution) + riskWords*thresholds + deviations
	rows := (grid+searchRows)*perRow + peakRows*optimumReplicates
	if o.KeepTrajectories {
		rows += float64(o.Replicates) * grid * variableCount * (allocatorRoom*years + sliceWords)
	}

	// A worker's lane has a history of each variable, its SSB from Lag years before
	// the first, and numbers at age both in all and per recruit.
	ages := len(s.stock.Mean.M)
	perWorker := blockLanes * ((variableCount+1)*years + float64(s.stock.Lag+2*ages))
	workers := float64(s.pool.Busy(int(inBatch))) * perWorker

	return check.Memory("the scan", s.stock.Words()+batch+tallies+rows+workers)
}
