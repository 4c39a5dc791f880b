//go:build !purego

package simd

//go:noescape
func windowFramesAVX2(dst []Lanes, src []float32, hop int, window []float32, order []uint32)

//go:noescape
func butterfliesAVX2(z []Lanes, twiddles []float32)

//go:noescape
func realPowerAVX2(dst, z []Lanes, twiddles []float32)

//go:noescape
func weightedSumAVX2(dst *Lanes, rows []Lanes, weights []float32)

func windowFrames(dst []Lanes, src []float32, hop int, window []float32, order []uint32) {
	if useAVX2 {
		windowFramesAVX2(dst, src, hop, window, order)
		return
	}
	windowFramesGo(dst, src, hop, window, order)
}

func butterflies(z []Lanes, twiddles []float32) {
	if useAVX2 {
		butterfliesAVX2(z, twiddles)
		return
	}
	butterfliesGo(z, twiddles)
}

func realPower(dst, z []Lanes, twiddles []float32) {
	if useAVX2 {
		realPowerAVX2(dst, z, twiddles)
		return
	}
	realPowerGo(dst, z, twiddles)
}

func weightedSum(dst *Lanes, rows []Lanes, weights []float32) {
	if useAVX2 {
		weightedSumAVX2(dst, rows, weights)
		return
	}
	weightedSumGo(dst, rows, weights)
}
