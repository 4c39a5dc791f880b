//go:build !purego

package simd

//go:noescape
func pooledConvRowAVX2(dst []float32, src *float32, stride int, kernel *[9]float32, bias float32)

func pooledConvRow(dst, src []float32, stride int, kernel *[9]float32, bias float32) {
	if !useAVX2 || len(dst) < Width {
		pooledConvRowGo(dst, src, stride, kernel, bias)
		return
	}
	pooledConvRowAVX2(dst[:whole(len(dst))], &src[0], stride, kernel, bias)
	if last := len(dst) - Width; last%Width != 0 {
		pooledConvRowAVX2(dst[last:], &src[last], stride, kernel, bias)
	}
}
