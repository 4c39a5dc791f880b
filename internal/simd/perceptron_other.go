//go:build !amd64 || purego

package simd

func activate(hidden *Units, x []float32, weights []Units) { activateGo(hidden, x, weights) }

func readOut(out []float32, hidden *Units, weights []Units) { readOutGo(out, hidden, weights) }

func addOuter(sums []Units, x []float32, units *Units) { addOuterGo(sums, x, units) }
