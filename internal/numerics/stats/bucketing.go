package stats

import (
	"math"
	"math/bits"
)

const (
	bucketBits = 11
	buckets    = 1 << bucketBits
	// rangeSample is about how many values are looked at to set the buckets' range.
	rangeSample = 251
)

// A bucketing numbers the buckets by the leading bits of floats, which are in the order of
// those above zero. What lies outside its range falls into the end buckets. So does all that
// is negative, which makes a selection slow but still right.
type bucketing struct{ shift, first int32 }

// leadingBits has the sign, the exponent and 20 bits of the fraction.
func leadingBits(x float64) int32 { return int32(math.Float64bits(x) >> 32) }

// bucketingOf takes its range from a sample of the values above zero.
func bucketingOf(xs []float64) bucketing {
	var low, high int32 = math.MaxInt32, 0
	for i := 0; i < len(xs); i += len(xs) / rangeSample {
		if leading := leadingBits(xs[i]); leading > 0 {
			low = min(low, leading)
			high = max(high, leading)
		}
	}
	low = min(low, high)

	// A shift of at least one keeps differences from overflowing.
	shift := int32(max(1, bits.Len32(uint32(high-low))-bucketBits))
	spare := buckets - (high-low)>>shift
	return bucketing{shift: shift, first: max(low>>shift-spare/2, 0)}
}

// number writes each value's bucket to ids.
func (b bucketing) number(ids []uint16, xs []float64) {
	done := b.numberVector(ids[:len(xs)], xs)
	b.numberPlain(ids[done:], xs[done:])
}

func (b bucketing) numberPlain(ids []uint16, xs []float64) {
	ids = ids[:len(xs)]
	for i, x := range xs {
		id := leadingBits(x)>>(b.shift&31) - b.first // the mask spares a check of the shift
		ids[i] = uint16(min(max(id, 0), buckets-1))
	}
}
