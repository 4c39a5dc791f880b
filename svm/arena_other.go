//go:build !unix

package svm

func newArena(n int) (memory arena, release func(), err error) {
	return make(arena, n), func() {}, nil
}
