//go:build !purego

package simd

import "math"

// eluConstants are a floor for x, log2(e), ln(2), and the Taylor coefficients
// of exp from the sixth power down. On |r| <= ln(2)/2 they err by 1.2e-7.
var eluConstants = [...]float32{-30, math.Log2E, math.Ln2, 1. / 720, 1. / 120, 1. / 24, 1. / 6, 1. / 2, 1}

func elu(x []float32) {
	if useAVX2 {
		eluAVX2(&x[0], len(x), &eluConstants[0])
	} else {
		eluGo(x)
	}
}

func eluGradient(g, y []float32, extra *Pixel) {
	if useAVX2 {
		eluGradientAVX2(&g[0], &y[0], len(g), extra)
	} else {
		eluGradientGo(g, y, extra)
	}
}

func channelSums(values, products *Pixel, a, b []float32) {
	if useAVX2 {
		channelSumsAVX2(values, products, &a[0], &b[0], len(a))
	} else {
		channelSumsGo(values, products, a, b)
	}
}

func channelMap(dst, x, y []float32, m *ChannelMap) {
	if useAVX2 {
		channelMapAVX2(&dst[0], &x[0], &y[0], len(dst), m)
	} else {
		channelMapGo(dst, x, y, m)
	}
}

//go:noescape
func eluAVX2(x *float32, n int, constants *float32)

//go:noescape
func eluGradientAVX2(grad, y *float32, n int, extra *Pixel)

//go:noescape
func channelSumsAVX2(values, products *Pixel, a, b *float32, n int)

//go:noescape
func channelMapAVX2(dst, x, y *float32, n int, m *ChannelMap)
