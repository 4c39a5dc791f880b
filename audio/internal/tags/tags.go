// Package tags reads a track's artist, title and genre. It steps over every
// other field, so cover art never enters memory. A damaged tag yields what
// could be read of it.
package tags

import (
	"cmp"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/mira/mira/audio/internal/sniff"
)

// Tags are valid UTF-8 without control characters, and blank if unknown.
// Several values of one field are joined by "; ".
type Tags struct {
	Artist, Title, Genre string
}

const (
	maxText   = 1024 // bytes kept of a field
	maxFields = 4096 // fields, blocks or frames visited in one tag
	separator = "; "
)

// Read returns the tags of file, whose audio format begins at data. The
// format's own tags come first, then ID3v2, APE and ID3v1.
func Read(file, data *io.SectionReader, format sniff.Format) Tags {
	var t Tags
	switch format {
	case sniff.WAV, sniff.AIFF:
		t = fromChunks(data)
	case sniff.FLAC:
		t = fromFLAC(data)
	case sniff.Vorbis:
		t = fromOgg(data)
	}
	if data.Size() < file.Size() {
		t = t.Or(fromID3v2(file))
	}
	if t.Artist == "" || t.Title == "" || t.Genre == "" {
		t = t.Or(fromTrailers(file))
	}
	return t
}

// Or fills the blanks of t from other.
func (t Tags) Or(other Tags) Tags {
	return Tags{cmp.Or(t.Artist, other.Artist), cmp.Or(t.Title, other.Title), cmp.Or(t.Genre, other.Genre)}
}

// field returns the field that a key of any tag format names, or nil.
func (t *Tags) field(key string) *string {
	switch strings.ToUpper(key) {
	case "ARTIST", "TPE1", "TP1", "IART", "AUTH":
		return &t.Artist
	case "TITLE", "TIT2", "TT2", "INAM", "NAME":
		return &t.Title
	case "GENRE", "TCON", "TCO", "IGNR":
		return &t.Genre
	}
	return nil
}

// add appends the values in text, which NULs separate, to a field.
func add(field *string, text string) {
	for value := range strings.SplitSeq(text, "\x00") {
		value = strings.Join(strings.FieldsFunc(value, isBlank), " ")
		switch {
		case *field == "":
			*field = value
		case value != "" && len(*field)+len(value) < maxText && !slices.Contains(strings.Split(*field, separator), value):
			*field += separator + value
		}
	}
}

func isBlank(r rune) bool { return r == ' ' || r == '\ufeff' || unicode.IsControl(r) }

// guessText decodes bytes of no reliable encoding: UTF-8 if they are valid as
// that, else Windows-1252.
func guessText(raw []byte) string {
	text := string(raw)
	if valid := strings.ToValidUTF8(text, ""); valid == text || len(raw) >= maxText-1 && len(raw)-len(valid) < utf8.UTFMax {
		return valid // at most a last character, cut in two, is gone
	}
	var decoded strings.Builder
	for _, b := range raw {
		decoded.WriteRune(charmap.Windows1252.DecodeByte(b))
	}
	return decoded.String()
}

// readAt returns n bytes, or nil if there are fewer.
func readAt(r io.ReaderAt, offset, n int64) []byte {
	buffer := make([]byte, n)
	if got, _ := r.ReadAt(buffer, offset); got < len(buffer) {
		return nil
	}
	return buffer
}

// A cursor reads a tag from front to back.
type cursor interface {
	// take returns the next n bytes, or nil if there are fewer.
	take(n int64) []byte
	skip(n int64)
}

// takeText returns the start of the next n bytes, and steps over the rest.
func takeText(c cursor, n int64) []byte {
	text := c.take(min(n, maxText))
	c.skip(max(n-maxText, 0))
	return text
}

// plain is a cursor on bytes that lie in one piece.
type plain struct {
	data   *io.SectionReader
	offset int64
}

func (p *plain) take(n int64) []byte {
	p.offset += n
	return readAt(p.data, p.offset-n, n)
}

func (p *plain) skip(n int64) { p.offset += n }
