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

// Transpose gives each of the first lanes of some vectors a series of its own in dst. The
// series begin stride apart.
func Transpose(dst []float64, stride int, vectors []Vector, lanes int) {
	done := transposeVector(dst, stride, vectors, lanes)
	for k := range lanes {
		CopyLane(dst[k*stride:][done:len(vectors)], vectors[done:], k)
	}
}

// CopyLane fills dst with one lane of the first vectors.
func CopyLane(dst []float64, vectors []Vector, lane int) {
	vectors = vectors[:len(dst)]
	for t := range dst {
		dst[t] = vectors[t][lane]
	}
}
