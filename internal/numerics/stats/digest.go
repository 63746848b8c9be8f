package stats

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
)

// A Digest finds quantiles of any number of values, to 0.05%, without keeping them. It
// counts them by their leading bits. They must be finite, and not negative.
type Digest struct {
	// pages has the counts within each power of two that has any.
	pages [pageCount]*digestPage
	spare []*digestPage
	count int
	// The values are counted in a unit of their own, so that their buckets are the same
	// in any other.
	unit float64
	// least and most are the bits of the extremes, which are in the order of the values.
	least, most uint64
}

const (
	// A bucket is at most 2^-11, or 0.049%, of its values wide.
	digestBits  = 11
	pageBuckets = 1 << digestBits
	// A float64 has 11 bits of exponent above 52 of fraction.
	pageCount    = 1 << 11
	fractionBits = 52
	bucketShift  = fractionBits - digestBits
)

type digestPage [pageBuckets]uint32

// The limits of a digest.
const (
	MostDigested = math.MaxUint32
	// DigestWords is its memory, in words, if its values span all that lie below its first.
	DigestWords = pageCount + pageCount/2*pageBuckets/2
)

// Reset empties the digest, and keeps its memory.
func (d *Digest) Reset() {
	for i, page := range &d.pages {
		if page != nil {
			clear(page[:])
			d.spare = append(d.spare, page)
			d.pages[i] = nil
		}
	}
	d.count = 0
}

// Add counts some values. There must be at least one.
func (d *Digest) Add(xs []float64) {
	if d.count == 0 {
		// The odd factor keeps the highest value off the edge of a bucket.
		d.unit = max(slices.Max(xs)*math.Pi/4, math.Ldexp(1, -1000))
		d.least = math.MaxUint64
		d.most = 0
	}
	d.count += len(xs)
	perUnit := 1 / d.unit
	least, most := d.least, d.most
	for _, x := range xs {
		bits := math.Float64bits(x)
		least = min(least, bits)
		most = max(most, bits)

		bucket := math.Float64bits(x*perUnit) >> bucketShift
		i := bucket / pageBuckets % pageCount // the remainders spare the bounds checks
		if d.pages[i] == nil {
			d.pages[i] = d.newPage()
		}
		d.pages[i][bucket%pageBuckets]++
	}
	d.least, d.most = least, most
}

func (d *Digest) newPage() *digestPage {
	last := len(d.spare) - 1
	if last < 0 {
		return new(digestPage)
	}
	page := d.spare[last]
	d.spare = d.spare[:last]
	return page
}

// walk visits the buckets that hold values, in order, with how many values precede each.
func (d *Digest) walk(visit func(bucket uint64, before, count int) (goOn bool)) {
	before := 0
	for i, page := range &d.pages {
		if page == nil {
			continue
		}
		for j, count := range page {
			if count > 0 && !visit(uint64(i*pageBuckets+j), before, int(count)) {
				return
			}
			before += int(count)
		}
	}
}

// within returns the value that lies a share of the way through a bucket.
func (d *Digest) within(bucket uint64, share float64) float64 {
	var x float64
	if bucket > 0 { // the first holds zero
		x = d.unit * math.Float64frombits(bucket<<bucketShift+uint64(share*(1<<bucketShift)))
	}
	if !(x < math.Float64frombits(d.most)) {
		return math.Float64frombits(d.most)
	}
	return max(x, math.Float64frombits(d.least))
}

// Quantiles returns type 7 quantiles, with the values of a bucket spread evenly over it.
func (d *Digest) Quantiles(probabilities ...float64) []float64 {
	last := d.count - 1
	var ranks []int
	for _, p := range probabilities {
		below := int(p * float64(last))
		ranks = append(ranks, below, min(below+1, last))
	}
	slices.Sort(ranks)
	ranks = slices.Compact(ranks)

	values := make([]float64, 0, len(ranks))
	d.walk(func(bucket uint64, before, count int) bool {
		for len(values) < len(ranks) && ranks[len(values)] < before+count {
			place := float64(ranks[len(values)]-before) + 0.5
			values = append(values, d.within(bucket, place/float64(count)))
		}
		return len(values) < len(ranks)
	})

	return Map(probabilities, func(p float64) float64 {
		position := p * float64(last)
		k, _ := slices.BinarySearch(ranks, int(position))
		next := min(k+1, len(values)-1)
		return values[k] + (position-math.Floor(position))*(values[next]-values[k])
	})
}

// Summarise is as the function of that name, given the mean.
func (d *Digest) Summarise(mean float64, extra ...float64) fishref.Distribution {
	return distribution(mean, d.Quantiles(slices.Concat(standard, extra)...))
}

// TrimmedMean is as the function of that name, which keeps all the ties at either limit.
func (d *Digest) TrimmedMean(trim float64) float64 {
	first := trim * float64(d.count-1)
	last := (1 - trim) * float64(d.count-1)
	var sum, n float64
	d.walk(func(bucket uint64, before, count int) bool {
		if float64(before+count-1) >= first && float64(before) <= last {
			sum += float64(count) * d.within(bucket, 0.5)
			n += float64(count)
		}
		return float64(before) <= last
	})
	if n == 0 {
		return d.Quantiles(0.5)[0]
	}
	return sum / n
}
