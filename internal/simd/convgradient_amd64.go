//go:build !purego

package simd

func poolBackward(p *PoolGradient, dKernel, dInput, kernel []float32) {
	if !useAVX2 {
		poolBackwardGo(p, dKernel, dInput, kernel)
		return
	}
	var offsets [maxWindow]int
	for position := range p.Rows * p.Columns {
		offsets[position] = p.offset(position, Channels)
	}
	for i := 0; i < len(p.Values); i += Channels {
		at := i * p.Columns
		poolBackwardAVX2(&dKernel[0], &dInput[at], &kernel[0], &p.Input[at], &p.Values[i], &p.Winners[i], &offsets, p.Stride)
	}
}

func poolBackwardFirst(p *PoolGradient, dKernel []float32) {
	if !useAVX2 || p.Rows != 2 || p.Columns != 4 {
		poolBackwardFirstGo(p, dKernel)
		return
	}
	for c := 0; c < Channels; c += Width {
		poolBackwardFirstAVX2(&dKernel[c], &p.Input[0], &p.Values[c], &p.Winners[c], len(p.Values)/Channels, p.Stride)
	}
}

//go:noescape
func poolBackwardAVX2(dKernel, dInput, kernel, input, values *float32, winners *int32, offsets *[maxWindow]int, stride int)

//go:noescape
func poolBackwardFirstAVX2(dKernel, input, values *float32, winners *int32, pixels, stride int)
