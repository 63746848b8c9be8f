// Package edge compares a computed number with a threshold so that rounding does
// not decide. A rule may steer SSB to exactly Blim, and the last bits of that SSB
// then depend on the units.
package edge

import "math"

// tolerance is relative. It is a hundred times the error of a solved target, and
// far below anything that data can show.
const tolerance = 1e-12

// Floor returns the least number that counts as being on a threshold.
func Floor(threshold float64) float64 { return threshold - tolerance*math.Abs(threshold) }

// Ceiling returns the greatest number that counts as being on a threshold.
func Ceiling(threshold float64) float64 { return threshold + tolerance*math.Abs(threshold) }

// Below reports whether x is under the threshold by more than rounding.
func Below(x, threshold float64) bool { return x < Floor(threshold) }

// Above reports whether x is over the threshold by more than rounding.
func Above(x, threshold float64) bool { return x > Ceiling(threshold) }

// On reports whether x is the threshold, but for rounding.
func On(x, threshold float64) bool { return x >= Floor(threshold) && x <= Ceiling(threshold) }
