package flac

import (
	"math/bits"

	"github.com/mira/mira/internal/simd"
)

const maxHeaderBytes = 16

// Channel codes above those of independent channels.
const (
	leftSide = 8 + iota
	sideRight
	midSide
)

var (
	codedRates  = [12]int{0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000}
	codedDepths = [8]int{0, 8, 12, -1, 16, 20, 24, 32}
)

type frameHeader struct {
	first   int64 // the number of its first sample
	samples int
	coding  int  // of the channels
	bytes   int  // of the header
	foreign bool // whether it is sound, but has another rate, depth or channel count than the stream
}

// readHeader reports whether data starts with a frame header of this stream.
func (s *streamInfo) readHeader(data []byte) (frameHeader, bool) {
	r := bitReader{data: data}
	if r.unsigned(15) != 0x7ffc {
		return frameHeader{}, false
	}
	numbersSamples, sizeCode, rateCode := r.unsigned(1) == 1, r.unsigned(4), r.unsigned(4)
	coding, depth, reserved := r.unsigned(4), codedDepths[r.unsigned(3)], r.unsigned(1)
	h := frameHeader{first: r.codedNumber(), samples: r.blockSize(sizeCode), coding: coding}
	rate := r.sampleRate(rateCode)
	h.bytes = r.position/8 + 1
	if !numbersSamples && !s.numbersSamples {
		h.first *= int64(s.block)
	}
	channels := coding + 1
	if coding >= leftSide {
		channels = 2
	}
	sound := reserved == 0 && coding <= midSide && h.samples > 0 && h.first >= 0 && h.bytes <= len(data) && crc8(data[:h.bytes]) == 0
	h.foreign = sound && (channels != s.channels || depth != 0 && depth != s.depth || rate != 0 && rate != s.rate)
	return h, sound && !h.foreign
}

// codedNumber reads up to 36 bits in the manner of UTF-8, or returns -1.
func (r *bitReader) codedNumber() int64 {
	lead := r.unsigned(8)
	length := bits.LeadingZeros8(^uint8(lead))
	if length == 1 || length == 8 {
		return -1
	}
	number := int64(lead & (0x7f >> length))
	for range length - 1 {
		number = number<<6 | int64(r.unsigned(8)&0x3f)
	}
	return number
}

func (r *bitReader) blockSize(code int) int {
	switch code {
	case 0:
		return 0
	case 1:
		return 192
	case 2, 3, 4, 5:
		return 144 << code
	case 6, 7:
		return r.unsigned(8*(code-5)) + 1
	default:
		return 1 << code
	}
}

func (r *bitReader) sampleRate(code int) int {
	switch code {
	case 12:
		return 1000 * r.unsigned(8)
	case 13:
		return r.unsigned(16)
	case 14:
		return 10 * r.unsigned(16)
	case 15:
		return -1
	default:
		return codedRates[code]
	}
}

// maxFrameBytes leaves room for a frame twice as large as its raw samples.
func (s *streamInfo) maxFrameBytes(h frameHeader) int {
	return 1024 + s.channels*h.samples*(s.depth+1)/4
}

// A frame holds two channels. With any other number, they add up in first.
type frame struct {
	first, other channel
	coding       int
	restored     bool // whether the channels hold samples yet
}

// read returns the length in bytes of the frame that data starts with, or 0 if it is damaged.
func (f *frame) read(data []byte, h frameHeader, s *streamInfo) int {
	f.first.resize(h.samples)
	f.other.resize(h.samples)
	f.coding, f.restored = h.coding, s.channels != 2
	r := bitReader{data, 8 * h.bytes}
	if !f.readChannels(&r, h, s) {
		return 0
	}
	size := (r.position+7)/8 + 2
	if size > len(data) || simd.CRC16(data[:size]) != 0 {
		return 0
	}
	return size
}

func (f *frame) readChannels(r *bitReader, h frameHeader, s *streamInfo) bool {
	if !r.subframe(&f.first, s.depth+h.extraBits(0)) {
		return false
	}
	if s.channels == 2 {
		return r.subframe(&f.other, s.depth+h.extraBits(1))
	}
	f.first.restore()
	sum := f.first.samples()
	for range s.channels - 1 {
		if !r.subframe(&f.other, s.depth) {
			return false
		}
		f.other.restore()
		for i, value := range f.other.samples() {
			sum[i] += value
		}
	}
	clear(f.other.samples())
	return true
}

// restore turns a stereo frame's residuals into samples. Those of a next frame
// of its length, which may be nil, cost next to nothing more.
func (f *frame) restore(next *frame, s *streamInfo) {
	if f.restored = true; next != nil && len(next.first.padded) == len(f.first.padded) {
		restoreTogether([...]*channel{&f.first, &f.other, &next.first, &next.other}, s.depth)
		next.restored = true
		return
	}
	f.first.restore()
	f.other.restore()
}

// mix writes the mean of the channels from a sample on, and returns how many it wrote.
func (f *frame) mix(mono []float32, from int64, s *streamInfo, inverted bool) int {
	first, other := f.first.samples()[from:], f.other.samples()[from:]
	mono = mono[:min(len(mono), len(first))]
	mix := mixOf(f.coding, inverted)
	mix.Scale, mix.Narrow = 1/float32(int64(s.channels)<<(s.depth-1)), s.depth <= 24
	simd.MixPair(mono, first, other, &mix)
	return len(mono)
}

// extraBits is 1 for the channel that holds a difference.
func (h frameHeader) extraBits(channel int) int {
	if h.coding >= leftSide && (channel == 0) == (h.coding == sideRight) {
		return 1
	}
	return 0
}

// mixOf gives the sum of the left and the right channel, or their difference.
func mixOf(coding int, inverted bool) simd.PairMix {
	sum, difference := simd.PairMix{A: 1, B: 1}, simd.PairMix{A: 1, B: -1}
	switch coding {
	case leftSide:
		sum, difference = simd.PairMix{A: 2, B: -1}, simd.PairMix{B: 1}
	case sideRight:
		sum, difference = simd.PairMix{A: 1, B: 2}, simd.PairMix{A: 1}
	case midSide: // The side's last bit is the one that the mid has lost.
		sum, difference = simd.PairMix{A: 2, Mask: 1}, simd.PairMix{B: 1}
	}
	if inverted {
		return difference
	}
	return sum
}
