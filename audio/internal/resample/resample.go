// Package resample changes a signal's rate with a polyphase filter whose
// response in hertz is the same for every source rate.
package resample

import (
	"errors"
	"io"
	"math"
)

// A Source yields samples the way an io.Reader yields bytes.
type Source interface {
	Read(samples []float32) (int, error)
}

// A Resampler converts between two rates. It serves one goroutine.
type Resampler struct {
	ratio
	kernel kernel // nil for equal rates
	lead   int
	input  []float32
	output []float32
}

const (
	// rateSteps is the number of distinct rates in one hertz.
	rateSteps = 64
	// readAhead keeps the source's samples in the cache until they are filtered.
	readAhead = 1 << 15
)

// New builds the filter from one rate to another, both in hertz.
func New(from float64, to int) *Resampler {
	up, down := int64(to)*rateSteps, int64(math.Round(from*rateSteps))
	common := gcd(up, down)
	r := &Resampler{ratio: ratio{up / common, down / common}}
	if up != down {
		filter := newLowpass(from, float64(to))
		r.kernel, r.lead = newKernel(r.ratio, filter), filter.lead()
		outputs, inputs := r.kernel.size()
		r.input, r.output = make([]float32, inputs+readAhead), make([]float32, outputs)
	}
	return r
}

// Reach is the number of outputs at each end that feel the silence beyond it.
func (r *Resampler) Reach() int { return r.outputsOf(r.lead + 1) }

func (r *Resampler) outputsOf(inputs int) int {
	return int((int64(inputs)*r.up + r.down - 1) / r.down)
}

// Resample fills dst from as much of src as lasts equally long, with no delay
// and with silence on both sides. It returns the number of outputs, which is
// less than len(dst) only if src ends or fails. The end is no error.
func (r *Resampler) Resample(dst []float32, src Source) (int, error) {
	in := window{src: src, left: int((int64(len(dst))*r.down + r.up - 1) / r.up)}
	if r.kernel == nil {
		return in.read(dst), in.err
	}
	in.buffer, in.start, in.filled = r.input, -r.lead, r.lead
	clear(in.buffer[:r.lead])
	outputs, inputs := r.kernel.size()
	for first := 0; first < len(dst) && (in.left > 0 || first < r.outputsOf(in.count)); first += outputs {
		index, _ := r.locate(first)
		samples := in.cover(index-r.lead, inputs)
		if first+outputs <= len(dst) {
			r.kernel.block(dst[first:first+outputs], samples, first)
		} else {
			r.kernel.block(r.output, samples, first)
			copy(dst[first:], r.output)
		}
	}
	return min(len(dst), r.outputsOf(in.count)), in.err
}

// A window slides forwards over a source.
type window struct {
	src         Source
	left, count int // samples still wanted, and read so far
	err         error

	buffer        []float32
	start, filled int // the source index of buffer[0]; the valid length
}

// cover returns n samples from a source index on, zeros past the end.
func (w *window) cover(index, n int) []float32 {
	if index+n > w.start+w.filled {
		kept := copy(w.buffer, w.buffer[index-w.start:w.filled])
		clear(w.buffer[kept+w.read(w.buffer[kept:]):])
		w.start, w.filled = index, len(w.buffer)
	}
	return w.buffer[index-w.start:][:n]
}

// read fills dst as far as the source and the allowance go.
func (w *window) read(dst []float32) (total int) {
	for total < len(dst) && w.left > 0 {
		n, err := w.src.Read(dst[total:min(len(dst), total+w.left)])
		total, w.count, w.left = total+n, w.count+n, w.left-n
		if n == 0 && err == nil {
			err = io.ErrNoProgress
		}
		if err != nil {
			w.left = 0
			if !errors.Is(err, io.EOF) {
				w.err = err
			}
		}
	}
	return total
}
