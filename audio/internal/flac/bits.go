package flac

import (
	"encoding/binary"
	"math/bits"
)

// peekBits is how many bits a peek is sure to hold.
const peekBits = 57

// bitReader reads zeros past the end of its data; overran tells afterwards.
type bitReader struct {
	data     []byte
	position int
}

func (r *bitReader) overran() bool { return r.position > 8*len(r.data) }

func (r *bitReader) peek() uint64 {
	rest := r.data[min(r.position>>3, len(r.data)):]
	if len(rest) < 8 {
		var padded [8]byte
		copy(padded[:], rest)
		return binary.BigEndian.Uint64(padded[:]) << (r.position & 7)
	}
	return binary.BigEndian.Uint64(rest) << (r.position & 7)
}

func (r *bitReader) unsigned(n int) int {
	value := r.peek() >> (64 - n)
	r.position += n
	return int(value)
}

func (r *bitReader) signed(n int) int64 {
	if n == 0 {
		return 0
	}
	value := int64(r.peek()) >> (64 - n)
	r.position += n
	return value
}

// unary counts the zeros before the next one.
func (r *bitReader) unary() int {
	start := r.position
	for !r.overran() {
		if zeros := bits.LeadingZeros64(r.peek()); zeros < peekBits {
			r.position += zeros + 1
			break
		}
		r.position += peekBits
	}
	return r.position - start - 1
}

// rice fills out with values whose low k bits follow their unary high part.
func (r *bitReader) rice(out []int64, k int) {
	for len(out) > 0 && !r.overran() {
		out = out[r.ricePairs(out, uint(k)):]
		if len(out) > 0 {
			high := r.unary()
			out[0], out = unfold(uint64(high)<<k|uint64(r.unsigned(k))), out[1:]
		}
	}
}

// ricePairs takes two values from each load for as long as they fit one, and
// returns how many it took.
func (r *bitReader) ricePairs(out []int64, k uint) int {
	k &= 31
	data, position, i := r.data, uint(r.position), 0
	mask := uint64(1)<<k - 1
	for ; i+1 < len(out) && position>>3+8 <= uint(len(data)); i += 2 {
		first := binary.BigEndian.Uint64(data[position>>3:]) << (position & 7)
		firstZeros := uint(bits.LeadingZeros64(first | 1))
		firstBits := firstZeros + k + 1
		second := first << (firstBits & 63)
		secondZeros := uint(bits.LeadingZeros64(second | 1))
		used := firstBits + secondZeros + k + 1
		if used > peekBits {
			break
		}
		position += used
		out[i] = unfold(uint64(firstZeros)<<k | first>>(-firstBits&63)&mask)
		out[i+1] = unfold(uint64(secondZeros)<<k | first>>(-used&63)&mask)
	}
	r.position = int(position)
	return i
}

// unfold maps 0, 1, 2, 3... back to 0, -1, 1, -2...
func unfold(folded uint64) int64 { return int64(folded>>1) ^ -int64(folded&1) }
