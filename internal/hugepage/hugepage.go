// Package hugepage makes large slices that are cheap to fill and to read in no order.
package hugepage

import "unsafe"

const pageSize = 2 << 20

// Make is make([]T, n), and asks the system to back the slice with huge pages.
// That saves a fault for every 4 kB, and most address translations, which in a
// virtual machine cost more than the reads themselves.
func Make[T any](n int) []T {
	s := make([]T, n)
	if size := n * int(unsafe.Sizeof(*new(T))); size >= 2*pageSize {
		start := unsafe.Pointer(unsafe.SliceData(s))
		skip := int(-uintptr(start) % pageSize)
		Advise(unsafe.Slice((*byte)(start), size)[skip:][:(size-skip)/pageSize*pageSize])
	}
	return s
}
