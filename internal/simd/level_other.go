//go:build !amd64 || purego

package simd

func decibels(x []float32, floor float32) { decibelsGo(x, floor) }

func shiftAbove(x []float32, shift, floor float32) { shiftAboveGo(x, shift, floor) }

func extremes(x []float32) (least, greatest float32) { return extremesGo(x) }
