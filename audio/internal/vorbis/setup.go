package vorbis

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/mira/mira/audio/internal/decode"
)

// The packet decoder trusts the setup header: it allocates whatever sizes are
// stated there, and loops for ever on some. So the header is walked first.
// libvorbis's largest books have 6,561 entries.
const (
	maxBookEntries = 1 << 14
	maxAllEntries  = 1 << 17
	maxAllValues   = 1 << 22
)

var (
	errHeader     = errors.New("its Vorbis header is damaged")
	errLargeBooks = fmt.Errorf("a Vorbis codebook of this size is %w", decode.ErrUnsupported)
	errFloorZero  = fmt.Errorf("the Vorbis floor type 0 is %w", decode.ErrUnsupported)
)

// setupReader reads bits, lowest first, and zeros past the end.
type setupReader struct {
	data            []byte
	position        int
	entries, values int
	emptyFloors     []int // where each floor without partitions would list its classes
}

func (r *setupReader) overran() bool { return r.position > 8*len(r.data) }

func (r *setupReader) read(n int) int {
	value := 0
	for i := range n {
		if at := r.position + i; at < 8*len(r.data) {
			value |= int(r.data[at/8]>>(at%8)&1) << i
		}
	}
	r.position += n
	return value
}

// safeSetup returns a setup header in a form that the packet decoder can be
// given, or refuses it.
func safeSetup(header []byte) ([]byte, error) {
	r := &setupReader{data: header, position: 8 * len(setupMagic)}
	for _, section := range []struct {
		countBits int
		check     func() error
	}{{8, r.codebook}, {6, r.transform}, {6, r.floor}, {6, r.residue}} {
		for range r.read(section.countBits) + 1 {
			if err := section.check(); err != nil {
				return nil, err
			}
			if r.overran() {
				return nil, errHeader
			}
		}
	}
	for _, at := range slices.Backward(r.emptyFloors) {
		header = insertBlankClass(header, at)
	}
	return header, nil
}

// insertBlankClass adds the unused class that the packet decoder expects of a
// floor with none. The low-frequency channel of 5.1 sound has such a floor.
func insertBlankClass(header []byte, position int) []byte {
	const blankClassBits = 13
	out := make([]byte, len(header)+2)
	for from := range 8 * len(header) {
		to := from
		if from >= position {
			to += blankClassBits
		}
		out[to/8] |= header[from/8] >> (from % 8) & 1 << (to % 8)
	}
	return out
}

func (r *setupReader) codebook() error {
	const magic = 0x564342
	pattern, dimensions, entries := r.read(24), r.read(16), r.read(24)
	if pattern != magic || dimensions == 0 {
		return errHeader
	}
	r.entries, r.values = r.entries+entries, r.values+min(entries, maxBookEntries)*dimensions
	if entries < 2 || entries > maxBookEntries || r.entries > maxAllEntries || r.values > maxAllValues {
		return errLargeBooks
	}
	if !r.codeLengths(entries) {
		return errHeader
	}
	values := entries * dimensions
	switch r.read(4) {
	case 0:
		return nil
	case 1:
		values = int(math.Pow(float64(entries), 1/float64(dimensions)))
	}
	r.position += 64
	valueBits := r.read(4) + 1
	r.position += 1 + values*valueBits
	return nil
}

// codeLengths reports whether the book has a code for at least one entry.
func (r *setupReader) codeLengths(entries int) bool {
	used := 0
	if ordered := r.read(1) == 1; ordered {
		for length := r.read(5) + 1; used < entries && length <= 32; length++ {
			used += r.read(bits.Len(uint(entries - used)))
		}
		return used == entries
	}
	sparse := r.read(1) == 1
	for range entries {
		if !sparse || r.read(1) == 1 {
			r.position += 5
			used++
		}
	}
	return used > 0
}

func (r *setupReader) transform() error {
	r.position += 16
	return nil
}

func (r *setupReader) floor() error {
	// Only the earliest encoders wrote type 0, and the packet decoder gets it wrong.
	if r.read(16) == 0 {
		return errFloorZero
	}
	var partitions [16]int // by class
	classes := 0
	for range r.read(5) {
		class := r.read(4)
		partitions[class]++
		classes = max(classes, class+1)
	}
	if classes == 0 {
		r.emptyFloors = append(r.emptyFloors, r.position)
	}
	points := 0
	for class := range classes {
		points += partitions[class] * (r.read(3) + 1)
		subclassBits := r.read(2)
		r.position += 8*min(subclassBits, 1) + 8<<subclassBits
	}
	r.position += 2
	pointBits := r.read(4)
	r.position += points * pointBits
	return nil
}

func (r *setupReader) residue() error {
	r.position += 16
	if begin, end := r.read(24), r.read(24); end < begin {
		return errHeader
	}
	r.position += 24
	classes, books := r.read(6)+1, 0
	r.position += 8
	for range classes {
		books += bits.OnesCount(uint(r.read(3)))
		books += bits.OnesCount(uint(r.read(5 * r.read(1))))
	}
	r.position += 8 * books
	return nil
}
