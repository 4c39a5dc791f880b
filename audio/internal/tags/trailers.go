package tags

import (
	"bytes"
	"encoding/binary"
	"io"

	"github.com/dhowden/tag"
)

const (
	id3v1Size = 128
	apeFooter = 32
)

// fromTrailers reads the tags at a file's end: ID3v2 or APE, then ID3v1.
func fromTrailers(file *io.SectionReader) Tags {
	var last Tags
	end := file.Size()
	if block := readAt(file, end-id3v1Size, id3v1Size); bytes.HasPrefix(block, []byte("TAG")) {
		last, end = fromID3v1(block), end-id3v1Size
	}
	footer := readAt(file, end-apeFooter, apeFooter)
	switch {
	case bytes.HasPrefix(footer, []byte("APETAGEX")):
		return fromAPE(file, end, footer).Or(last)
	case footer != nil && string(footer[22:25]) == "3DI":
		if size := number(footer[28:], 7) + 20; size <= end {
			return fromID3v2(io.NewSectionReader(file, end-size, size)).Or(last)
		}
	}
	return last
}

func fromID3v1(block []byte) (t Tags) {
	add(&t.Title, firstText(block[3:33]))
	add(&t.Artist, firstText(block[33:63]))
	t.Genre = genreName(block[id3v1Size-1])
	return t
}

// firstText decodes what precedes a NUL; leftovers may follow it.
func firstText(raw []byte) string {
	raw, _, _ = bytes.Cut(raw, []byte{0})
	return guessText(raw)
}

// genreName looks a number up in the tag library's list, which it offers only
// through its ID3v1 reader.
func genreName(number byte) string {
	block := append([]byte("TAG"), make([]byte, id3v1Size-3)...)
	block[id3v1Size-1] = number
	metadata, err := tag.ReadID3v1Tags(bytes.NewReader(block))
	if err != nil {
		return ""
	}
	return metadata.Genre()
}

// fromAPE reads the items before a footer: each a size, flags, a key that ends
// in a NUL, and a value.
func fromAPE(file *io.SectionReader, end int64, footer []byte) (t Tags) {
	const itemHeader, maxKey = 8, 256
	offset := end - int64(binary.LittleEndian.Uint32(footer[12:]))
	for range min(binary.LittleEndian.Uint32(footer[16:]), maxFields) {
		if offset < 0 || offset >= end-apeFooter {
			break
		}
		item := readAt(file, offset, min(itemHeader+maxKey, end-offset))
		if item == nil {
			break
		}
		key, _, _ := bytes.Cut(item[itemHeader:], []byte{0})
		size := int64(binary.LittleEndian.Uint32(item))
		offset += itemHeader + int64(len(key)) + 1
		if field := t.field(string(key)); field != nil {
			add(field, guessText(readAt(file, offset, min(size, maxText))))
		}
		offset += size
	}
	return t
}
