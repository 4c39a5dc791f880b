//go:build !amd64 || purego

package simd

func mixInt16Pairs(dst []float32, src []byte) { mixInt16PairsGo(dst, src) }

func decodeInts(dst []float32, src []byte, size int, bigEndian bool) {
	decodeIntsGo(dst, src, size, bigEndian)
}

func decodeFloats(dst []float32, src []byte) int { return decodeFloatsGo(dst, src) }

func mixPairs(dst, src []float32) { mixPairsGo(dst, src) }
