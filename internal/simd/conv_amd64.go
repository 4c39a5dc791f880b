//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// convRow takes as many pixels as it can with each kernel, widest first. All
// three add in the same order, so they agree to the bit.
func convRow(dst, src []float32, stride, inputs int, kernel []float32, bias *Pixel) {
	if !useAVX2 {
		convRowGo(dst, src, stride, inputs, kernel, bias)
		return
	}
	done, pixels := 0, len(dst)/Channels
	for ; cpu.X86.HasAVX512F && done+10 <= pixels; done += 10 {
		convTenAVX512(&dst[done*Channels], &src[done*inputs], stride, inputs, &kernel[0], &bias[0])
	}
	for ; done+5 <= pixels; done += 5 {
		convFiveAVX2(&dst[done*Channels], &src[done*inputs], stride, inputs, &kernel[0], &bias[0])
	}
	for ; done < pixels; done++ {
		convOneAVX2(&dst[done*Channels], &src[done*inputs], stride, inputs, &kernel[0], &bias[0])
	}
}

func maxPool(dst, src []float32, rows, columns int) {
	if useAVX2 {
		maxPoolAVX2(&dst[0], &src[0], len(dst)/Channels, rows, columns)
	} else {
		maxPoolGo(dst, src, rows, columns)
	}
}

func argMaxPool(dst []float32, winners []int32, src []float32, rows, columns int) {
	if useAVX2 {
		argMaxPoolAVX2(&dst[0], &src[0], len(dst)/Channels, rows, columns, &winners[0])
	} else {
		argMaxPoolGo(dst, winners, src, rows, columns)
	}
}

//go:noescape
func convTenAVX512(dst, src *float32, stride, inputs int, kernel, bias *float32)

//go:noescape
func convFiveAVX2(dst, src *float32, stride, inputs int, kernel, bias *float32)

//go:noescape
func convOneAVX2(dst, src *float32, stride, inputs int, kernel, bias *float32)

//go:noescape
func maxPoolAVX2(dst, src *float32, pixels, rows, columns int)

//go:noescape
func argMaxPoolAVX2(dst, src *float32, pixels, rows, columns int, winners *int32)
