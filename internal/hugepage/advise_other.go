//go:build !linux

package hugepage

// Advise asks the system to back mapped memory with huge pages, where it can.
func Advise([]byte) {}
