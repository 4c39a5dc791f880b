package main

import (
	"math"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/internal/cnn"
	"github.com/mira/mira/internal/simd"
)

// sample is one crop's way through the student, kept for the way back.
type sample struct {
	maps      [cnn.Depth + 1]cnn.Map // the spectrogram, then each block's output
	gradients [cnn.Depth + 1]cnn.Map // of the loss, for the same
	pooled    [cnn.Depth][]float32   // each block's values before it normalises
	winners   [cnn.Depth][]int32

	embedding, target, dEmbedding [width]float32

	sums    cnn.Sums  // this sample's share of a sum over the batch
	dKernel []float32 // and of a kernel's gradient
	scratch []float32
}

// student runs a batch through the network: convolve, pool, normalise, ELU.
type student struct {
	*parameters
	samples []sample
	each    func(n int, do func(i int)) // a loop that may run in parallel

	// moments are what each block normalises by: the batch's own unless frozen.
	moments convnet.Statistics
	frozen  bool
}

func (s *student) eachSample(do func(*sample)) {
	s.each(len(s.samples), func(i int) { do(&s.samples[i]) })
}

// total adds up the samples' sums in order, whatever order they were made in.
func (s *student) total() (sums cnn.Sums) {
	for i := range s.samples {
		sums.Merge(&s.samples[i].sums)
	}
	return sums
}

func (s *student) forward() {
	for b, block := range s.blocks {
		conv := cnn.Conv{Kernel: block.kernel}
		s.eachSample(func(x *sample) { x.convolve(b, &conv) })
		if !s.frozen {
			sums := s.total()
			s.moments[b] = sums.Moments()
		}
		var normalise simd.ChannelMap
		for c := range cnn.Channels {
			normalise.X[c] = block.gamma[c] * float32(s.precision(b, c))
			normalise.Offset[c] = block.beta[c] - normalise.X[c]*s.moments[b].Mean[c]
		}
		s.eachSample(func(x *sample) { x.activate(b, &normalise) })
	}
}

// precision is the reciprocal of a channel's standard deviation.
func (s *student) precision(b, c int) float64 {
	return 1 / math.Sqrt(float64(s.moments[b].Variance[c])+cnn.Epsilon)
}

func (x *sample) convolve(b int, conv *cnn.Conv) {
	in, out := &x.maps[b], &x.maps[b+1]
	pool := cnn.PoolOf(b, in.Frames)
	out.Resize(in.Bands/pool.Bands, in.Frames/pool.Frames, cnn.Channels)
	if size := out.Bands * out.Frames * cnn.Channels; len(x.pooled[b]) != size {
		x.pooled[b], x.winners[b] = make([]float32, size), make([]int32, size)
	}
	x.sums = cnn.Sums{}
	for band := range out.Bands {
		pooled, winners := x.row(b, band)
		x.scratch = conv.PoolRow(pooled, winners, in, band, pool, x.scratch)
		x.sums.Add(pooled, pooled)
	}
}

func (x *sample) activate(b int, normalise *simd.ChannelMap) {
	out := &x.maps[b+1]
	for band := range out.Bands {
		pooled, _ := x.row(b, band)
		normalise.Apply(out.Row(band), pooled, pooled)
		simd.ELU(out.Row(band))
	}
	out.Mean(x.embedding[b*cnn.Channels:])
}

func (x *sample) row(b, band int) (pooled []float32, winners []int32) {
	size := x.maps[b+1].Frames * cnn.Channels
	return x.pooled[b][band*size:][:size], x.winners[b][band*size:][:size]
}
