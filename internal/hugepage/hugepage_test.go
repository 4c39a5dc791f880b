package hugepage

import (
	"slices"
	"testing"
)

func TestMakeGivesZeroedSlicesOfAnyLength(t *testing.T) {
	for _, n := range []int{0, 1, pageSize/2 - 1, pageSize / 2, pageSize + 1} {
		if s := Make[int32](n); len(s) != n || slices.ContainsFunc(s, func(v int32) bool { return v != 0 }) {
			t.Errorf("Make(%d) has length %d, or is not zeroed", n, len(s))
		}
	}
}
