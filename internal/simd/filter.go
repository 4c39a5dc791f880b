package simd

// Polyphase applies Width filters, one in each lane of taps, at Width places
// of src. For each place r below Width, and each lane l:
//
//	dst[r*dstStep+l] = sum over k of taps[k][l] * src[r*srcStep+k]
//
// The places share each load of taps, and no sum crosses lanes.
func Polyphase(dst []float32, dstStep int, src []float32, srcStep int, taps []Lanes) {
	if len(taps) == 0 || dstStep < Width || srcStep < 0 ||
		len(dst) < (Width-1)*dstStep+Width || len(src) < (Width-1)*srcStep+len(taps) {
		panic("simd: Polyphase: bad lengths")
	}
	polyphase(dst, dstStep, src, srcStep, taps)
}

func polyphaseGo(dst []float32, dstStep int, src []float32, srcStep int, taps []Lanes) {
	for r := range Width {
		weightedSumGo((*Lanes)(dst[r*dstStep:]), taps, src[r*srcStep:][:len(taps)])
	}
}

// Dot returns the sum of a[i] * b[i] over a.
func Dot(a, b []float32) float32 { return dot(a, b[:len(a)]) }

func dotGo(a, b []float32) float32 {
	var s0, s1, s2, s3 float32
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0, s1, s2, s3 = s0+a[0]*b[0], s1+a[1]*b[1], s2+a[2]*b[2], s3+a[3]*b[3]
	}
	for i, v := range a {
		s0 += v * b[i]
	}
	return s0 + s1 + s2 + s3
}
