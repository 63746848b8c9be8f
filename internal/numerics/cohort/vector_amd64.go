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

func vectorised(lanes int) bool { return instructions != plain && lanes > 0 && lanes%Width == 0 }

// padded rounds a count up to whole vectors, where those pay.
func padded(n int) int {
	if instructions == plain {
		return n
	}
	return (n + Width - 1) / Width * Width
}

// spawnVector, like the three that follow, reports whether it has done the work.
func spawnVector(y *Year, n, f, ssb []float64) bool {
	switch {
	case !vectorised(len(f)):
		return false
	case instructions == avx512:
		spawnAVX512(&y.Ages[0], len(y.Ages), len(f), &n[0], &f[0], &ssb[0], y.EarlyFishing)
	default:
		spawnAVX2(&y.Ages[0], len(y.Ages), len(f), &n[0], &f[0], &ssb[0], y.EarlyFishing)
	}
	return true
}

func fishVector(y *Year, n, f, landings, catch []float64) bool {
	if !vectorised(len(f)) {
		return false
	}
	var landed, caught *float64
	if landings != nil {
		// Slicing checks the lengths, which the assembly cannot.
		landed = &landings[:len(f)][0]
		caught = &catch[:len(f)][0]
	}
	if instructions == avx512 {
		fishAVX512(&y.Ages[0], len(y.Ages), len(f), &n[0], &f[0], landed, caught, y.PlusGroup)
	} else {
		fishAVX2(&y.Ages[0], len(y.Ages), len(f), &n[0], &f[0], landed, caught, y.PlusGroup)
	}
	return true
}

func recruitVector(c *Curve, deviation float64, ssb, recruits []float64) bool {
	switch {
	case !vectorised(len(ssb)):
		return false
	case instructions == avx512:
		recruitAVX512(c, deviation, len(ssb), &ssb[0], &recruits[0])
	default:
		recruitAVX2(c, deviation, len(ssb), &ssb[0], &recruits[0])
	}
	return true
}

func effortVector(target, ssb []float64, perSSB, factor float64, f []float64) bool {
	switch {
	case !vectorised(len(f)):
		return false
	case instructions == avx512:
		effortAVX512(perSSB, factor, len(f), &target[0], &ssb[0], &f[0])
	default:
		effortAVX2(perSSB, factor, len(f), &target[0], &ssb[0], &f[0])
	}
	return true
}

// expVector returns how many elements it has done.
func expVector(xs []float64) int {
	n := len(xs) / Width * Width
	switch {
	case !vectorised(n):
		return 0
	case instructions == avx512:
		expAVX512(n, &xs[0])
	default:
		expAVX2(n, &xs[0])
	}
	return n
}

//go:noescape
func spawnAVX2(ages *Age, count, lanes int, n, f, ssb *float64, early bool)

//go:noescape
func spawnAVX512(ages *Age, count, lanes int, n, f, ssb *float64, early bool)

//go:noescape
func fishAVX2(ages *Age, count, lanes int, n, f, landings, catch *float64, plus bool)

//go:noescape
func fishAVX512(ages *Age, count, lanes int, n, f, landings, catch *float64, plus bool)

//go:noescape
func recruitAVX2(c *Curve, deviation float64, lanes int, ssb, recruits *float64)

//go:noescape
func recruitAVX512(c *Curve, deviation float64, lanes int, ssb, recruits *float64)

//go:noescape
func effortAVX2(perSSB, factor float64, lanes int, target, ssb, f *float64)

//go:noescape
func effortAVX512(perSSB, factor float64, lanes int, target, ssb, f *float64)

//go:noescape
func expAVX2(lanes int, xs *float64)

//go:noescape
func expAVX512(lanes int, xs *float64)
