//go:build !amd64 || purego

package simd

func convRow(dst, src []float32, stride, inputs int, kernel []float32, bias *Pixel) {
	convRowGo(dst, src, stride, inputs, kernel, bias)
}

func maxPool(dst, src []float32, rows, columns int) { maxPoolGo(dst, src, rows, columns) }

func argMaxPool(dst []float32, winners []int32, src []float32, rows, columns int) {
	argMaxPoolGo(dst, winners, src, rows, columns)
}
