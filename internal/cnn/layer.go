// Package cnn computes the blocks of Choi's network in Go. The portable engine
// and the trainer are both built from it.
package cnn

import (
	"math"

	"github.com/mira/mira/internal/simd"
)

const (
	// Depth is the number of blocks.
	Depth = 5
	// Channels is the number of channels that each block puts out.
	Channels = simd.Channels
	// Taps is the number of positions under a 3 x 3 kernel.
	Taps = 9
	// Epsilon is added to a variance before normalising by it.
	Epsilon = 1e-3
)

// Pool is the size of a max pool's window.
type Pool struct{ Bands, Frames int }

// PoolOf returns a block's window on an input of so many frames. It shrinks to
// fit the short crops that training uses.
func PoolOf(block, frames int) Pool {
	pool := [Depth]Pool{{2, 4}, {3, 4}, {2, 5}, {2, 4}, {4, 4}}[block]
	pool.Frames = min(pool.Frames, frames)
	return pool
}

// Inputs returns the number of channels that a block takes.
func Inputs(block int) int {
	if block == 0 {
		return 1
	}
	return Channels
}

// Block holds the learnt values of one convolution and its normalisation.
type Block struct {
	Kernel      []float32 // (out, in, 3, 3), applied as a correlation, as in ONNX
	Bias        []float32
	Gamma, Beta []float32
}

// Moments are the mean and variance that a block normalises each channel by.
type Moments struct {
	Mean     []float32 `json:"mean"`
	Variance []float32 `json:"variance"`
}

// Conv is a convolution with nothing left to normalise.
type Conv struct {
	Kernel []float32 // (3, 3, in, out), the order of simd.ConvRow
	Bias   simd.Pixel
}

// Plain returns the block's convolution without its normalisation.
func (b Block) Plain() Conv {
	conv := Conv{Kernel: make([]float32, len(b.Kernel)), Bias: simd.Pixel(b.Bias)}
	for i, v := range b.Kernel {
		conv.Kernel[reordered(i, len(b.Kernel))] = v
	}
	return conv
}

// Fold returns the one convolution that equals the block's, normalised by m:
// gamma (conv(x) - mean) / sqrt(variance + epsilon) + beta.
func (b Block) Fold(m Moments) Conv {
	conv := b.Plain()
	for c := range Channels {
		scale := float64(b.Gamma[c]) / math.Sqrt(float64(m.Variance[c])+Epsilon)
		for i := c; i < len(conv.Kernel); i += Channels {
			conv.Kernel[i] = float32(scale * float64(conv.Kernel[i]))
		}
		conv.Bias[c] = float32(scale*(float64(b.Bias[c])-float64(m.Mean[c]))) + b.Beta[c]
	}
	return conv
}

// BlockKernel returns the kernel in a Block's order.
func (c *Conv) BlockKernel() []float32 {
	kernel := make([]float32, len(c.Kernel))
	for i := range kernel {
		kernel[i] = c.Kernel[reordered(i, len(kernel))]
	}
	return kernel
}

// reordered maps an index into a Block's kernel to the index into a Conv's.
func reordered(i, size int) int {
	inputs := size / (Taps * Channels)
	out, in, tap := i/(inputs*Taps), i/Taps%inputs, i%Taps
	return (tap*inputs+in)*Channels + out
}

// Row convolves one band of in into dst, which holds as many frames as it should compute.
func (c *Conv) Row(dst []float32, in *Map, band int) {
	simd.ConvRow(dst, in.Above(band), in.Stride(), in.Channels, c.Kernel, &c.Bias)
}
