//go:build !amd64 || purego

package simd

func elu(x []float32) { eluGo(x) }

func eluGradient(g, y []float32, extra *Pixel) { eluGradientGo(g, y, extra) }

func channelSums(values, products *Pixel, a, b []float32) { channelSumsGo(values, products, a, b) }

func channelMap(dst, x, y []float32, m *ChannelMap) { channelMapGo(dst, x, y, m) }
