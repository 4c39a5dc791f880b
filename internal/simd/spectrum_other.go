//go:build !amd64 || purego

package simd

func windowFrames(dst []Lanes, src []float32, hop int, window []float32, order []uint32) {
	windowFramesGo(dst, src, hop, window, order)
}

func butterflies(z []Lanes, twiddles []float32) { butterfliesGo(z, twiddles) }

func realPower(dst, z []Lanes, twiddles []float32) { realPowerGo(dst, z, twiddles) }

func weightedSum(dst *Lanes, rows []Lanes, weights []float32) { weightedSumGo(dst, rows, weights) }
