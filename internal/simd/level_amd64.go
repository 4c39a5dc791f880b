//go:build !purego

package simd

// The assembly takes whole vectors only.

//go:noescape
func decibelsAVX2(x []float32, floor float32)

//go:noescape
func shiftAboveAVX2(x []float32, shift, floor float32)

//go:noescape
func extremesAVX2(x []float32, bounds *[2 * Width]float32)

func decibels(x []float32, floor float32) {
	if !useAVX2 {
		decibelsGo(x, floor)
		return
	}
	// The tail goes through the assembly too: equal values get equal results.
	var tail Lanes
	n := whole(len(x))
	copy(tail[:], x[n:])
	decibelsAVX2(x[:n], floor)
	decibelsAVX2(tail[:], floor)
	copy(x[n:], tail[:])
}

func shiftAbove(x []float32, shift, floor float32) {
	if n := whole(len(x)); useAVX2 {
		shiftAboveAVX2(x[:n], shift, floor)
		x = x[n:]
	}
	shiftAboveGo(x, shift, floor)
}

func extremes(x []float32) (least, greatest float32) {
	if !useAVX2 || len(x) < Width {
		return extremesGo(x)
	}
	var bounds [2 * Width]float32
	extremesAVX2(x, &bounds)
	return extremesGo(bounds[:])
}
