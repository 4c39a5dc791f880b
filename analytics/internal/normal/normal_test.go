package normal

import (
	"math"
	"testing"
)

func TestSolveRecoversCoefficients(t *testing.T) {
	// The third column is the sum of the first two, so it gets no weight.
	s := New(4)
	for _, x := range [][]float64{{1, 0, 1, 2}, {0, 1, 1, 5}, {1, 1, 2, 0}, {3, 1, 4, 1}} {
		s.Observe(x, 1, 2*x[0]-3*x[1]+0.5*x[3])
	}
	got := make([]float64, 4)
	s.Solve(got)
	for i, want := range []float64{2, -3, 0, 0.5} {
		if math.Abs(got[i]-want) > 1e-9 {
			t.Fatalf("solution %v, want %v at %d", got, want, i)
		}
	}
}
