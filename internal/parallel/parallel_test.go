package parallel

import (
	"errors"
	"testing"
)

func TestEveryIndexRunsOnce(t *testing.T) {
	calls := make([]int, 1000)
	if err := For(t.Context(), 3, len(calls), func(_, i int) error { calls[i]++; return nil }); err != nil {
		t.Fatal(err)
	}
	for i, n := range calls {
		if n != 1 {
			t.Fatalf("index %d ran %d times", i, n)
		}
	}
}

func TestTheFirstErrorStopsTheLoop(t *testing.T) {
	failure, calls := errors.New("failure"), 0
	err := For(t.Context(), 1, 10, func(_, _ int) error { calls++; return failure })
	if !errors.Is(err, failure) || calls != 1 {
		t.Errorf("got %v after %d calls", err, calls)
	}
}
