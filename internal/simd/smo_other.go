package simd

func (p Panel) pairwise(dst, rows [][]float32, distance bool) { p.pairwiseGo(dst, rows, distance) }

// SMOStep subtracts di*ki + dj*kj from f, and returns the last index and the value
// of the largest f+up.
func SMOStep(f, up []float64, ki, kj []float32, di, dj float64) (int, float64) {
	return smoStepGo(f, up, ki, kj, di, dj)
}

// SMOPartner returns the last index with the largest second-order gain, and the largest violation.
func SMOPartner(f, low, diagonal []float64, ki []float32, top, kii float64) (int, float64) {
	return smoPartnerGo(f, low, diagonal, ki, top, kii)
}

// KernelExp32 sets dst to exp(scale*src).
func KernelExp32(dst, src []float32, scale float64) { kernelExpGo(dst, src, scale) }

// KernelExp64 sets dst to exp(scale*src).
func KernelExp64(dst []float64, src []float32, scale float64) { kernelExpGo(dst, src, scale) }

// KernelAdd32 adds scale*src to dst.
func KernelAdd32(dst []float64, src []float32, scale float64) { kernelAddGo(dst, src, scale) }

// KernelAdd64 adds scale*src to dst.
func KernelAdd64(dst, src []float64, scale float64) { kernelAddGo(dst, src, scale) }
