package mp3

import (
	"bytes"
	"encoding/binary"

	"github.com/mira/mira/audio/internal/window"
)

const (
	id3v1Bytes       = 128
	id3v2HeaderBytes = 10
	apeFooterBytes   = 32
	// maxTrailingTags is more than any tagger stacks at the end of a file.
	maxTrailingTags = 8
)

// id3v2Bytes is the length of the ID3v2 tag that data starts with, or 0.
func id3v2Bytes(data []byte) int64 { return id3v2BytesFrom(data, "ID3") }

// id3v2BytesFrom reads the tag's length from its header, "ID3", or from its
// footer, "3DI".
func id3v2BytesFrom(data []byte, magic string) int64 {
	if len(data) < id3v2HeaderBytes || string(data[:3]) != magic || data[3] < 2 || data[3] > 4 {
		return 0
	}
	var size int64
	for _, b := range data[6:id3v2HeaderBytes] {
		if b > 0x7f {
			return 0
		}
		size = size<<7 | int64(b)
	}
	if hasFooter := data[3] == 4 && data[5]&0x10 != 0; hasFooter {
		size += id3v2HeaderBytes
	}
	return id3v2HeaderBytes + size
}

// audioEnd is where the tags at the end of the file begin. Their cover art may
// hold anything, even what looks like frames.
func audioEnd(file *window.Reader) int64 {
	end := file.Size()
	for range maxTrailingTags {
		n := min(end, id3v1Bytes)
		size := trailingTagBytes(file.At(end-n, int(n)))
		if size == 0 || size > end {
			break
		}
		end -= size
	}
	return end
}

// trailingTagBytes is the length of the tag that tail ends with, or 0.
func trailingTagBytes(tail []byte) int64 {
	if len(tail) < id3v1Bytes {
		return 0
	}
	if footer := tail[len(tail)-apeFooterBytes:]; bytes.HasPrefix(footer, []byte("APETAGEX")) {
		size := int64(binary.LittleEndian.Uint32(footer[12:]))
		if hasHeader := footer[23]&0x80 != 0; hasHeader {
			size += apeFooterBytes
		}
		return size
	}
	if bytes.HasPrefix(tail, []byte("TAG")) {
		return id3v1Bytes
	}
	return id3v2BytesFrom(tail[len(tail)-id3v2HeaderBytes:], "3DI")
}
