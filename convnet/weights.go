package convnet

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/mira/mira/internal/cnn"
	"github.com/mira/mira/internal/simd"
)

// ErrNotFinite marks a NaN or an infinity. From [Engine.Embed], it is the fault
// of one spectrogram, and the engine can go on.
var ErrNotFinite = errors.New("not finite")

// Block holds one block's learnt values: Kernel, in the order (out, in, 3, 3)
// and applied as a correlation, and a Bias, Gamma and Beta for each channel.
type Block = cnn.Block

// Weights are the learnt values of Choi's architecture.
type Weights struct {
	Blocks [cnn.Depth]Block

	// The dense layer from the last block to the published network's 50 tags,
	// in the order (channel, tag). Both are nil in a network without tags.
	TagKernel, TagBias []float32
}

// RandomWeights returns untrained weights without tags: normal kernels with a
// variance of 2 / inputs. A seed always gives the same ones.
func RandomWeights(seed uint64) *Weights {
	random := rand.New(rand.NewPCG(seed, 0))
	w := emptyWeights(false)
	for i, block := range w.Blocks {
		deviation := math.Sqrt(2 / float64(cnn.Taps*cnn.Inputs(i)))
		for k := range block.Kernel {
			block.Kernel[k] = float32(deviation * random.NormFloat64())
		}
		for c := range block.Gamma {
			block.Gamma[c] = 1
		}
	}
	return w
}

// tensor is one field of Weights, with the number of values that it must hold.
type tensor struct {
	name   string
	values *[]float32
	size   int
}

// tensors lists the fields in the order of the weights file.
func (w *Weights) tensors(tags bool) []tensor {
	var list []tensor
	for i := range w.Blocks {
		block, name := &w.Blocks[i], fmt.Sprintf("block %d's ", i+1)
		list = append(list,
			tensor{name + "kernel", &block.Kernel, cnn.Channels * cnn.Inputs(i) * cnn.Taps},
			tensor{name + "bias", &block.Bias, cnn.Channels},
			tensor{name + "gamma", &block.Gamma, cnn.Channels},
			tensor{name + "beta", &block.Beta, cnn.Channels})
	}
	if tags {
		list = append(list,
			tensor{"the tag kernel", &w.TagKernel, cnn.Channels * len(tagNames)},
			tensor{"the tag bias", &w.TagBias, len(tagNames)})
	}
	return list
}

func emptyWeights(tags bool) *Weights {
	w := new(Weights)
	for _, t := range w.tensors(tags) {
		*t.values = make([]float32, t.size)
	}
	return w
}

func (w *Weights) hasTags() bool { return w.TagKernel != nil || w.TagBias != nil }

func (w *Weights) validate() error {
	for _, t := range w.tensors(w.hasTags()) {
		if err := checkValues(t.name, *t.values, t.size); err != nil {
			return err
		}
	}
	return nil
}

func checkValues(name string, values []float32, size int) error {
	if len(values) != size {
		return fmt.Errorf("%s has %d values, not %d", name, len(values), size)
	}
	if simd.Dot(values, values) <= math.MaxFloat32 { // The quick way to learn that all are finite.
		return nil
	}
	for _, v := range values {
		const exponent = 0x7f800000 // all set only in NaN and the infinities
		if math.Float32bits(v)&exponent == exponent {
			return fmt.Errorf("%s holds %v, which is %w", name, v, ErrNotFinite)
		}
	}
	return nil
}
