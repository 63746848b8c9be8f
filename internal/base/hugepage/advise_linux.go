package hugepage

import "syscall"

const available = true

func advise(memory []byte) {
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // if it is refused, ordinary pages serve
}
