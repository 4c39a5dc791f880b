package vorbis

import (
	"math"
	"math/bits"
)

// pair is a complex number. Go's complex64 multiplies in double precision.
type pair struct{ re, im float32 }

func (a pair) times(b pair) pair { return pair{a.re*b.re - a.im*b.im, a.re*b.im + a.im*b.re} }

// turn returns exp(-i pi x).
func turn(x float64) pair {
	sin, cos := math.Sincos(-math.Pi * x)
	return pair{float32(cos), float32(sin)}
}

// transform is the inverse MDCT of one block size: a DCT-IV, by way of a
// complex FFT of a quarter of the block.
type transform struct {
	before, after []pair
	twiddles      []pair // those of the stage with runs of 2h start at h
	work          []pair
	slope         []float32 // the rising half of the window
}

func newTransform(lines int) *transform {
	n, m := lines/2, float64(lines)
	t := &transform{make([]pair, n), make([]pair, n), make([]pair, n), make([]pair, n), make([]float32, lines)}
	for j := range n {
		t.before[j], t.after[j] = turn((float64(j)+0.25)/m), turn(float64(j)/m)
	}
	for h := 1; h < n; h *= 2 {
		for j := range h {
			t.twiddles[h+j] = turn(float64(j) / float64(h))
		}
	}
	for i := range t.slope {
		sine := math.Sin((float64(i) + 0.5) / m * math.Pi / 2)
		t.slope[i] = float32(math.Sin(math.Pi / 2 * sine * sine))
	}
	return t
}

// invert writes the block, without its window, of lines, which it spoils.
func (t *transform) invert(block, lines []float32) {
	m, shift := len(lines), bits.LeadingZeros32(uint32(len(t.work)))+1
	for j, w := range t.before {
		t.work[bits.Reverse32(uint32(j))>>shift] = pair{lines[2*j], lines[m-1-2*j]}.times(w)
	}
	t.fft()
	for k, w := range t.after {
		z := t.work[k].times(w)
		lines[2*k], lines[m-1-2*k] = z.re, -z.im
	}
	for i := range m / 2 {
		block[i], block[m-1-i] = lines[m/2+i], -lines[m/2+i]
		block[3*m/2+i], block[3*m/2-1-i] = -lines[i], -lines[i]
	}
}

// fft takes t.work in bit-reversed order.
func (t *transform) fft() {
	for z := t.work; len(z) >= 4; z = z[4:] {
		a, b := pair{z[0].re + z[1].re, z[0].im + z[1].im}, pair{z[0].re - z[1].re, z[0].im - z[1].im}
		c, d := pair{z[2].re + z[3].re, z[2].im + z[3].im}, pair{z[2].im - z[3].im, z[3].re - z[2].re}
		z[0], z[2] = pair{a.re + c.re, a.im + c.im}, pair{a.re - c.re, a.im - c.im}
		z[1], z[3] = pair{b.re + d.re, b.im + d.im}, pair{b.re - d.re, b.im - d.im}
	}
	for h := 4; h < len(t.work); h *= 2 {
		twiddles := t.twiddles[h : 2*h]
		for z := t.work; len(z) > 0; z = z[2*h:] {
			low, high := z[:len(twiddles)], z[h:][:len(twiddles)]
			for j, w := range twiddles {
				a, b := low[j], high[j].times(w)
				low[j], high[j] = pair{a.re + b.re, a.im + b.im}, pair{a.re - b.re, a.im - b.im}
			}
		}
	}
}
