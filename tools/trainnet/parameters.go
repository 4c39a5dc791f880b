package main

import (
	"slices"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/internal/cnn"
)

const width = convnet.EmbeddingSize

// parameters are what training learns, or the gradient with respect to them.
// The fields are views of flat.
type parameters struct {
	flat         []float32
	kernelValues int // the kernels come first, and take this many
	blocks       [cnn.Depth]blockParameters

	// The head maps the student's embedding to the teacher's. It is not shipped.
	head, headBias []float32
}

// blockParameters have no bias, which the normalisation would remove.
type blockParameters struct {
	kernel      []float32 // in the order of a cnn.Conv
	gamma, beta []float32
}

func newParameters() *parameters {
	size := width*width + width
	for b := range cnn.Depth {
		size += (cnn.Taps*cnn.Inputs(b) + 2) * cnn.Channels
	}
	p := &parameters{flat: make([]float32, size)}
	rest := p.flat
	take := func(n int) (part []float32) {
		part, rest = rest[:n:n], rest[n:]
		return part
	}
	for b := range p.blocks {
		p.blocks[b].kernel = take(cnn.Taps * cnn.Inputs(b) * cnn.Channels)
	}
	p.kernelValues = size - len(rest)
	for b := range p.blocks {
		p.blocks[b].gamma, p.blocks[b].beta = take(cnn.Channels), take(cnn.Channels)
	}
	p.head, p.headBias = take(width*width), take(width)
	return p
}

// randomParameters start the kernels from the seed alone.
func randomParameters(seed uint64) *parameters {
	p := newParameters()
	for b, block := range convnet.RandomWeights(seed).Blocks {
		copy(p.blocks[b].kernel, block.Plain().Kernel)
		copy(p.blocks[b].gamma, block.Gamma)
	}
	for i := range width {
		p.head[i*width+i] = 1
	}
	return p
}

// weights returns the network without its head. The student pools before it
// normalises, which equals convnet's order while every gamma is positive.
func (p *parameters) weights() *convnet.Weights {
	var w convnet.Weights
	for b, block := range p.blocks {
		conv := cnn.Conv{Kernel: block.kernel}
		w.Blocks[b] = convnet.Block{Kernel: conv.BlockKernel(), Bias: conv.Bias[:], Gamma: slices.Clone(block.gamma), Beta: slices.Clone(block.beta)}
	}
	return &w
}

func (p *parameters) keepGammasPositive() {
	const least = 0.02
	for _, block := range p.blocks {
		for c, gamma := range block.gamma {
			block.gamma[c] = max(gamma, least)
		}
	}
}
