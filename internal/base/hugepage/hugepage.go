// Package hugepage allocates large buffers so that they are cheap to touch for the first
// time. On a virtual machine, faulting in ordinary pages can take as long as a whole scan.
package hugepage

import "unsafe"

const (
	floatBytes = 8
	// pageFloats is how many a huge page of 2 MiB holds.
	pageFloats = 2 << 20 / floatBytes
	// MostSpare is the most numbers that Make allocates beyond those asked for.
	MostSpare = 2 * pageFloats
)

// Make returns n zeros. If they would fill much of a huge page, it asks the system for those.
func Make(n int) []float64 {
	if !available || n < pageFloats/2 {
		return make([]float64, n)
	}
	pages := (n + pageFloats - 1) / pageFloats
	xs := make([]float64, (pages+1)*pageFloats)
	bytesToNextPage := -uintptr(unsafe.Pointer(&xs[0])) % (pageFloats * floatBytes)
	xs = xs[bytesToNextPage/floatBytes:][: pages*pageFloats : pages*pageFloats]
	advise(unsafe.Slice((*byte)(unsafe.Pointer(&xs[0])), len(xs)*floatBytes))
	return xs[:n]
}
