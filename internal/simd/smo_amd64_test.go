//go:build !purego

package simd

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// eachWidth runs a test on the AVX2 loops and, where the processor has them, the AVX-512 ones.
func eachWidth(t *testing.T, test func(t *testing.T, wide bool, random *rand.Rand)) {
	for wide, present := range map[bool]bool{false: useAVX2, true: useAVX512} {
		if present {
			t.Run(fmt.Sprint("wide=", wide), func(t *testing.T) { test(t, wide, rand.New(rand.NewPCG(1, 2))) })
		}
	}
}

// eighths are small multiples of 1/8: their sums and products are exact, and ties are common.
func eighths[T float32 | float64](random *rand.Rand, n int) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = T(random.IntN(17)-8) / 8
	}
	return values
}

func barred(random *rand.Rand, n, sign int) []float64 {
	values := make([]float64, n)
	for i := range values {
		if random.IntN(2) == 0 {
			values[i] = math.Inf(sign)
		}
	}
	return values
}

func TestSMOKernelsMatchTheirTwins(t *testing.T) {
	eachWidth(t, func(t *testing.T, wide bool, random *rand.Rand) {
		for trial := range 200 {
			n := PanelWidth * (1 + trial%7)
			f, ki, kj := eighths[float64](random, n), eighths[float32](random, n), eighths[float32](random, n)
			up, low, diagonal := barred(random, n, -1), barred(random, n, 1), eighths[float64](random, n)
			twin := slices.Clone(f)
			i, top := smoStepAVX(f, up, ki, kj, 0.5, -0.25, wide)
			if wantI, wantTop := smoStepGo(twin, up, ki, kj, 0.5, -0.25); i != wantI || top != wantTop {
				t.Fatalf("step found %v at %d, want %v at %d", top, i, wantTop, wantI)
			}
			j, gap := smoPartnerAVX(f, low, diagonal, ki, top, 2, wide)
			if wantJ, wantGap := smoPartnerGo(f, low, diagonal, ki, top, 2); gap != wantGap || gap > 0 && j != wantJ {
				t.Fatalf("partner %d with gap %v, want %d with %v", j, gap, wantJ, wantGap)
			}
			kernelAdd32AVX(f, ki, 3, wide)
			kernelAddGo(twin, ki, 3)
			kernelAdd64AVX(f, diagonal, -5, wide)
			kernelAddGo(twin, diagonal, -5)
			if !slices.Equal(f, twin) {
				t.Fatalf("got %v, want %v", f, twin)
			}
		}
	})
}

func TestKernelExpIsExactDownToZero(t *testing.T) {
	eachWidth(t, func(t *testing.T, wide bool, random *rand.Rand) {
		src := make([]float32, 4096)
		for i := range src[1:] {
			src[i+1] = 400 * random.Float32()
		}
		src[1] = float32(math.Inf(1))
		single, double := make([]float32, len(src)), make([]float64, len(src))
		kernelExp32AVX(single, src, -2, wide)
		kernelExp64AVX(double, src, -2, wide)
		for i, x := range src {
			want := math.Exp(-2 * float64(x))
			if math.Abs(double[i]-want) > 2e-14*want+2*math.SmallestNonzeroFloat64 || single[i] != float32(double[i]) {
				t.Fatalf("exp(-2*%v) = %v and %v, want %v", x, double[i], single[i], want)
			}
		}
		if double[0] != 1 {
			t.Errorf("exp(0) = %v", double[0])
		}
	})
}

func TestPairwiseMatchesItsTwin(t *testing.T) {
	eachWidth(t, func(t *testing.T, wide bool, random *rand.Rand) {
		for trial := range 60 {
			n, dims, distance := 1+random.IntN(200), 1+random.IntN(20), trial%2 == 0
			panel := NewPanel(make([]float32, PanelPadded(n)*dims), n, dims, func(int) []float32 { return eighths[float32](random, dims) })
			var rows, got, want [][]float32
			for range 1 + random.IntN(20)*min(trial%3, 1) { // one row has a kernel of its own
				rows = append(rows, eighths[float32](random, dims))
				got, want = append(got, make([]float32, panel.Len())), append(want, make([]float32, panel.Len()))
			}
			panel.pairwiseAVX(got, rows, distance, wide)
			panel.pairwiseGo(want, rows, distance)
			if !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("distance=%v: got %v, want %v", distance, got, want)
			}
		}
	})
}
