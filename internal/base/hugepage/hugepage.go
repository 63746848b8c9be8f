// Package hugepage asks for memory that is cheap to touch for the first time. On a virtual
// machine, faulting in ordinary pages can take as long as a whole scan.
package hugepage

import (
	"runtime"
	"unsafe"
)

const (
	pageBytes  = 2 << 20
	floatBytes = 8
	pageFloats = pageBytes / floatBytes
	// MostSpare is the most numbers that Make allocates beyond those asked for.
	MostSpare = 2 * pageFloats
)

func addressOf(xs []float64) uintptr { return uintptr(unsafe.Pointer(&xs[0])) }

// Make returns n zeros. If they would fill much of a huge page, it asks the system for those.
func Make(n int) []float64 {
	if !available || n < pageFloats/2 {
		return make([]float64, n)
	}
	size := (n + pageFloats - 1) / pageFloats * pageFloats
	xs := make([]float64, size+pageFloats)
	bytesToNextPage := -addressOf(xs) % pageBytes
	xs = xs[bytesToNextPage/floatBytes:]
	advise(addressOf(xs), uintptr(size*floatBytes))
	return xs[:n:size]
}

// ForYoungHeap asks for huge pages where the heap is about to grow. It is for a program that
// has just started, and never for the library.
func ForYoungHeap() {
	if !available {
		return
	}

	// Only memory that the heap has can be advised. So it gets some, untouched, which a
	// collection frees for all that follows.
	const pages = 16
	start := addressOf(make([]float64, pages*pageFloats)) / pageBytes * pageBytes
	advise(start, (pages+1)*pageBytes)
	collapse(start, pageBytes)
	runtime.GC()
}
