package main

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/mira/mira/internal/cnn"
)

// optimiser is Adam, but for the kernels. Each of those moves along its mean
// gradient with all singular values made equal, the method known as Muon, so
// that weak directions are learnt as fast as strong ones.
type optimiser struct {
	Mean, Square []float32 // running means of the gradient and of its square
	Steps        int
}

func newOptimiser(size int) optimiser {
	return optimiser{Mean: make([]float32, size), Square: make([]float32, size)}
}

// step moves p against the gradient, which it overwrites.
func (o *optimiser) step(p, gradient *parameters, rate, decay float64) {
	const beta1, beta2, epsilon = 0.9, 0.99, 1e-9
	o.Steps++
	unbias := float32(math.Sqrt(1-math.Pow(beta2, float64(o.Steps))) / (1 - math.Pow(beta1, float64(o.Steps))))
	for i, g := range gradient.flat {
		o.Mean[i] += (1 - beta1) * (g - o.Mean[i])
		if i < gradient.kernelValues {
			gradient.flat[i] = beta1*o.Mean[i] + (1-beta1)*g // Nesterov's look ahead
			continue
		}
		o.Square[i] += (1 - beta2) * (g*g - o.Square[i])
		gradient.flat[i] = unbias * o.Mean[i] / (float32(math.Sqrt(float64(o.Square[i]))) + epsilon)
	}
	for b, block := range gradient.blocks {
		equalise(block.kernel)
		addScaled(block.kernel, float32(decay), p.blocks[b].kernel)
	}
	addScaled(p.flat, float32(-rate), gradient.flat)
}

// equalise replaces the matrix M with M (M'M)^(-1/2), at the size of a typical
// step of Adam's.
func equalise(kernel []float32) {
	const typical = 0.25
	rows := len(kernel) / cnn.Channels
	m := mat.NewDense(rows, cnn.Channels, nil)
	for i, v := range kernel {
		m.RawMatrix().Data[i] = float64(v)
	}
	var (
		gram              mat.SymDense
		eigen             mat.EigenSym
		vectors, root, to mat.Dense
	)
	gram.SymOuterK(1, m.T())
	if !eigen.Factorize(&gram, true) || gram.Trace() == 0 {
		clear(kernel)
		return
	}
	eigen.VectorsTo(&vectors)
	values, least := eigen.Values(nil), 1e-7*gram.Trace()
	root.Apply(func(_, j int, v float64) float64 { return v / math.Sqrt(values[j]+least) }, &vectors)
	to.Product(m, &root, vectors.T())
	size := typical * math.Sqrt(float64(max(rows, cnn.Channels)))
	for i, v := range to.RawMatrix().Data {
		kernel[i] = float32(size * v)
	}
}
