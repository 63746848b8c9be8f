package cohort

import "unsafe"

const (
	floatBytes = 8
	// lineBytes is a cache line, which one vector fills.
	lineBytes = floatBytes * Width
)

// Aligned returns n zeros that begin on a cache line, so that no vector load
// straddles two.
func Aligned(n int) []float64 {
	xs := make([]float64, n+Width)
	address := uintptr(unsafe.Pointer(&xs[0]))
	bytesToNextLine := -address % lineBytes
	skip := int(bytesToNextLine / floatBytes)
	return xs[skip:][:n:n]
}
