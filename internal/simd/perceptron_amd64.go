//go:build !purego

package simd

//go:noescape
func activateAVX2(hidden *Units, x []float32, weights []Units)

//go:noescape
func readOutAVX2(out []float32, hidden *Units, weights []Units)

//go:noescape
func addOuterAVX2(sums []Units, x []float32, units *Units)

func activate(hidden *Units, x []float32, weights []Units) {
	if useAVX2 {
		activateAVX2(hidden, x, weights)
	} else {
		activateGo(hidden, x, weights)
	}
}

func readOut(out []float32, hidden *Units, weights []Units) {
	if useAVX2 {
		readOutAVX2(out, hidden, weights)
	} else {
		readOutGo(out, hidden, weights)
	}
}

func addOuter(sums []Units, x []float32, units *Units) {
	if useAVX2 {
		addOuterAVX2(sums, x, units)
	} else {
		addOuterGo(sums, x, units)
	}
}
