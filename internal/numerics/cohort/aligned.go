package cohort

import "unsafe"

// Aligned returns n zeros that begin on a cache line, so that no vector load
// straddles two.
func Aligned(n int) []float64 {
	xs := make([]float64, n+Width)
	skip := int(-uintptr(unsafe.Pointer(&xs[0])) % (8 * Width) / 8)
	return xs[skip:][:n:n]
}
