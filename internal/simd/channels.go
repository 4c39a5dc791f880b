package simd

import "math"

// ELU replaces each negative value x of a run of pixels with exp(x) - 1.
func ELU(x []float32) {
	if x = wholePixels(x); len(x) > 0 {
		elu(x)
	}
}

func eluGo(x []float32) {
	for i, v := range x {
		if v < 0 {
			x[i] = float32(math.Exp(float64(v)) - 1)
		}
	}
}

// ELUGradient adds extra to each pixel of g, and multiplies it by the slope of
// the ELU whose output was y.
func ELUGradient(g, y []float32, extra *Pixel) {
	if g = wholePixels(g); len(g) > 0 {
		eluGradient(g, y[:len(g)], extra)
	}
}

func eluGradientGo(g, y []float32, extra *Pixel) {
	for i := range g {
		g[i] = (g[i] + extra[i%Channels]) * min(y[i]+1, 1)
	}
}

// ChannelSums sets values to the sum of a's pixels, and products to that of a*b.
func ChannelSums(values, products *Pixel, a, b []float32) {
	*values, *products = Pixel{}, Pixel{}
	if a = wholePixels(a); len(a) > 0 {
		channelSums(values, products, a, b[:len(a)])
	}
}

func channelSumsGo(values, products *Pixel, a, b []float32) {
	for i, v := range a {
		values[i%Channels] += v
		products[i%Channels] += v * b[i]
	}
}

// ChannelMap is X*x + Y*y + Offset, with coefficients for each channel.
type ChannelMap struct{ X, Y, Offset Pixel }

// Apply maps the runs of pixels x and y into dst, which may be either of them.
func (m *ChannelMap) Apply(dst, x, y []float32) {
	if dst = wholePixels(dst); len(dst) > 0 {
		channelMap(dst, x[:len(dst)], y[:len(dst)], m)
	}
}

func channelMapGo(dst, x, y []float32, m *ChannelMap) {
	for i := range dst {
		c := i % Channels
		dst[i] = m.Offset[c] + m.X[c]*x[i] + m.Y[c]*y[i]
	}
}
