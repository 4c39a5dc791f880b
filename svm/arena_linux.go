package svm

import "golang.org/x/sys/unix"

// preferHugePages saves page faults, and address translations when rows are read in no order.
func preferHugePages(mapped []byte) { _ = unix.Madvise(mapped, unix.MADV_HUGEPAGE) }
