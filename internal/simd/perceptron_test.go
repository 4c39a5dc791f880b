package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPerceptronKernelsEqualTheirTwinsExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{0, 1, 4, 31} {
		x, weights := make([]float32, n), make([]Units, n)
		for i := range x {
			x[i] = float32(rng.NormFloat64())
			for j := range weights[i] {
				weights[i][j] = float32(rng.NormFloat64())
			}
		}
		var hidden, wantHidden Units
		Activate(&hidden, x, weights)
		activateGo(&wantHidden, x, weights)
		if hidden != wantHidden {
			t.Errorf("Activate on %d inputs = %v, want %v", n, hidden, wantHidden)
		}
		out, wantOut := make([]float32, n), make([]float32, n)
		ReadOut(out, &hidden, weights)
		readOutGo(wantOut, &hidden, weights)
		if !slices.Equal(out, wantOut) {
			t.Errorf("ReadOut of %d outputs = %v, want %v", n, out, wantOut)
		}
		wantSums := slices.Clone(weights)
		AddOuter(weights, x, &hidden)
		addOuterGo(wantSums, x, &hidden)
		if !slices.Equal(weights, wantSums) {
			t.Errorf("AddOuter on %d rows differs from its twin", n)
		}
	}
}
