package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPredictContinuesALineAndAConstant(t *testing.T) {
	var signals [Predictions][]int64
	for c := range signals {
		signals[c] = make([]int64, PredictorOrder+3)
	}
	a, b := signals[0], signals[3]
	a[PredictorOrder-1], b[PredictorOrder-1], b[PredictorOrder+1] = -3, 5, 1
	Predict(&signals, &Predictors{Weights: [PredictorOrder][Predictions]int64{{2, 0, 0, 4}, {-1}}, Shifts: [Predictions]uint64{3: 2}})
	if !slices.Equal(a[PredictorOrder:], []int64{-6, -9, -12}) || !slices.Equal(b[PredictorOrder:], []int64{5, 6, 6}) {
		t.Errorf("got %v and %v", a, b)
	}
}

func TestPredictMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 500 {
		var p Predictors
		var got, want [Predictions][]int64
		n, highestOrder := PredictorOrder+random.IntN(30), random.IntN(PredictorOrder+1)
		for c := range got {
			p.Shifts[c] = random.Uint64N(16)
			for j := range random.IntN(highestOrder + 1) {
				p.Weights[j][c] = int64(int16(random.Uint32()))
			}
			for range n {
				got[c] = append(got[c], int64(int32(random.Uint32())))
			}
			want[c] = slices.Clone(got[c])
		}
		Predict(&got, &p)
		predictGo(&want, &p)
		if !slices.EqualFunc(got[:], want[:], slices.Equal) {
			t.Fatalf("%v: got %v, want %v", p, got, want)
		}
	}
}

func TestMixPairMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for n := range 40 {
		a, b, got, want := make([]int64, n), make([]int64, n), make([]float32, n), make([]float32, n)
		for i := range n {
			a[i], b[i] = random.Int64N(1<<28)-1<<27, random.Int64N(1<<28)-1<<27
		}
		m := PairMix{A: 2, B: -1, Mask: 1, Scale: 0.3, Narrow: true}
		MixPair(got, a, b, &m)
		if mixPairGo(want, a, b, &m); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
