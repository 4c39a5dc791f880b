package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRicePairsDecodes(t *testing.T) {
	// With two low bits: 1|10, 001|01, 01|11, 1|00.
	out := make([]int64, 5)
	n, end := RicePairs(out, []byte{0b110_00101, 0b0111_100_0, 0, 0, 0, 0, 0, 0, 0}, 0, 2)
	if want := []int64{1, -5, -4, 0}; !slices.Equal(out[:n], want) || end != 15 {
		t.Errorf("got %v up to bit %d, want %v up to bit 15", out[:n], end, want)
	}
}

func TestRicePairsMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		data := make([]byte, random.IntN(60))
		for i := range data {
			data[i] = byte(random.IntN(256) * min(1, random.IntN(6)))
		}
		size, position, k := random.IntN(30), random.IntN(40), random.IntN(32)
		got, want := make([]int64, size), make([]int64, size)
		n, end := RicePairs(got, data, position, k)
		if wantN, wantEnd := ricePairsGo(want, data, position, k); n != wantN || end != wantEnd || !slices.Equal(got[:n], want[:n]) {
			t.Fatalf("%x from bit %d, k = %d: got %v, want %v", data, position, k, got, want)
		}
	}
}
