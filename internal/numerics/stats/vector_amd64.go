//go:build !purego

package stats

import "github.com/fishref/fishref/internal/numerics/simd"

// These two loops see every value that a scan simulates. Each does as many whole steps as it
// can, and says how many values it has done.

func (b bucketing) numberVector(ids []uint16, xs []float64) (done int) {
	const step = 8
	if simd.InUse() == simd.Plain || len(xs) < step {
		return 0
	}
	done = len(xs) / step * step
	numberAVX2(&ids[0], &xs[0], done, b.shift, b.first)
	return done
}

func countBelowVector(xs []float64, limit float64) (count, done int) {
	const step = 4
	if simd.InUse() == simd.Plain || len(xs) < step {
		return 0, 0
	}
	done = len(xs) / step * step
	return countBelowAVX2(&xs[0], done, limit), done
}

//go:noescape
func numberAVX2(ids *uint16, xs *float64, n int, shift, first int32)

//go:noescape
func countBelowAVX2(xs *float64, n int, limit float64) int
