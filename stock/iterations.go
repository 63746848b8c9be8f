package stock

import (
	"errors"
	"io"
	"strconv"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/reconcile"
)

// OpenIterations is [Open] for every iteration of an FLStock or an FLR file, which it
// decodes once. An entry's name is its number, as [ReadOptions.Iteration] takes it. A fault
// in one iteration is in its entry. Data with no iterations give one entry, with no name.
func OpenIterations(name string, o ReadOptions) ([]Entry, error) {
	return onDisk(name, o, origin.iterations)
}

// ReadIterations is [Read] for every iteration of a file, as [OpenIterations] gives them.
func ReadIterations(in io.Reader, name string, o ReadOptions) ([]Entry, error) {
	from, err := inStream(in, name, o)
	if err != nil {
		return nil, err
	}
	return from.iterations()
}

func (from origin) iterations() ([]Entry, error) {
	if from.options.Iteration != 0 {
		return nil, check.Invalid("Iteration is %d, but all the iterations are asked for", from.options.Iteration)
	}
	only, err := from.one()
	if err == nil {
		return []Entry{{Stock: only}}, nil
	}
	several, isSeveral := errors.AsType[found.IterationsError](err)
	if !isSeveral {
		return nil, err
	}
	if err := check.Size("the number of iterations", len(several.Numbers), 1, check.MaxReplicates); err != nil {
		return nil, err
	}

	from.harvest = &reconcile.Harvest{}
	entry := func(number int) Entry {
		from.reader.TurnTo(number)
		read, err := from.one()
		return Entry{Name: strconv.Itoa(number), Stock: read.Clone(), Err: err}
	}
	entries := make([]Entry, len(several.Numbers))
	for i, number := range several.Numbers {
		wasRate := from.harvest.IsRate()
		entries[i] = entry(number)
		if wasRate || !from.harvest.IsRate() {
			continue
		}
		// What this one has shown of the harvest slot holds for the earlier ones too.
		for k, earlier := range several.Numbers[:i] {
			entries[k] = entry(earlier)
		}
	}
	return entries, nil
}
