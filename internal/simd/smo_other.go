//go:build !amd64 || purego

package simd

func smoStep(f, up []float64, ki, kj []float32, di, dj float64) (int, float64) {
	return smoStepGo(f, up, ki, kj, di, dj)
}

func smoPartner(f, low, diagonal []float64, ki []float32, top, kii float64) (int, float64) {
	return smoPartnerGo(f, low, diagonal, ki, top, kii)
}

func kernelExp32(dst, src []float32, scale float64) { kernelExpGo(dst, src, scale) }

func kernelExp64(dst []float64, src []float32, scale float64) { kernelExpGo(dst, src, scale) }

func kernelAdd32(dst []float64, src []float32, scale float64) { kernelAddGo(dst, src, scale) }

func kernelAdd64(dst, src []float64, scale float64) { kernelAddGo(dst, src, scale) }
