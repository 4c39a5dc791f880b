//go:build !purego

package simd

//go:noescape
func polyphaseAVX2(dst []float32, dstStep int, src []float32, srcStep int, taps []Lanes)

//go:noescape
func dotAVX2(a, b []float32) float32

func polyphase(dst []float32, dstStep int, src []float32, srcStep int, taps []Lanes) {
	if useAVX2 {
		polyphaseAVX2(dst, dstStep, src, srcStep, taps)
		return
	}
	polyphaseGo(dst, dstStep, src, srcStep, taps)
}

func dot(a, b []float32) float32 {
	if useAVX2 {
		return dotAVX2(a, b)
	}
	return dotGo(a, b)
}
