package convnet

import (
	"slices"
	"sync"

	"github.com/mira/mira/internal/cnn"
	"github.com/mira/mira/internal/simd"
)

const (
	// The size of the first block's output.
	pooledBands  = Bands / simd.PooledRows
	pooledFrames = Frames / simd.PooledColumns

	// runSize leaves room for the padding, and starts every run on a whole vector.
	runSize      = (pooledFrames + simd.Width) / simd.Width * simd.Width
	dealtRowSize = simd.PooledColumns * runSize
)

// firstBlock convolves and pools the first block for a graph in the afterFirstPool
// form. The runtime would write out 17 MB, of which the pool keeps an eighth.
type firstBlock struct {
	kernel  []float32 // in a cnn.Block's order
	bias    simd.Pixel
	buffers sync.Pool // of *firstBlockBuffers
}

type firstBlockBuffers struct {
	dealt  [(Bands + 2) * dealtRowSize]float32 // the spectrogram, within a border of zeros
	pooled []float32
}

func newFirstBlock(conv *cnn.Conv) *firstBlock {
	return &firstBlock{kernel: conv.BlockKernel(), bias: conv.Bias, buffers: sync.Pool{New: func() any { return new(firstBlockBuffers) }}}
}

// feed hands run the spectrograms' pooled maps as one tensor, which it must not keep.
func (f *firstBlock) feed(spectrograms [][]float32, run func(shape []int64, data []float32) ([][]float32, error)) ([][]float32, error) {
	const mapSize = cnn.Channels * pooledBands * pooledFrames
	b := f.buffers.Get().(*firstBlockBuffers)
	defer f.buffers.Put(b)
	b.pooled = slices.Grow(b.pooled[:0], len(spectrograms)*mapSize)[:len(spectrograms)*mapSize]
	for i, spectrogram := range spectrograms {
		for band := range Bands {
			simd.Deal(b.dealt[(band+1)*dealtRowSize:], spectrogram[band*Frames:][:Frames], runSize)
		}
		for band := range pooledBands {
			for c, bias := range f.bias {
				row := b.pooled[i*mapSize+(c*pooledBands+band)*pooledFrames:][:pooledFrames]
				simd.PooledConvRow(row, b.dealt[band*simd.PooledRows*dealtRowSize:], runSize, (*[cnn.Taps]float32)(f.kernel[c*cnn.Taps:]), bias)
			}
		}
	}
	return run([]int64{int64(len(spectrograms)), cnn.Channels, pooledBands, pooledFrames}, b.pooled)
}
