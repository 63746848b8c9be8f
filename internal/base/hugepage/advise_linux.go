package hugepage

import "syscall"

const available = true

// The advice is only that: it changes no memory, and if it is refused, ordinary pages serve.
func advise(start, bytes uintptr) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, bytes, syscall.MADV_HUGEPAGE)
}

// collapse is for memory that has some ordinary pages already.
func collapse(start, bytes uintptr) {
	const madvCollapse = 25 // since Linux 6.1
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, bytes, madvCollapse)
}
