package tags

import (
	"bytes"
	"encoding/binary"
	"io"
	"strings"

	"github.com/mira/mira/audio/internal/iff"
)

// fromChunks reads a WAV or AIFF file's ID3 chunk, INFO list and text chunks.
func fromChunks(data *io.SectionReader) Tags {
	var id3, t Tags
	addChunk := func(c iff.Chunk) {
		if field := t.field(c.ID); field != nil {
			add(field, firstText(c.Head(maxText)))
		}
	}
	order := iff.Order(data)
	for chunk := range iff.Chunks(data, iff.FormHeader, order) {
		switch {
		case chunk.ID == "id3 " || chunk.ID == "ID3 ":
			id3 = fromID3v2(chunk.Body)
		case chunk.ID == "LIST" && string(chunk.Head(4)) == "INFO":
			for entry := range iff.Chunks(chunk.Body, 4, order) {
				addChunk(entry)
			}
		default:
			addChunk(chunk)
		}
	}
	return id3.Or(t)
}

// fromFLAC finds the comment among a FLAC file's metadata blocks.
func fromFLAC(data *io.SectionReader) Tags {
	const commentBlock, lastBlock = 4, 0x80
	c := &plain{data: data, offset: int64(len("fLaC"))}
	for range maxFields {
		header := c.take(4)
		if header == nil {
			break
		}
		size := number(header[1:], 8)
		if header[0]&^lastBlock == commentBlock {
			return fromComments(&plain{data: io.NewSectionReader(data, c.offset, size)})
		}
		if header[0]&lastBlock != 0 {
			break
		}
		c.skip(size)
	}
	return Tags{}
}

// fromOgg reads the second packet of an Ogg Vorbis file.
func fromOgg(data *io.SectionReader) Tags {
	const identificationSize, commentStart = 30, "\x03vorbis"
	c := &oggPages{plain: plain{data: data}}
	c.skip(identificationSize)
	if string(c.take(int64(len(commentStart)))) != commentStart {
		return Tags{}
	}
	return fromComments(c)
}

// fromComments reads a Vorbis comment: a vendor, a count, then KEY=value
// entries, each after its length.
func fromComments(c cursor) (t Tags) {
	length := func() int64 {
		if b := c.take(4); b != nil {
			return int64(binary.LittleEndian.Uint32(b))
		}
		return 0
	}
	c.skip(length())
	for range min(length(), maxFields) {
		entry := takeText(c, length())
		if key, _, ok := bytes.Cut(entry, []byte("=")); ok && t.field(string(key)) != nil {
			_, value, _ := strings.Cut(guessText(entry), "=")
			add(t.field(string(key)), value)
		}
	}
	return t
}

// oggPages is a cursor on the contents of consecutive Ogg pages.
type oggPages struct {
	plain plain
	left  int64 // in this page
	ended bool
}

// available enters the next page if need be, and returns how many of n bytes
// lie in this one. An empty page ends the tag.
func (o *oggPages) available(n int64) int64 {
	if o.left == 0 && !o.ended {
		if header := o.plain.take(27); bytes.HasPrefix(header, []byte("OggS")) {
			for _, segment := range o.plain.take(int64(header[26])) {
				o.left += int64(segment)
			}
		}
		o.ended = o.left == 0
	}
	n = min(n, o.left)
	o.left -= n
	return n
}

func (o *oggPages) take(n int64) []byte {
	taken := make([]byte, 0, n)
	for int64(len(taken)) < n {
		part := o.plain.take(o.available(n - int64(len(taken))))
		if len(part) == 0 {
			return nil
		}
		taken = append(taken, part...)
	}
	return taken
}

func (o *oggPages) skip(n int64) {
	for n > 0 && !o.ended {
		part := o.available(n)
		o.plain.skip(part)
		n -= part
	}
}
