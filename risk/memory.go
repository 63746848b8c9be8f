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

// searchRows is more than the rows that a scan's search for its points adds.
const searchRows = 8 * defaultGrid

// fitInMemory chooses the widest block that the limit on memory allows.
func (s *simulator) fitInMemory() error {
	o := &s.options
	laneBytes := 8 * float64(len(s.recorded)) * float64(o.Replicates) * float64(o.KeptYears)
	for vectors := blockVectors; ; vectors-- {
		s.width = vectors * cohort.Width
		err := check.Memory("the scan", s.words())
		if vectors == 1 || (err == nil && laneBytes*float64(s.width) <= blockBytes) {
			return err
		}
	}
}

// words is the most memory that the scan holds at once.
func (s *simulator) words() float64 {
	o := &s.options
	years := float64(o.Years)
	kept := float64(o.KeptYears)
	width := float64(s.width)
	grid := float64(max(len(o.F), defaultGrid))

	// Three series of errors and one of drawn years, a block's samples, the copies
	// from which quantiles are picked, and the mean yield at each F near the peak.
	draws := 3.25 * years
	samples := width * float64(len(s.recorded)) * kept
	picking := 2.5 * kept * float64(s.pool.Busy(s.width))
	perReplicate := draws + samples + picking + 3*defaultGrid
	if o.KeepTrajectories {
		perReplicate += grid * variables * (1.125*years + 3)
	}

	// A row is copied as it is sorted and returned.
	perRow := float64(4*64 + variables*(len(o.Quantiles)+8) + 2*len(o.thresholds()))
	perWorker := width * ((variables+1)*years + float64(s.stock.Lag+2*len(s.stock.Mean.M)))
	return s.stock.Words() +
		float64(o.Replicates)*perReplicate +
		(grid+searchRows)*perRow +
		float64(s.pool.Busy(o.Replicates))*perWorker
}
