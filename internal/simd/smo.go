package simd

import "math"

// The kernels in this file are the inner loops of sequential minimal optimisation.
// All their slices are as long as the first, whose length is a multiple of PanelWidth.

// SMOMinCurvature stands in for a curvature that is zero or negative.
const SMOMinCurvature = 1e-12

func smoStepGo(f, up []float64, ki, kj []float32, di, dj float64) (int, float64) {
	best, top := 0, math.Inf(-1)
	up, ki, kj = up[:len(f)], ki[:len(f)], kj[:len(f)]
	for k := range f {
		f[k] -= float64(ki[k])*di + float64(kj[k])*dj
		if v := f[k] + up[k]; v >= top {
			best, top = k, v
		}
	}
	return best, top
}

func smoPartnerGo(f, low, diagonal []float64, ki []float32, top, kii float64) (int, float64) {
	best, bestGain, gap := 0, 0.0, 0.0
	low, diagonal, ki = low[:len(f)], diagonal[:len(f)], ki[:len(f)]
	for k := range f {
		violation := top - (f[k] + low[k])
		if violation > 0 {
			curvature := max(kii+diagonal[k]-2*float64(ki[k]), SMOMinCurvature)
			if gain := violation * violation / curvature; gain >= bestGain {
				best, bestGain = k, gain
			}
			gap = max(gap, violation)
		}
	}
	return best, gap
}

func kernelExpGo[T float32 | float64](dst []T, src []float32, scale float64) {
	for i := range dst {
		dst[i] = T(math.Exp(scale * float64(src[i])))
	}
}

func kernelAddGo[T float32 | float64](dst []float64, src []T, scale float64) {
	for i := range dst {
		dst[i] += scale * float64(src[i])
	}
}
