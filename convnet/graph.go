package convnet

import (
	"fmt"
	"slices"

	"github.com/mira/mira/internal/cnn"
	"github.com/mira/mira/internal/onnx"
	"github.com/mira/mira/internal/simd"
)

const (
	inputName     = "mel"
	embeddingName = "embedding"
	tagsName      = "tags"

	// stripBands is the height of the strips that a CPU runs the first block in.
	stripBands = 12
)

// ONNX returns the network as a standard .onnx file. For Choi's architecture,
// its input "mel" is (batch, 1, 96, 1360), and its outputs are "embedding"
// (batch, 160) and, if the network has them, "tags" (batch, 50).
func (n *Network) ONNX() []byte {
	if n.model != nil {
		return slices.Clone(n.model)
	}
	return n.graph(plain)
}

// A form is one of several graphs that compute the same.
type form int

const (
	// plain serves other readers, and devices other than the CPU.
	plain form = iota
	// inStrips is arranged for ONNX Runtime's CPU kernels.
	inStrips
	// afterFirstPool is too, and takes its input from a firstBlock.
	afterFirstPool
)

func formFor(device Device) form {
	switch {
	case device != CPU:
		return plain
	case simd.Accelerated():
		return afterFirstPool
	}
	return inStrips
}

// graph builds Choi's network.
func (n *Network) graph(f form) []byte {
	g := graph{form: f}
	if f != plain {
		g.zero, g.one = g.Floats("zero", []float32{0}), g.Floats("one", []float32{1})
	}
	x, means := inputName, make([]string, cnn.Depth)
	for i := range n.convs {
		name := fmt.Sprintf("block%d.", i+1)
		if i == 0 {
			x = g.addFirstBlock(name, &n.convs[i])
		} else {
			x = g.addELU(name, g.addPooled(name, x, g.addWeights(name, &n.convs[i], i), 1, 1))
		}
		means[i] = g.Node(name+"mean", "Flatten", []string{g.Node(name+"average", "GlobalAveragePool", []string{x})})
	}
	g.Output(g.Node(embeddingName, "Concat", means, onnx.Int("axis", 1)), onnx.Free, EmbeddingSize)
	if count := int64(len(n.tagBias)); count > 0 {
		kernel, bias := g.Floats("tags.kernel", n.tagKernel, cnn.Channels, count), g.Floats("tags.bias", n.tagBias, count)
		logits := g.Node("tags.logits", "Gemm", []string{means[cnn.Depth-1], kernel, bias})
		g.Output(g.Node(tagsName, "Sigmoid", []string{logits}), onnx.Free, count)
	}
	return g.Model("convnet", "Log-Mel spectrogram (dB below the clip's maximum, lowest band first) to embedding")
}

type graph struct {
	onnx.Graph
	form      form
	zero, one string
}

// graphBlock names a block's constants in the graph.
type graphBlock struct {
	kernel, bias string
	window       []int64
}

func (g *graph) addWeights(name string, conv *cnn.Conv, block int) graphBlock {
	pool := cnn.PoolOf(block, Frames)
	return graphBlock{
		kernel: g.Floats(name+"kernel", conv.BlockKernel(), cnn.Channels, int64(cnn.Inputs(block)), 3, 3),
		bias:   g.Floats(name+"bias", conv.Bias[:], cnn.Channels),
		window: []int64{int64(pool.Bands), int64(pool.Frames)},
	}
}

// addFirstBlock also declares the input.
func (g *graph) addFirstBlock(name string, conv *cnn.Conv) string {
	if g.form == afterFirstPool {
		g.Input(inputName, onnx.Free, cnn.Channels, pooledBands, pooledFrames)
		return g.addELU(name, inputName)
	}
	g.Input(inputName, onnx.Free, 1, Bands, Frames)
	b := g.addWeights(name, conv, 0)
	if g.form == inStrips {
		return g.addELU(name, g.addStrips(name, inputName, b))
	}
	return g.addELU(name, g.addPooled(name, inputName, b, 1, 1))
}

// addPooled convolves and pools. It pads with so many bands on each side.
func (g *graph) addPooled(name, x string, b graphBlock, below, above int64) string {
	x = g.Node(name+"conv", "Conv", []string{x, b.kernel, b.bias}, onnx.List("kernel_shape", 3, 3), onnx.List("pads", below, 1, above, 1))
	return g.Node(name+"pool", "MaxPool", []string{x}, onnx.List("kernel_shape", b.window...), onnx.List("strides", b.window...))
}

// addELU follows the pool. It is monotonic, and so gives the same result from a
// fraction of the values.
func (g *graph) addELU(name, x string) string {
	if g.form == plain {
		return g.Node(name+"elu", "Elu", []string{x})
	}
	// The runtime's Elu is slow; max(x, exp(min(x, 0)) - 1) is all vector code.
	negative := g.Node(name+"negative", "Clip", []string{x, "", g.zero})
	curve := g.Node(name+"curve", "Sub", []string{g.Node(name+"exp", "Exp", []string{negative}), g.one})
	return g.Node(name+"elu", "Max", []string{x, curve})
}

// addStrips convolves and pools the first block a few bands at a time. Whole, its convolution
// writes 17 MB before the pool reads any; a strip's 2 MB stay in the cache.
func (g *graph) addStrips(name, x string, b graphBlock) string {
	axis := g.Ints(name+"axis", 2)
	var strips []string
	for first := int64(0); first < Bands; first += stripBands {
		name := fmt.Sprintf("%sstrip%d.", name, len(strips)+1)
		wantFrom, wantTo := first-1, first+stripBands+1
		from, to := max(wantFrom, 0), min(wantTo, Bands)
		strip := g.Node(name+"input", "Slice", []string{x, g.Ints(name+"from", from), g.Ints(name+"to", to), axis})
		strips = append(strips, g.addPooled(name, strip, b, from-wantFrom, wantTo-to))
	}
	return g.Node(name+"pool", "Concat", strips, onnx.Int("axis", 2))
}
