//go:build !purego

package cohort

import "github.com/fishref/fishref/internal/numerics/simd"

// padded rounds a count up to whole vectors, where those pay.
func padded(n int) int {
	if simd.InUse() == simd.Plain {
		return n
	}
	return (n + Width - 1) / Width * Width
}

// advanceVector, like the two that follow, reports whether it has done the work.
func advanceVector(r *Run, from, to int) bool {
	switch simd.InUse() {
	case simd.AVX512:
		advanceAVX512(r, from, to)
	case simd.AVX2:
		advanceAVX2(r, from, to)
	default:
		return false
	}
	return true
}

func spawnVector(r *Run, t int) bool {
	switch simd.InUse() {
	case simd.AVX512:
		spawnAVX512(r, t)
	case simd.AVX2:
		spawnAVX2(r, t)
	default:
		return false
	}
	return true
}

func fishVector(r *Run, t int) bool {
	switch simd.InUse() {
	case simd.AVX512:
		fishAVX512(r, t)
	case simd.AVX2:
		fishAVX2(r, t)
	default:
		return false
	}
	return true
}

// expVector returns how many elements it has done.
func expVector(xs []float64) int {
	n := len(xs) / Width * Width
	switch {
	case simd.InUse() == simd.Plain || n == 0:
		return 0
	case simd.InUse() == simd.AVX512:
		expAVX512(n, &xs[0])
	default:
		expAVX2(n, &xs[0])
	}
	return n
}

// transposeVector returns how many vectors it has done. It takes them in pairs.
func transposeVector(dst []float64, stride int, vectors []Vector, lanes int) int {
	pairs := len(vectors) / 2
	if simd.InUse() == simd.Plain || lanes != Width || pairs == 0 {
		return 0
	}
	_ = dst[(Width-1)*stride:][len(vectors)-1] // the assembly checks no bounds
	transposeAVX2(&dst[0], stride, &vectors[0], pairs)
	return 2 * pairs
}

//go:noescape
func transposeAVX2(dst *float64, stride int, vectors *Vector, pairs int)

//go:noescape
func advanceAVX2(r *Run, from, to int)

//go:noescape
func advanceAVX512(r *Run, from, to int)

//go:noescape
func spawnAVX2(r *Run, t int)

//go:noescape
func spawnAVX512(r *Run, t int)

//go:noescape
func fishAVX2(r *Run, t int)

//go:noescape
func fishAVX512(r *Run, t int)

//go:noescape
func expAVX2(n int, xs *float64)

//go:noescape
func expAVX512(n int, xs *float64)
