package mp3

import (
	"bytes"
	"encoding/binary"

	"github.com/mira/mira/audio/internal/window"
)

const (
	// maxLeadingJunk bounds the search for the first frame, tags not counted.
	maxLeadingJunk = 1 << 20
	// A sync word turns up by chance in any data, so a header counts only at
	// the start of a run of this many frames, or of one that ends the file.
	framesToStart  = 4
	framesToResync = 2
	// lookAhead holds the longest such run.
	lookAhead = framesToStart*maxFrameBytes + headerBytes
)

// scanner walks the frames of one stream, past tags, junk and damage.
type scanner struct {
	file      *window.Reader
	offset    int64
	first     header
	freeBytes int // the unpadded length of a free-format frame
	junk      int // bytes skipped between frames
}

func headerAt(data []byte, i int) header {
	if i+headerBytes > len(data) {
		return 0
	}
	return header(binary.BigEndian.Uint32(data[i:]))
}

// start moves to the first frame and reports whether there is one.
func (s *scanner) start() bool {
	for junk := 0; junk < maxLeadingJunk; {
		data := s.file.At(s.offset, lookAhead)
		if len(data) < headerBytes {
			return false
		}
		if s.first = headerAt(data, 0); s.first.valid() && s.startsStream(data) {
			return true
		}
		junk += s.skip(data)
	}
	return false
}

func (s *scanner) startsStream(data []byte) bool {
	if !s.first.freeFormat() {
		return s.startsRun(data, framesToStart)
	}
	for size := s.first.mainDataStart() + 1; size <= min(maxFrameBytes, len(data)-headerBytes); size++ {
		if data[size] == 0xff && headerAt(data, size).continues(s.first) {
			s.freeBytes = min(size-s.first.padding(), maxFrameBytes-1)
			return s.startsRun(data, framesToStart)
		}
	}
	return false
}

// frameBytes is the length of the frame that h starts, or 0 if h is not a
// header of this stream.
func (s *scanner) frameBytes(h header) int {
	if !h.continues(s.first) {
		return 0
	}
	if size := h.frameBytes(s.freeBytes); size >= h.mainDataStart() {
		return size
	}
	return 0
}

func (s *scanner) startsRun(data []byte, frames int) bool {
	for i := range frames {
		size := s.frameBytes(headerAt(data, 0))
		if size == 0 {
			return i > 0 && len(data) == 0
		}
		if size > len(data) {
			return i > 1
		}
		data = data[size:]
	}
	return true
}

// skip moves past the tag at the start of data, or else to the next byte that
// could start a frame or a tag. It returns how much of that was junk.
func (s *scanner) skip(data []byte) int {
	if size := id3v2Bytes(data); size > 0 && s.offset+size <= s.file.Size() {
		s.offset += size
		return 0
	}
	n := 1
	for n < len(data) && data[n] != 0xff && (data[n] != 'I' || !bytes.HasPrefix(data[n:], []byte("ID3"))) {
		n++
	}
	s.offset += int64(n)
	return n
}

// next returns the next whole frame, whose bytes last until the next call.
func (s *scanner) next() (frame, bool) {
	junk := 0
	for run := 1; ; run = framesToResync {
		data := s.file.At(s.offset, framesToResync*maxFrameBytes+headerBytes)
		if len(data) < headerBytes {
			return frame{}, false
		}
		h := headerAt(data, 0)
		if size := s.frameBytes(h); size > 0 && size <= len(data) && (run == 1 || s.startsRun(data, run)) {
			s.offset += int64(size)
			s.junk += junk
			return frame{h, data[:size]}, true
		}
		junk += s.skip(data)
	}
}

// count returns the number of frames that remain and of bytes after the last,
// without moving.
func (s scanner) count() (frames, leftOver int64) {
	end := s.offset
	for _, ok := s.next(); ok; _, ok = s.next() {
		frames, end = frames+1, s.offset
	}
	return frames, s.file.Size() - end
}
