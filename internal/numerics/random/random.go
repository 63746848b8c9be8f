// Package random gives each replicate its own random streams.
package random

import (
	"math"
	"math/rand/v2"
)

// A Purpose separates the streams of one replicate, so that drawing more for
// one purpose never shifts the draws for another. The numbers are part of what
// a seed means: add to the end only.
type Purpose uint64

// The purposes.
const (
	Resample Purpose = iota
	Recruitment
	Schedule
	Implementation
	Assessment
	Observation
	Start
	Weight
	Chain
	Null
	History
)

// Stream returns the generator for a seed, a purpose and a replicate.
func Stream(seed uint64, purpose Purpose, replicate int) *rand.Rand {
	high := mix(mix(seed) + uint64(purpose))
	return rand.New(rand.NewPCG(high, mix(high+uint64(replicate))))
}

// mix is the SplitMix64 finaliser, which sends neighbouring keys far apart.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// AR1 fills dst with a stationary first-order autoregressive series that has
// mean zero, marginal standard deviation sd and lag-1 correlation rho.
func AR1(dst []float64, rng *rand.Rand, sd, rho float64) {
	if sd == 0 {
		clear(dst)
		return
	}
	innovationSD := sd * math.Sqrt(1-rho*rho)
	// The first value has the whole marginal spread, so the series needs no burn-in.
	scale := sd
	var x float64
	for i := range dst {
		x = rho*x + scale*rng.NormFloat64()
		dst[i] = x
		scale = innovationSD
	}
}

// LogSD returns the standard deviation of the logarithm of a lognormal
// variable that has the coefficient of variation.
func LogSD(cv float64) float64 { return math.Sqrt(math.Log1p(cv * cv)) }
