package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func productOperand(n int) []float32 {
	random := rand.New(rand.NewPCG(1, uint64(n)))
	x := make([]float32, n)
	for i := range x {
		x[i] = 2*random.Float32() - 1
	}
	return x
}

func productsAgree(a, b []float32) bool {
	return slices.EqualFunc(a, b, func(x, y float32) bool { return math.Abs(float64(x-y)) < 1e-5 })
}

func TestAddProductMatchesItsTwin(t *testing.T) {
	const rows, inner, step, aRow = 3, 7, 5, 2
	for width := Width; width <= 11*Width; width += Width {
		a, b := Strided{productOperand(rows*aRow + inner*step), aRow}, productOperand(inner*width)
		got, want := productOperand(rows*(width+3)), productOperand(rows*(width+3))
		AddProduct(Strided{got, width + 3}, a, step, b, rows, width)
		addProductGo(Strided{want, width + 3}, a, step, b, rows, inner, width)
		if !productsAgree(got, want) {
			t.Errorf("width %d: got %v, want %v", width, got, want)
		}
	}
}

func TestSubbandWindowMatchesItsTwin(t *testing.T) {
	const rows = 5
	for n := Width; n <= 4*Width; n += Width {
		slots, window := productOperand((rows+SubbandTaps-1)*2*n), productOperand(SubbandTaps*n)
		got, want := make([]float32, rows*n), make([]float32, rows*n)
		SubbandWindow(got, slots, window)
		subbandWindowGo(want, slots, window, n)
		if !productsAgree(got, want) {
			t.Errorf("n = %d: got %v, want %v", n, got, want)
		}
	}
}
