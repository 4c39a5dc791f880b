//go:build !amd64 || purego

package simd

func addProduct(dst, a Strided, step int, b []float32, rows, inner, width int) {
	addProductGo(dst, a, step, b, rows, inner, width)
}

func subbandWindow(dst, slots, window []float32, n int) { subbandWindowGo(dst, slots, window, n) }
