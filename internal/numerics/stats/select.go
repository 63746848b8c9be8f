package stats

import (
	"math"
	"slices"
)

// A Selector finds quantiles without sorting: it counts the values into
// buckets by their bit patterns, and looks closer only at the buckets that
// hold a wanted rank. Its buffers are reused, so it serves one goroutine.
type Selector struct {
	ids      []uint16       // each value's bucket
	counts   [buckets]int32 // how many values each bucket holds
	isWanted [buckets]uint8 // 1 for a bucket that holds a wanted rank
	picked   []float64      // the values of those buckets
	ranks    []int          // the wanted ranks, ascending
	places   []int          // their ranks among the picked values
	values   []float64      // the value at each
}

// Below this size a partition of a copy is quicker than counting.
const countFrom = 2048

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
	if len(xs) < countFrom {
		s.picked = append(s.picked[:0], xs...)
		s.places = append(s.places[:0], s.ranks...)
	} else {
		s.narrow(xs)
	}
	s.values = slices.Grow(s.values[:0], len(s.ranks))[:len(s.ranks)]
	pick(s.values, s.picked, s.places, 0)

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

// narrow picks the values of the buckets that hold wanted ranks.
func (s *Selector) narrow(xs []float64) {
	s.ids = slices.Grow(s.ids[:0], len(xs))[:len(xs)]
	bucketingOf(xs).number(s.ids, xs)
	count(&s.counts, s.ids)

	// A rank's place is less by the values of the lower buckets that are left out.
	clear(s.isWanted[:])
	s.places = s.places[:0]
	var bucket, before, leftOut int
	for _, rank := range s.ranks {
		for before+int(s.counts[bucket]) <= rank {
			before += int(s.counts[bucket])
			if s.isWanted[bucket] == 0 {
				leftOut += int(s.counts[bucket])
			}
			bucket++
		}
		s.isWanted[bucket] = 1
		s.places = append(s.places, rank-leftOut)
	}

	size := before + int(s.counts[bucket]) - leftOut
	s.picked = slices.Grow(s.picked[:0], size+1)[:size]
	gather(s.picked[:size+1], xs, s.ids, &s.isWanted)
}

// count and unwanted take four values at a time, as their loops would be half overhead. The
// remainders spare the bounds checks.
func count(counts *[buckets]int32, ids []uint16) {
	clear(counts[:])
	for ; len(ids) > 4; ids = ids[4:] {
		counts[ids[0]%buckets]++
		counts[ids[1]%buckets]++
		counts[ids[2]%buckets]++
		counts[ids[3]%buckets]++
	}
	for _, id := range ids {
		counts[id%buckets]++
	}
}

// gather copies the values of the wanted buckets to dst, which must have room for one more.
func gather(dst, xs []float64, ids []uint16, isWanted *[buckets]uint8) {
	kept := 0
	for i := 0; i < len(ids); {
		i += unwanted(ids[i:], isWanted)
		// Each of these is written and only some are kept, as a branch would be mispredicted.
		for end := min(i+4, len(ids)); i < end; i++ {
			dst[kept] = xs[i]
			kept += int(isWanted[ids[i]%buckets])
		}
	}
}

// unwanted returns how many of the first ids can be passed over.
func unwanted(ids []uint16, isWanted *[buckets]uint8) int {
	flag := func(id uint16) uint8 { return isWanted[id%buckets] }
	rest := ids
	for len(rest) > 4 {
		if flag(rest[0])|flag(rest[1])|flag(rest[2])|flag(rest[3]) != 0 {
			break
		}
		rest = rest[4:]
	}
	return len(ids) - len(rest)
}

// pick writes the order statistics of xs at the ascending ranks, less offset,
// to dst. It reorders xs.
func pick(dst, xs []float64, ranks []int, offset int) {
	if len(ranks) == 0 {
		return
	}
	// The pivot is the median of three values.
	a, b, c := xs[len(xs)/4], xs[len(xs)/2], xs[len(xs)*3/4]
	pivot := max(min(a, b), min(max(a, b), c))
	less := partition(xs, pivot)

	// If the pivot is the least, its ties are set apart, so that they cost nothing more.
	if less == 0 {
		less = partition(xs, math.Nextafter(pivot, math.Inf(1)))
		if less == 0 {
			less = len(xs) // they are all infinite
		}
		tied, _ := slices.BinarySearch(ranks, offset+less)
		for i := range tied {
			dst[i] = pivot
		}
		pick(dst[tied:], xs[less:], ranks[tied:], offset+less)
		return
	}
	lower, _ := slices.BinarySearch(ranks, offset+less)
	pick(dst[:lower], xs[:less], ranks[:lower], offset)
	pick(dst[lower:], xs[less:], ranks[lower:], offset+less)
}

// partition moves the values that are below a limit to the front, and returns their count.
func partition(xs []float64, limit float64) (less int) {
	for i, x := range xs {
		xs[i] = xs[less]
		xs[less] = x
		less += oneIf(x < limit)
	}
	return less
}

// oneIf compiles without a branch, which random values would mispredict.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
