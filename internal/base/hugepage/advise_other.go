//go:build !linux

package hugepage

const available = false

func advise(_, _ uintptr)   {}
func collapse(_, _ uintptr) {}
