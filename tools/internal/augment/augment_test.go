package augment

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mira/mira/convnet"
)

func TestAnEmptyRangeOnlyCrops(t *testing.T) {
	src, dst := make([]float32, convnet.Bands*convnet.Frames), make([]float32, convnet.Bands*10)
	for i := range src {
		src[i] = float32(i)
	}
	Range{}.Vary(dst, src, rand.New(rand.NewPCG(1, 1)))
	for i, got := range dst {
		if want := dst[0] + float32(i/10*convnet.Frames+i%10); got != want {
			t.Fatalf("value %d is %v, want %v", i, got, want)
		}
	}
}

func TestMixAddsPower(t *testing.T) {
	for level := -60.0; level < 0; level += 0.5 {
		dst := []float32{-30}
		Mix(dst, []float32{float32(level) + 2}, -2)
		if want := 10 * math.Log10(1e-3+math.Pow(10, level/10)); math.Abs(float64(dst[0])-want) > 0.3 {
			t.Errorf("-30 dB and %v dB make %v, want %.2f", level, dst[0], want)
		}
	}
}

func TestNormalise(t *testing.T) {
	values := []float32{-10, 5, -100}
	if Normalise(values, -1); !slices.Equal(values, []float32{-16, -1, -80}) {
		t.Errorf("got %v", values)
	}
}

func TestFillRaisesOnlyDeepDips(t *testing.T) {
	src, dst := make([]float32, convnet.Bands*5), make([]float32, convnet.Bands*5)
	src[12], src[52], src[102] = -27, -3, 9
	want := slices.Clone(src)
	want[12] = -27/9 - 6
	if Fill(dst, src, 6); !slices.Equal(dst, want) {
		t.Errorf("got %v, %v and %v", dst[12], dst[52], dst[102])
	}
}

func TestLoopRepeatsEachBand(t *testing.T) {
	src, dst := make([]float32, convnet.Bands*2), make([]float32, convnet.Bands*5)
	copy(src, []float32{1, 2, 3, 4})
	if Loop(dst, src); !slices.Equal(dst[:11], []float32{1, 2, 1, 2, 1, 3, 4, 3, 4, 3, 0}) {
		t.Errorf("got %v", dst[:11])
	}
}
