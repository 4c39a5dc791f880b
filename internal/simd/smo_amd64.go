//go:build !purego

package simd

// Each kernel has an AVX2 and, if wide is set, an AVX-512 loop. Slices must not be empty.

//go:noescape
func smoStepAVX(f, up []float64, ki, kj []float32, di, dj float64, wide bool) (index int, top float64)

//go:noescape
func smoPartnerAVX(f, low, diagonal []float64, ki []float32, top, kii float64, wide bool) (index int, gap float64)

//go:noescape
func kernelExp32AVX(dst, src []float32, scale float64, wide bool)

//go:noescape
func kernelExp64AVX(dst []float64, src []float32, scale float64, wide bool)

//go:noescape
func kernelAdd32AVX(dst []float64, src []float32, scale float64, wide bool)

//go:noescape
func kernelAdd64AVX(dst, src []float64, scale float64, wide bool)

func smoStep(f, up []float64, ki, kj []float32, di, dj float64) (int, float64) {
	if useAVX2 && len(f) > 0 {
		return smoStepAVX(f, up, ki, kj, di, dj, useAVX512)
	}
	return smoStepGo(f, up, ki, kj, di, dj)
}

func smoPartner(f, low, diagonal []float64, ki []float32, top, kii float64) (int, float64) {
	if useAVX2 && len(f) > 0 {
		return smoPartnerAVX(f, low, diagonal, ki, top, kii, useAVX512)
	}
	return smoPartnerGo(f, low, diagonal, ki, top, kii)
}

func kernelExp32(dst, src []float32, scale float64) {
	if useAVX2 && len(dst) > 0 {
		kernelExp32AVX(dst, src, scale, useAVX512)
	} else {
		kernelExpGo(dst, src, scale)
	}
}

func kernelExp64(dst []float64, src []float32, scale float64) {
	if useAVX2 && len(dst) > 0 {
		kernelExp64AVX(dst, src, scale, useAVX512)
	} else {
		kernelExpGo(dst, src, scale)
	}
}

func kernelAdd32(dst []float64, src []float32, scale float64) {
	if useAVX2 && len(dst) > 0 {
		kernelAdd32AVX(dst, src, scale, useAVX512)
	} else {
		kernelAddGo(dst, src, scale)
	}
}

func kernelAdd64(dst, src []float64, scale float64) {
	if useAVX2 && len(dst) > 0 {
		kernelAdd64AVX(dst, src, scale, useAVX512)
	} else {
		kernelAddGo(dst, src, scale)
	}
}
