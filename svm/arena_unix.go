//go:build unix

package svm

import (
	"fmt"
	"unsafe"

	"github.com/mira/mira/internal/hugepage"
	"golang.org/x/sys/unix"
)

// newArena maps n values outside Go's heap. Inside it, the collector would let as much
// garbage again pile up, and the process would take twice its budget.
func newArena(n int) (memory arena, release func(), err error) {
	mapped, err := unix.Mmap(-1, 0, 4*n, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot reserve %d MB (%w): lower the memory budget", n>>18, err)
	}
	hugepage.Advise(mapped)
	return unsafe.Slice((*float32)(unsafe.Pointer(&mapped[0])), n), func() { _ = unix.Munmap(mapped) }, nil
}
