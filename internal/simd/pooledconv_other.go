//go:build !amd64 || purego

package simd

func pooledConvRow(dst, src []float32, stride int, kernel *[9]float32, bias float32) {
	pooledConvRowGo(dst, src, stride, kernel, bias)
}
