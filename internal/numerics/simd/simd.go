// Package simd says which vector instructions the library's assembly uses.
package simd

// A Set is of instructions. A processor that has one has those before it.
type Set int

// The sets.
const (
	Plain Set = iota
	AVX2
	AVX512
)

func (s Set) String() string { return [...]string{"plain", "AVX2", "AVX-512"}[s] }

var inUse = best()

// InUse returns the best that the processor and the build have.
func InUse() Set { return inUse }

// Available returns all that they have.
func Available() []Set { return []Set{Plain, AVX2, AVX512}[:best()+1] }

// With calls f under one of the available sets. It is for tests and benchmarks, while
// nothing else runs.
func With(s Set, f func()) {
	defer func() { inUse = best() }()
	inUse = s
	f()
}
