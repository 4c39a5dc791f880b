package vorbis

import "encoding/binary"

// bitReader reads bits, lowest first, and zeros past the end.
type bitReader struct {
	padded        []byte // the packet and eight zeros
	position, end int
}

func (r *bitReader) reset(packet []byte) {
	r.padded = append(append(r.padded[:0], packet...), 0, 0, 0, 0, 0, 0, 0, 0)
	r.position, r.end = 0, 8*len(packet)
}

func (r *bitReader) overran() bool { return r.position > r.end }

func (r *bitReader) peek() uint32 {
	return uint32(binary.LittleEndian.Uint64(r.padded[min(r.position, r.end)>>3:]) >> (r.position & 7))
}

// read returns the next n bits, up to 31.
func (r *bitReader) read(n int) int {
	value := r.peek() & (1<<n - 1)
	r.position += n
	return int(value)
}

func (r *bitReader) flag() bool { return r.read(1) == 1 }
