package stats

import (
	"math"
	"math/bits"
	"slices"
)

// A Selector finds quantiles without sorting: it counts the values into
// buckets by their bit patterns, and looks closer only at the buckets that
// hold a wanted rank. Its buffers are reused, so it serves one goroutine.
type Selector struct {
	counts [buckets]int32 // how many values each bucket holds
	slots  [buckets]uint8 // each bucket's place in picked, from 1; zero if it is not wanted
	ids    []uint16       // each value's bucket
	picked [][]float64    // the values of the wanted buckets
	ranks  []int          // the wanted ranks, ascending
	values []float64      // the value at each wanted rank
}

const (
	bucketBits = 11
	buckets    = 1 << bucketBits
	// Below this size a partition of a copy is quicker than counting.
	countFrom = 2048
	// maxSlots is the most buckets that Selector.slots can number.
	maxSlots = math.MaxUint8
	// rangeSample is about how many values are looked at to set the buckets' range.
	rangeSample = 251
)

// Quantiles writes the type 7 quantiles of xs to dst. xs is not changed, must
// not be empty and must hold no NaN.
func (s *Selector) Quantiles(dst, xs, probabilities []float64) {
	// Each quantile lies between two neighbouring ranks.
	s.ranks = s.ranks[:0]
	for _, p := range probabilities {
		below := int(p * float64(len(xs)-1))
		s.ranks = append(s.ranks, below, min(below+1, len(xs)-1))
	}
	slices.Sort(s.ranks)
	s.ranks = slices.Compact(s.ranks)

	// Find the values at those ranks.
	s.values = slices.Grow(s.values[:0], len(s.ranks))[:len(s.ranks)]
	if len(xs) < countFrom || len(s.ranks) >= maxSlots {
		s.resetSlots(1)
		s.picked[0] = append(s.picked[0], xs...)
		pick(s.values, s.picked[0], s.ranks, 0)
	} else {
		s.count(xs)
		s.gather(xs)
	}

	// Interpolate between them.
	for i, p := range probabilities {
		position := p * float64(len(xs)-1)
		k, _ := slices.BinarySearch(s.ranks, int(position))
		dst[i] = s.values[k]
		part := position - math.Floor(position)
		if part > 0 && s.values[k+1] != s.values[k] {
			dst[i] += part * (s.values[k+1] - s.values[k])
		}
	}
}

// key maps floats to integers of the same order, with a bit to spare so that
// differences cannot overflow.
func key(x float64) int64 {
	b := int64(math.Float64bits(x))
	// The bits of negative floats run backwards, so flip all but their sign.
	flip := int64(uint64(b>>63) >> 1)
	return (b ^ flip) >> 1
}

// count buckets the values. The range comes from a sample; what lies outside
// it falls into the end buckets.
func (s *Selector) count(xs []float64) {
	low, high := key(xs[0]), key(xs[0])
	for i := 0; i < len(xs); i += len(xs) / rangeSample {
		k := key(xs[i])
		low, high = min(low, k), max(high, k)
	}
	shift := uint(max(0, bits.Len64(uint64(high-low))-bucketBits))
	s.ids = slices.Grow(s.ids[:0], len(xs))[:len(xs)]
	bucket(s.ids, xs, low, shift)
	counts := &s.counts
	clear(counts[:])
	for _, id := range s.ids {
		counts[id%buckets]++ // the remainder spares a bounds check
	}
}

// bucket writes each value's bucket to ids.
func bucket(ids []uint16, xs []float64, low int64, shift uint) {
	for i, x := range xs {
		id := (key(x) - low) >> (shift & 63) // the mask spares a check of the shift
		ids[i] = uint16(min(max(id, 0), buckets-1))
	}
}

// gather copies out the buckets that hold wanted ranks, and selects in them.
func (s *Selector) gather(xs []float64) {
	// A span is the part of s.ranks that one bucket holds.
	type span struct {
		from, to int
		before   int // how many values lie in lower buckets
	}

	// Give a slot to each bucket that holds a wanted rank.
	var spans [maxSlots]span
	slots := &s.slots
	clear(slots[:])
	var used, next, before int
	for b, n := range &s.counts {
		from := next
		for next < len(s.ranks) && s.ranks[next] < before+int(n) {
			next++
		}
		if next > from {
			spans[used] = span{from: from, to: next, before: before}
			used++
			slots[b] = uint8(used)
		}
		before += int(n)
	}

	// Copy out the values of those buckets.
	s.resetSlots(used)
	for i, id := range s.ids {
		slot := slots[id%buckets]
		if slot != 0 {
			s.picked[slot-1] = append(s.picked[slot-1], xs[i])
		}
	}

	for i, sp := range spans[:used] {
		pick(s.values[sp.from:sp.to], s.picked[i], s.ranks[sp.from:sp.to], sp.before)
	}
}

// resetSlots makes the first n slots empty, and keeps their memory.
func (s *Selector) resetSlots(n int) {
	for len(s.picked) < n {
		s.picked = append(s.picked, nil)
	}
	for i := range n {
		s.picked[i] = s.picked[i][:0]
	}
}

// pick writes the order statistics of xs at the ascending ranks, less offset,
// to dst. It reorders xs by three-way partitions, so ties cost nothing.
func pick(dst, xs []float64, ranks []int, offset int) {
	if len(ranks) == 0 {
		return
	}
	// The pivot is the median of three values.
	a, b, c := xs[len(xs)/4], xs[len(xs)/2], xs[len(xs)*3/4]
	pivot := max(min(a, b), min(max(a, b), c))

	// Partition, so that xs[:less] is below the pivot and xs[more:] above it.
	less, more := 0, len(xs)
	for i := 0; i < more; {
		switch x := xs[i]; {
		case x < pivot:
			xs[i], xs[less] = xs[less], x
			less++
			i++
		case x > pivot:
			more--
			xs[i], xs[more] = xs[more], x
		default:
			i++
		}
	}

	// The ranks in between are the pivot's, and the others lie to either side.
	from, _ := slices.BinarySearch(ranks, offset+less)
	to, _ := slices.BinarySearch(ranks, offset+more)
	for i := from; i < to; i++ {
		dst[i] = pivot
	}
	pick(dst[:from], xs[:less], ranks[:from], offset)
	pick(dst[to:], xs[more:], ranks[to:], offset+more)
}
