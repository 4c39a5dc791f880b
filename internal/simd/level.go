package simd

import "math"

// Decibels replaces each x by 10 log10(max(x, floor)), within 2e-5 dB. The
// floor must be a positive normal number; it also replaces NaN.
func Decibels(x []float32, floor float32) { decibels(x, floor) }

func decibelsGo(x []float32, floor float32) {
	for i, v := range x {
		if !(v > floor) {
			v = floor
		}
		x[i] = float32(10 / math.Ln10 * math.Log(float64(v)))
	}
}

// ShiftAbove replaces each x by max(x+shift, floor).
func ShiftAbove(x []float32, shift, floor float32) { shiftAbove(x, shift, floor) }

func shiftAboveGo(x []float32, shift, floor float32) {
	for i, v := range x {
		x[i] = max(v+shift, floor)
	}
}

// Extremes returns the least and the greatest value of x, which must hold at
// least one value and no NaN.
func Extremes(x []float32) (least, greatest float32) { return extremes(x) }

func extremesGo(x []float32) (least, greatest float32) {
	least, greatest = x[0], x[0]
	for _, v := range x {
		if v < least {
			least = v
		}
		if v > greatest {
			greatest = v
		}
	}
	return least, greatest
}
