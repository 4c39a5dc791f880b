package cnn

import "github.com/mira/mira/internal/simd"

// Forward holds the buffers of a pass through the blocks. It allocates nothing
// after its first use at a size, and serves one goroutine. The zero value is ready.
type Forward struct {
	maps [Depth + 1]Map
	rows []float32
}

// Run passes a spectrogram through the first len(convs) blocks, and returns the
// last one's output, which lasts until the next call.
func (f *Forward) Run(convs []Conv, spectrogram []float32, bands int) *Map {
	f.maps[0].Load(spectrogram, bands)
	for i := range convs {
		in, out := &f.maps[i], &f.maps[i+1]
		pool := PoolOf(i, in.Frames)
		out.Resize(in.Bands/pool.Bands, in.Frames/pool.Frames, Channels)
		for band := range out.Bands {
			// ELU is monotonic, so it may follow the pool, on far fewer values.
			f.rows = convs[i].PoolRow(out.Row(band), nil, in, band, pool, f.rows)
			simd.ELU(out.Row(band))
		}
	}
	return &f.maps[len(convs)]
}

// Embed writes each block's mean output into embedding.
func (f *Forward) Embed(embedding []float32, convs []Conv, spectrogram []float32, bands int) {
	f.Run(convs, spectrogram, bands)
	for i := range convs {
		f.maps[i+1].Mean(embedding[i*Channels:])
	}
}

// Mean writes the mean of each channel into dst.
func (m *Map) Mean(dst []float32) {
	var sums Sums
	for band := range m.Bands {
		sums.Add(m.Row(band), m.Row(band))
	}
	for c, sum := range sums.Values {
		dst[c] = float32(sum / sums.Count)
	}
}

// tileFrames keeps the convolution's output in the first-level cache until it
// is pooled. It is a multiple of every pool's width and of the kernels' steps.
const tileFrames = 40

// PoolRow convolves and pools in into dst, which is one band of the output.
// If winners is not nil, it receives each maximum's position in its window.
// scratch is grown as needed and returned for the next call.
func (c *Conv) PoolRow(dst []float32, winners []int32, in *Map, band int, pool Pool, scratch []float32) []float32 {
	if size := pool.Bands * tileFrames * Channels; len(scratch) < size {
		scratch = make([]float32, size)
	}
	frames := len(dst) / Channels * pool.Frames
	step := tileFrames / pool.Frames * pool.Frames
	for start := 0; start < frames; start += step {
		width := min(step, frames-start) * Channels
		for r := range pool.Bands {
			src := in.Above(band*pool.Bands + r)[start*in.Channels:]
			simd.ConvRow(scratch[r*width:][:width], src, in.Stride(), in.Channels, c.Kernel, &c.Bias)
		}
		from, to := start*Channels/pool.Frames, (start*Channels+width)/pool.Frames
		if winners == nil {
			simd.MaxPool(dst[from:to], scratch, pool.Bands, pool.Frames)
		} else {
			simd.ArgMaxPool(dst[from:to], winners[from:to], scratch, pool.Bands, pool.Frames)
		}
	}
	return scratch
}
