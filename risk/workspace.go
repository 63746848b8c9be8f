package risk

import (
	"context"
	"sync"
	"weak"

	"github.com/fishref/fishref/internal/base/hugepage"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A workspace is the large buffers of a simulator. Each is overwritten before it is read,
// so that one simulator after another can use them.
type workspace struct {
	// draws holds the errors of the batch in hand.
	draws     []float64
	drawnYear []uint16
	// samples holds the kept years of one vector of lanes, by variable, lane, replicate and year.
	samples []float64
	// digests summarise the samples of a block of lanes over several batches.
	digests []*stats.Digest
}

// spareWorkspaces has those that the collector has not yet taken. A sync.Pool would come to
// hold one for each processor.
var spareWorkspaces struct {
	sync.Mutex
	all []weak.Pointer[workspace]
}

func takeWorkspace() *workspace {
	spare := &spareWorkspaces
	spare.Lock()
	defer spare.Unlock()
	for len(spare.all) > 0 {
		last := len(spare.all) - 1
		w := spare.all[last].Value()
		spare.all = spare.all[:last]
		if w != nil {
			return w
		}
	}
	return new(workspace)
}

// release offers the workspace to the next simulator, unless work that was cancelled may
// still be using it.
func (w *workspace) release(ctx context.Context) {
	if ctx.Err() != nil {
		return
	}
	spare := &spareWorkspaces
	spare.Lock()
	defer spare.Unlock()
	spare.all = append(spare.all, weak.Make(w))
}

// withRoom returns n values, in the same buffer if they fit.
func withRoom(buffer []float64, n int) []float64 {
	if cap(buffer) < n {
		return hugepage.Make(n)
	}
	return buffer[:n]
}

// digest returns the i-th.
func (w *workspace) digest(i int) *stats.Digest {
	for len(w.digests) <= i {
		w.digests = append(w.digests, new(stats.Digest))
	}
	return w.digests[i]
}
