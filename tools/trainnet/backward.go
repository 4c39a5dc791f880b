package main

import (
	"gonum.org/v1/gonum/blas/blas32"

	"github.com/mira/mira/internal/cnn"
	"github.com/mira/mira/internal/simd"
)

// loss returns the mean squared error between the head's map of each embedding
// and its target. It starts the gradient: the head's, and each embedding's.
func (s *student) loss(gradient *parameters) float64 {
	clear(gradient.flat)
	count := float32(len(s.samples) * width)
	var total float64
	for i := range s.samples {
		x := &s.samples[i]
		clear(x.dEmbedding[:])
		for out := range width {
			row := s.head[out*width:][:width]
			residual := blas32.Dot(vector(row), vector(x.embedding[:])) + s.headBias[out] - x.target[out]
			total += float64(residual * residual)

			slope := 2 * residual / count
			gradient.headBias[out] += slope
			addScaled(gradient.head[out*width:][:width], slope, x.embedding[:])
			addScaled(x.dEmbedding[:], slope, row)
		}
	}
	return total / float64(count)
}

// backward completes the gradient that loss started.
func (s *student) backward(gradient *parameters) {
	s.eachSample(func(x *sample) { x.clearGradient(cnn.Depth) })
	for b := cnn.Depth - 1; b >= 0; b-- {
		s.eachSample(func(x *sample) { x.backThroughELU(b) })
		denormalise := s.backThroughNormalisation(b, &gradient.blocks[b])

		kernel := s.blocks[b].kernel
		if b > 0 {
			kernel = transposed(kernel, cnn.Channels)
		}
		s.eachSample(func(x *sample) { x.backThroughConvolution(b, denormalise, kernel) })

		sum := make([]float32, len(kernel))
		for i := range s.samples {
			addScaled(sum, 1, s.samples[i].dKernel[:len(sum)])
		}
		if b > 0 {
			sum = transposed(sum, len(sum)/cnn.Channels)
		}
		copy(gradient.blocks[b].kernel, sum)
	}
}

func (x *sample) clearGradient(i int) {
	x.gradients[i].Resize(x.maps[i].Bands, x.maps[i].Frames, cnn.Channels)
	x.gradients[i].Clear()
}

// backThroughELU adds the embedding's share to what the next block passed back.
func (x *sample) backThroughELU(b int) {
	out, g := &x.maps[b+1], &x.gradients[b+1]
	var share simd.Pixel
	for c := range share {
		share[c] = x.dEmbedding[b*cnn.Channels+c] / float32(out.Bands*out.Frames)
	}
	x.sums = cnn.Sums{}
	for band := range out.Bands {
		pooled, _ := x.row(b, band)
		simd.ELUGradient(g.Row(band), out.Row(band), &share)
		x.sums.Add(g.Row(band), pooled)
	}
}

// backThroughNormalisation sets the gradients of gamma and beta. It returns
// the map from g, the gradient after normalising, and the pooled value z to
// z's gradient: gamma p (g - mean(g) - n mean(g n)), where n = p (z - mean(z))
// and p is the precision. Frozen moments leave only the first term.
func (s *student) backThroughNormalisation(b int, gradient *blockParameters) *simd.ChannelMap {
	sums := s.total()
	var m simd.ChannelMap
	for c := range cnn.Channels {
		p, mean := s.precision(b, c), float64(s.moments[b].Mean[c])
		dBeta, dGamma := sums.Values[c], p*(sums.Products[c]-mean*sums.Values[c])
		gradient.beta[c], gradient.gamma[c] = float32(dBeta), float32(dGamma)

		scale := float64(s.blocks[b].gamma[c]) * p
		m.X[c] = float32(scale)
		if !s.frozen {
			m.Y[c] = float32(-scale * p * dGamma / sums.Count)
			m.Offset[c] = float32(scale * (p*mean*dGamma - dBeta) / sums.Count)
		}
	}
	return &m
}

func (x *sample) backThroughConvolution(b int, denormalise *simd.ChannelMap, kernel []float32) {
	x.dKernel = append(x.dKernel[:0], make([]float32, len(kernel))...)
	if b > 0 {
		x.clearGradient(b)
	}
	in, g := &x.maps[b], &x.gradients[b+1]
	pool := cnn.PoolOf(b, in.Frames)
	for band := range g.Bands {
		pooled, winners := x.row(b, band)
		denormalise.Apply(g.Row(band), g.Row(band), pooled)
		row := simd.PoolGradient{
			Values: g.Row(band), Winners: winners, Rows: pool.Bands, Columns: pool.Frames,
			Input: in.Above(band * pool.Bands), Stride: in.Stride(),
		}
		if b == 0 {
			row.BackwardFirst(x.dKernel)
		} else {
			row.Backward(x.dKernel, x.gradients[b].Above(band*pool.Bands), kernel)
		}
	}
}

func transposed(matrix []float32, columns int) []float32 {
	rows, result := len(matrix)/columns, make([]float32, len(matrix))
	for r := range rows {
		for c, v := range matrix[r*columns:][:columns] {
			result[c*rows+r] = v
		}
	}
	return result
}

func vector(values []float32) blas32.Vector {
	return blas32.Vector{N: len(values), Inc: 1, Data: values}
}

func addScaled(dst []float32, scale float32, values []float32) {
	blas32.Axpy(scale, vector(values), vector(dst))
}
