package simd

// These kernels transform Width frames at once, one in each lane, so the
// arithmetic is that of a scalar FFT and needs no shuffles. A complex value is
// two consecutive Lanes, and a twiddle factor two consecutive floats: the real
// part, then the imaginary one.

// WindowFrames sets dst[order[i]][lane] = src[lane*hop+i] * window[i].
// len(window) must be a power of two, at least Width.
func WindowFrames(dst []Lanes, src []float32, hop int, window []float32, order []uint32) {
	n := len(window)
	if n < Width || n&(n-1) != 0 || hop < 0 || len(dst) != n || len(order) != n || len(src) < (Width-1)*hop+n {
		panic("simd: WindowFrames: bad lengths")
	}
	windowFrames(dst, src, hop, window, order)
}

func windowFramesGo(dst []Lanes, src []float32, hop int, window []float32, order []uint32) {
	for i, w := range window {
		row := &dst[order[i]]
		for lane := range row {
			row[lane] = src[lane*hop+i] * w
		}
	}
}

// Butterflies runs one radix-2 stage of a decimation-in-time FFT in place. In
// each run of 2h complex values, where h is the number of twiddles, the pair
// (a, b) at (j, j+h) becomes (a + w[j] b, a - w[j] b).
func Butterflies(z []Lanes, twiddles []float32) {
	if len(z) == 0 || len(twiddles) == 0 || len(twiddles)%2 != 0 || len(z)%(2*len(twiddles)) != 0 {
		panic("simd: Butterflies: bad lengths")
	}
	butterflies(z, twiddles)
}

func butterfliesGo(z []Lanes, twiddles []float32) {
	half := len(twiddles)
	for ; len(z) > 0; z = z[2*half:] {
		for j := 0; j < half; j += 2 {
			wr, wi := twiddles[j], twiddles[j+1]
			ar, ai, br, bi := &z[j], &z[j+1], &z[half+j], &z[half+j+1]
			for l := range Width {
				tr, ti := wr*br[l]-wi*bi[l], wr*bi[l]+wi*br[l]
				ar[l], br[l] = ar[l]+tr, ar[l]-tr
				ai[l], bi[l] = ai[l]+ti, ai[l]-ti
			}
		}
	}
}

// RealPower takes z, the FFT of n real samples packed as m = n/2 complex ones,
// and writes four times the power of the real signal's bins 0 to m to dst.
// The twiddles are exp(-2 pi i k/n) for k from 0 to m/2.
func RealPower(dst, z []Lanes, twiddles []float32) {
	m := len(z) / 2
	if m == 0 || len(z)%4 != 0 || len(dst) != m+1 || len(twiddles) != m+2 {
		panic("simd: RealPower: bad lengths")
	}
	realPower(dst, z, twiddles)
}

func realPowerGo(dst, z []Lanes, twiddles []float32) {
	m := len(z) / 2
	for k := 0; k <= m/2; k++ {
		mirror := (m - k) % m
		wr, wi := twiddles[2*k], twiddles[2*k+1]
		ar, ai, br, bi := &z[2*k], &z[2*k+1], &z[2*mirror], &z[2*mirror+1]
		low, high := &dst[k], &dst[m-k]
		for l := range Width {
			evenR, evenI := ar[l]+br[l], ai[l]-bi[l]
			oddR, oddI := ai[l]+bi[l], br[l]-ar[l]
			tr, ti := wr*oddR-wi*oddI, wr*oddI+wi*oddR
			low[l] = (evenR+tr)*(evenR+tr) + (evenI+ti)*(evenI+ti)
			high[l] = (evenR-tr)*(evenR-tr) + (evenI-ti)*(evenI-ti)
		}
	}
}

// WeightedSum sets dst to the sum of weights[i] * rows[i]: one filter of a bank.
func WeightedSum(dst *Lanes, rows []Lanes, weights []float32) {
	weightedSum(dst, rows[:len(weights)], weights)
}

func weightedSumGo(dst *Lanes, rows []Lanes, weights []float32) {
	var s0, s1, s2, s3, s4, s5, s6, s7 float32
	for i, w := range weights {
		r := &rows[i]
		s0, s1, s2, s3 = s0+w*r[0], s1+w*r[1], s2+w*r[2], s3+w*r[3]
		s4, s5, s6, s7 = s4+w*r[4], s5+w*r[5], s6+w*r[6], s7+w*r[7]
	}
	*dst = Lanes{s0, s1, s2, s3, s4, s5, s6, s7}
}
