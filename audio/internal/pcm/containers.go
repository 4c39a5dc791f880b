package pcm

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strings"

	"github.com/mira/mira/audio/internal/iff"
)

// WAV format tags.
const (
	wavInteger    = 1
	wavFloat      = 3
	wavALaw       = 6
	wavMuLaw      = 7
	wavExtensible = 0xfffe
)

// WAV parses RIFF, RIFX, RF64 and BW64 files.
func WAV(file *io.SectionReader) (Layout, iff.Chunk, error) {
	format, sound, err := findChunks(file, "fmt ", "data", 16)
	if err != nil {
		return Layout{}, sound, err
	}
	order := iff.Order(file)
	l := Layout{
		Channels:  int(order.Uint16(format[2:])),
		Rate:      float64(order.Uint32(format[4:])),
		Size:      (int(order.Uint16(format[14:])) + 7) / 8,
		BigEndian: order == binary.BigEndian,
	}
	// Some writers give 24 bits for samples that take four bytes.
	if l.Size == 3 && int(order.Uint16(format[12:])) == 4*l.Channels {
		l.Size = 4
	}
	tag := order.Uint16(format)
	if tag == wavExtensible && len(format) >= 28 {
		tag = uint16(order.Uint32(format[24:])) // the start of the sub-format's GUID
	}
	switch {
	case tag == wavInteger && l.Size == 1:
		l.Coding = Unsigned
	case tag == wavInteger:
		l.Coding = Signed
	case tag == wavFloat:
		l.Coding = Float
	case tag == wavALaw:
		l.Coding = ALaw
	case tag == wavMuLaw:
		l.Coding = MuLaw
	default:
		err = unsupported("WAV coding %#04x", tag)
	}
	return l, sound, err
}

// AIFF parses AIFF and uncompressed AIFF-C files.
func AIFF(file *io.SectionReader) (Layout, iff.Chunk, error) {
	format, sound, err := findChunks(file, "COMM", "SSND", 18)
	if err != nil {
		return Layout{}, sound, err
	}
	const soundHeader = 8
	head := sound.Head(soundHeader)
	if len(head) < soundHeader {
		return Layout{}, sound, errNoSound
	}
	be := binary.BigEndian
	skip := min(soundHeader+int64(be.Uint32(head)), sound.Body.Size())
	sound.Body = io.NewSectionReader(sound.Body, skip, sound.Body.Size()-skip)
	l := Layout{
		Channels:  int(be.Uint16(format)),
		Size:      (int(be.Uint16(format[6:])) + 7) / 8,
		Rate:      math.Ldexp(float64(be.Uint64(format[10:])), int(be.Uint16(format[8:]))-16383-63), // an 80-bit float
		BigEndian: true,
	}
	if len(format) >= 22 {
		err = l.setCompression(string(format[18:22]))
	}
	return l, sound, err
}

func (l *Layout) setCompression(name string) error {
	switch strings.ToLower(name) {
	case "none", "twos", "in24", "in32", "\x00\x00\x00\x00":
	case "sowt":
		l.BigEndian = false
	case "raw ":
		l.Coding = Unsigned
	case "fl32":
		l.Coding, l.Size = Float, 4
	case "fl64":
		l.Coding, l.Size = Float, 8
	case "ulaw":
		l.Coding, l.Size = MuLaw, 1
	case "alaw":
		l.Coding, l.Size = ALaw, 1
	default:
		return unsupported("AIFF-C coding %q", name)
	}
	return nil
}

// AU parses Sun and NeXT files, and DEC's little-endian variant.
func AU(file *io.SectionReader) (Layout, iff.Chunk, error) {
	var head [24]byte
	if n, _ := file.ReadAt(head[:], 0); n < len(head) {
		return Layout{}, iff.Chunk{}, errors.New("its header is cut short")
	}
	var order binary.ByteOrder = binary.BigEndian
	if head[0] != '.' {
		order = binary.LittleEndian
	}
	field := func(i int) int64 { return int64(order.Uint32(head[4*i:])) }
	offset, size := min(max(field(1), int64(len(head))), file.Size()), field(2)
	room := file.Size() - offset
	sound := iff.Chunk{Cut: size > room && size != math.MaxUint32}
	if size == 0 || size > room || size == math.MaxUint32 {
		size = room
	}
	sound.Body = io.NewSectionReader(file, offset, size)

	l := Layout{Rate: float64(field(4)), Channels: int(min(field(5), math.MaxInt32)), Size: 1, BigEndian: order == binary.BigEndian}
	switch coding := field(3); coding {
	case 1:
		l.Coding = MuLaw
	case 2, 3, 4, 5:
		l.Size = int(coding - 1)
	case 6, 7:
		l.Coding, l.Size = Float, 4*int(coding-5)
	case 27:
		l.Coding = ALaw
	default:
		return l, sound, unsupported("AU coding %d", coding)
	}
	return l, sound, nil
}
