package simd

import "math"

// The kernels in this file are the inner loops of sequential minimal optimisation.
// All their slices are as long as the first, whose length is a multiple of PanelWidth.

// SMOMinCurvature stands in for a curvature that is zero or negative.
const SMOMinCurvature = 1e-12

// SMOStep subtracts di*ki + dj*kj from f, and returns the last index and the value
// of the largest f+up.
func SMOStep(f, up []float64, ki, kj []float32, di, dj float64) (int, float64) {
	n := mustBePadded(len(f))
	return smoStep(f, up[:n], ki[:n], kj[:n], di, dj)
}

// SMOPartner looks at the violations v = top - (f+low). It returns the last index of
// the largest gain v²/(kii + diagonal - 2 ki) among the positive ones, and the largest
// violation. If that is 0, the index means nothing.
func SMOPartner(f, low, diagonal []float64, ki []float32, top, kii float64) (int, float64) {
	n := mustBePadded(len(f))
	return smoPartner(f, low[:n], diagonal[:n], ki[:n], top, kii)
}

// KernelExp32 sets dst to exp(scale*src), where scale*src must not be positive.
func KernelExp32(dst, src []float32, scale float64) {
	kernelExp32(dst, src[:mustBePadded(len(dst))], scale)
}

// KernelExp64 is KernelExp32 with the range and precision of float64.
func KernelExp64(dst []float64, src []float32, scale float64) {
	kernelExp64(dst, src[:mustBePadded(len(dst))], scale)
}

// KernelAdd32 adds scale*src to dst.
func KernelAdd32(dst []float64, src []float32, scale float64) {
	kernelAdd32(dst, src[:mustBePadded(len(dst))], scale)
}

// KernelAdd64 adds scale*src to dst.
func KernelAdd64(dst, src []float64, scale float64) {
	kernelAdd64(dst, src[:mustBePadded(len(dst))], scale)
}

func mustBePadded(n int) int {
	if n%PanelWidth != 0 {
		panic("simd: a length is not a multiple of PanelWidth")
	}
	return n
}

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
