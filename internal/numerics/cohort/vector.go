package cohort

import "unsafe"

// Width is the number of lanes in a vector.
const Width = 8

// A Vector holds one number for each lane. It fills a cache line.
type Vector [Width]float64

// Vectors returns n vectors of zeros that begin on a cache line, so that no load
// straddles two.
func Vectors(n int) []Vector {
	const floatBytes = 8
	xs := make([]float64, (n+1)*Width)
	bytesToNextLine := -uintptr(unsafe.Pointer(&xs[0])) % unsafe.Sizeof(Vector{})
	first := (*Vector)(xs[bytesToNextLine/floatBytes:])
	return unsafe.Slice(first, n)
}

// SetProduct sets each lane to the product of those of a and b.
func (v *Vector) SetProduct(a, b *Vector) {
	for k := range v {
		v[k] = a[k] * b[k]
	}
}

// CopyLane fills dst with one lane of the first vectors.
func CopyLane(dst []float64, vectors []Vector, lane int) {
	// Five at a time halves the cost of the loop.
	for ; len(dst) > 5 && len(vectors) > 5; dst, vectors = dst[5:], vectors[5:] {
		dst[0] = vectors[0][lane]
		dst[1] = vectors[1][lane]
		dst[2] = vectors[2][lane]
		dst[3] = vectors[3][lane]
		dst[4] = vectors[4][lane]
	}
	for t := range dst {
		dst[t] = vectors[t][lane]
	}
}
