package hugepage

import "golang.org/x/sys/unix"

// Advise asks the system to back mapped memory with huge pages, where it can.
func Advise(pages []byte) { _ = unix.Madvise(pages, unix.MADV_HUGEPAGE) } // A refusal costs only speed.
