//go:build !purego

package simd

// The assembly takes whole vectors only; the twins finish the rest.

//go:noescape
func mixInt16PairsAVX2(dst []float32, src []byte)

//go:noescape
func decodeIntsAVX2(dst []float32, src []byte, size int, shuffle *[16]byte)

//go:noescape
func decodeFloatsAVX2(dst []float32, src []byte) int

//go:noescape
func mixPairsAVX2(dst, src []float32)

func mixInt16Pairs(dst []float32, src []byte) {
	if n := whole(len(dst)); useAVX2 && n > 0 {
		mixInt16PairsAVX2(dst[:n], src)
		dst, src = dst[n:], src[4*n:]
	}
	mixInt16PairsGo(dst, src)
}

func decodeInts(dst []float32, src []byte, size int, bigEndian bool) {
	// A load takes 16 bytes for 4 samples, so it stays clear of the end.
	if n := whole(len(dst) - 12); useAVX2 && n > 0 {
		shuffle := widening(size, bigEndian)
		decodeIntsAVX2(dst[:n], src, size, &shuffle)
		dst, src = dst[n:], src[size*n:]
	}
	decodeIntsGo(dst, src, size, bigEndian)
}

// widening returns the byte shuffle that moves four samples to the tops of
// four 32-bit words.
func widening(size int, bigEndian bool) (shuffle [16]byte) {
	const zero = 0x80
	for i := range shuffle {
		sample, fromTop := i/4, 3-i%4
		switch {
		case fromTop >= size:
			shuffle[i] = zero
		case bigEndian:
			shuffle[i] = byte(sample*size + fromTop)
		default:
			shuffle[i] = byte(sample*size + size - 1 - fromTop)
		}
	}
	return shuffle
}

func decodeFloats(dst []float32, src []byte) (zeroed int) {
	if n := whole(len(dst)); useAVX2 && n > 0 {
		zeroed = decodeFloatsAVX2(dst[:n], src)
		dst, src = dst[n:], src[4*n:]
	}
	return zeroed + decodeFloatsGo(dst, src)
}

func mixPairs(dst, src []float32) {
	if n := whole(len(dst)); useAVX2 && n > 0 {
		mixPairsAVX2(dst[:n], src)
		dst, src = dst[n:], src[2*n:]
	}
	mixPairsGo(dst, src)
}
