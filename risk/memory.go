package risk

import (
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
)

// A block of three vectors keeps the processor busy, where one would wait on
// its own last year. Only one block's samples are held at once, whatever the
// size of the grid, and a block narrows if they would pass blockBytes.
const (
	blockVectors = 3
	blockBytes   = 1 << 30
)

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

// fitInMemory chooses the widest block that the limit on memory allows.
func (s *simulator) fitInMemory() error {
	o := &s.options
	laneBytes := wordBytes * float64(len(s.recorded)) * float64(o.Replicates) * float64(o.KeptYears)
	for vectors := blockVectors; vectors > 1; vectors-- {
		s.blockLanes = vectors * cohort.Width
		if laneBytes*float64(s.blockLanes) <= blockBytes && check.Memory("the scan", s.words()) == nil {
			return nil
		}
	}
	s.blockLanes = cohort.Width
	return check.Memory("the scan", s.words())
}

// words is the most memory that the scan holds at once.
func (s *simulator) words() float64 {
	o := &s.options
	years := float64(o.Years)
	kept := float64(o.KeptYears)
	lanes := float64(s.blockLanes)
	grid := float64(max(len(o.F), defaultGridSize))

	draws := drawWords * years
	samples := lanes * float64(len(s.recorded)) * kept
	quantiles := quantileWords * kept * float64(s.pool.Busy(s.blockLanes))
	perReplicate := draws + samples + quantiles + peakRows
	if o.KeepTrajectories {
		perReplicate += grid * variableCount * (allocatorRoom*years + sliceWords)
	}

	perDistribution := len(o.Quantiles) + standardQuantileWords
	perRow := float64(rowCopies*summaryWords + variableCount*perDistribution + riskWords*len(o.thresholds()))

	// A worker's lane has a history of each variable, its SSB from Lag years before
	// the first, and numbers at age both in all and per recruit.
	ages := len(s.stock.Mean.M)
	perWorker := lanes * ((variableCount+1)*years + float64(s.stock.Lag+2*ages))

	return s.stock.Words() +
		float64(o.Replicates)*perReplicate +
		(grid+searchRows)*perRow +
		float64(s.pool.Busy(o.Replicates))*perWorker
}
