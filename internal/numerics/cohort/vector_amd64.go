//go:build !purego

package cohort

import "golang.org/x/sys/cpu"

type instructionSet int

const (
	plain instructionSet = iota
	avx2
	avx512
)

var instructions = detect()

func detect() instructionSet {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return plain
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ:
		return avx512
	}
	return avx2
}

// padded rounds a count up to whole vectors, where those pay.
func padded(n int) int {
	if instructions == plain {
		return n
	}
	return (n + Width - 1) / Width * Width
}

// advanceVector, like the two that follow, reports whether it has done the work.
func advanceVector(r *Run, from, to int) bool {
	switch instructions {
	case avx512:
		advanceAVX512(r, from, to)
	case avx2:
		advanceAVX2(r, from, to)
	default:
		return false
	}
	return true
}

func spawnVector(r *Run, t int) bool {
	switch instructions {
	case avx512:
		spawnAVX512(r, t)
	case avx2:
		spawnAVX2(r, t)
	default:
		return false
	}
	return true
}

func fishVector(r *Run, t int) bool {
	switch instructions {
	case avx512:
		fishAVX512(r, t)
	case avx2:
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
	case instructions == plain || n == 0:
		return 0
	case instructions == avx512:
		expAVX512(n, &xs[0])
	default:
		expAVX2(n, &xs[0])
	}
	return n
}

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
