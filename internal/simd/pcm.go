package simd

import (
	"encoding/binary"
	"math"
)

// MixInt16Pairs sets each dst to the mean of two little-endian 16-bit samples
// of src, with full scale at 1. It is the common case in one pass.
func MixInt16Pairs(dst []float32, src []byte) { mixInt16Pairs(dst, src[:4*len(dst)]) }

func mixInt16PairsGo(dst []float32, src []byte) {
	for i := range dst {
		pair := int32(binary.LittleEndian.Uint32(src[4*i:]))
		dst[i] = float32(pair>>16+pair<<16>>16) * 0x1p-16
	}
}

// DecodeInts fills dst from signed samples of 1 to 4 bytes, with full scale at 1.
func DecodeInts(dst []float32, src []byte, size int, bigEndian bool) {
	if size < 1 || size > 4 {
		panic("simd: DecodeInts: bad size")
	}
	decodeInts(dst, src[:size*len(dst)], size, bigEndian)
}

func decodeIntsGo(dst []float32, src []byte, size int, bigEndian bool) {
	for i := range dst {
		var word uint32
		sample := src[i*size:][:size]
		for j, b := range sample {
			if bigEndian {
				word |= uint32(b) << ((24 - 8*j) & 31)
			} else {
				word = word>>8 | uint32(b)<<24
			}
		}
		dst[i] = float32(int32(word)) * 0x1p-31
	}
}

// maxSample lets floats scaled like 32-bit integers through, and keeps their
// power spectrum finite.
const maxSample = 0x1p32

// DecodeFloats fills dst from little-endian 32-bit floats. NaN, and a value
// beyond 2^32 either way, become zero; it returns how many did.
func DecodeFloats(dst []float32, src []byte) int { return decodeFloats(dst, src[:4*len(dst)]) }

func decodeFloatsGo(dst []float32, src []byte) (zeroed int) {
	for i := range dst {
		v := math.Float32frombits(binary.LittleEndian.Uint32(src[4*i:]))
		if !(v >= -maxSample && v <= maxSample) {
			v = 0
			zeroed++
		}
		dst[i] = v
	}
	return zeroed
}

// MixChannels sets each dst to the mean of one frame of interleaved samples.
func MixChannels(dst, src []float32, channels int) {
	src = src[:channels*len(dst)]
	switch channels {
	case 1:
		copy(dst, src)
	case 2:
		mixPairs(dst, src)
	default:
		scale := 1 / float32(channels)
		for i := range dst {
			var sum float32
			for _, v := range src[i*channels:][:channels] {
				sum += v
			}
			dst[i] = sum * scale
		}
	}
}

func mixPairsGo(dst, src []float32) {
	for i := range dst {
		dst[i] = (src[2*i] + src[2*i+1]) * 0.5
	}
}
