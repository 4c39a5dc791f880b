// Package iff walks the chunks of WAV and AIFF files, and forgives the faults
// that recorders and editors leave in them.
package iff

import (
	"encoding/binary"
	"io"
	"iter"
	"math"
)

// FormHeader is the length of "RIFF", a size and "WAVE", or of their kin.
const FormHeader = 12

const (
	chunkHeader = 8
	maxChunks   = 4096
	// Programs that write to a pipe put a size of about 2 or 4 GiB.
	placeholderSize = 0x7f000000
)

// A Chunk is a named part of a file.
type Chunk struct {
	ID   string
	Body *io.SectionReader
	// Cut is set if the file ends before the chunk should.
	Cut bool
	// Extended is set if sound goes on past the chunk's stated size.
	Extended bool
}

// Head returns at most the first n bytes of the chunk.
func (c Chunk) Head(n int64) []byte {
	head := make([]byte, min(n, c.Body.Size()))
	got, _ := c.Body.ReadAt(head, 0) // a failed read looks like a short chunk
	return head[:got]
}

// Order returns the byte order of a file, from its first four bytes.
func Order(file io.ReaderAt) binary.ByteOrder {
	var id [4]byte
	if _, err := file.ReadAt(id[:], 0); err == nil && (string(id[:]) == "RIFX" || string(id[:]) == "FORM") {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

// Chunks yields the chunks of data from an offset on. It ignores the size of
// the enclosing form, which is often wrong.
func Chunks(data *io.SectionReader, offset int64, order binary.ByteOrder) iter.Seq[Chunk] {
	return func(yield func(Chunk) bool) {
		w := walker{data: data, order: order}
		for range maxChunks {
			chunk, ok := w.chunkAt(offset)
			if !ok || !yield(chunk) {
				return
			}
			offset = w.after(offset+chunkHeader, chunk.Body.Size())
		}
	}
}

type walker struct {
	data     *io.SectionReader
	order    binary.ByteOrder
	longSize int64 // of the sound, from RF64's ds64 chunk
}

func (w *walker) header(offset int64) (id string, size int64, ok bool) {
	var h [chunkHeader]byte
	n, _ := w.data.ReadAt(h[:], offset)
	return string(h[:4]), int64(w.order.Uint32(h[4:])), n == len(h)
}

func (w *walker) chunkAt(offset int64) (Chunk, bool) {
	id, size, ok := w.header(offset)
	if !ok {
		return Chunk{}, false
	}
	if id == "data" && size == math.MaxUint32 && w.longSize > 0 {
		size = w.longSize
	}
	c, start := Chunk{ID: id}, offset+chunkHeader
	room := w.data.Size() - start
	switch {
	case size > room:
		c.Cut, size = size < placeholderSize || size == w.longSize, room
	case (id == "data" || id == "SSND") && w.soundGoesOn(start, size):
		c.Extended, size = size > chunkHeader, room
	}
	c.Body = io.NewSectionReader(w.data, start, size)
	if id == "ds64" && size >= 16 {
		if sizes := c.Head(16); len(sizes) == 16 {
			w.longSize = int64(w.order.Uint64(sizes[8:]))
		}
	}
	return c, true
}

// soundGoesOn reports whether much follows a sound chunk that is no chunk,
// tag or padding: a recorder stopped before it could update the size.
func (w *walker) soundGoesOn(start, size int64) bool {
	const trailingJunk = 4096
	next := w.after(start, size)
	if w.data.Size()-next <= trailingJunk || w.plausible(next) {
		return false
	}
	id, _, _ := w.header(next)
	isTag := id[:3] == "ID3" || id == "APET" || id == "LIST" || id == "id3 " // perhaps cut short
	isPadding := id == "\x00\x00\x00\x00" && size > chunkHeader
	return !isTag && !isPadding
}

// after returns the offset of the next chunk. An odd size should be followed
// by a pad byte, which some writers leave out.
func (w *walker) after(start, size int64) int64 {
	end := start + size
	if size%2 == 1 && (w.plausible(end+1) || !w.plausible(end)) {
		return end + 1
	}
	return end
}

func (w *walker) plausible(offset int64) bool {
	id, size, ok := w.header(offset)
	for i := range len(id) {
		ok = ok && id[i] >= ' ' && id[i] <= '~'
	}
	return ok && (id == "data" || id == "SSND" || size <= w.data.Size()-offset-chunkHeader)
}
