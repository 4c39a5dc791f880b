package vorbis

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/mira/mira/audio/internal/decode"
)

// A few bytes of header can ask for gigabytes of codebooks. libvorbis's largest
// have 6,561 entries.
const (
	maxBookEntries = 1 << 16
	maxAllEntries  = 1 << 19
	maxAllValues   = 1 << 22
)

var (
	errHeader     = errors.New("its Vorbis header is damaged")
	errLargeBooks = fmt.Errorf("a Vorbis codebook of this size is %w", decode.ErrUnsupported)
	errFloorZero  = fmt.Errorf("the Vorbis floor type 0 is %w", decode.ErrUnsupported)
)

// mode is one way to code a packet.
type mode struct {
	size int // 0 for a short block, 1 for a long one
	*mapping
}

type mapping struct {
	couplings [][2]int // the channels of a magnitude and its angle
	submapOf  []int    // by channel
	submaps   []submap
}

type submap struct {
	floor   *floor
	residue *residue
}

// setupReader reads on after an error, with stand-ins, and keeps the first.
type setupReader struct {
	bitReader
	err             error
	channels        int
	entries, values int
	books           []codebook
	floors          []floor
	residues        []residue
}

func (r *setupReader) refuse(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *setupReader) require(sound bool) bool {
	if !sound {
		r.refuse(errHeader)
	}
	return sound
}

// index checks a number that refers to one of n things.
func (r *setupReader) index(number, n int) int {
	r.require(number < n)
	return min(number, n-1)
}

func (r *setupReader) book(number int) *codebook { return &r.books[r.index(number, len(r.books))] }

// readSetup reads the setup header, given without its signature.
func readSetup(header []byte, channels int) ([]mode, error) {
	r := &setupReader{channels: channels}
	r.reset(header)
	r.books = make([]codebook, r.read(8)+1)
	for i := range r.books {
		if r.codebook(&r.books[i]); r.err != nil {
			return nil, r.err
		}
	}
	placeholders := r.read(6) + 1
	r.position += 16 * placeholders
	for range r.read(6) + 1 {
		if kind := r.read(16); r.require(kind <= 1 && !r.overran()) && kind == 0 {
			r.refuse(errFloorZero) // Only the earliest encoders wrote it.
		}
		r.floors = append(r.floors, r.floor())
	}
	for range r.read(6) + 1 {
		r.residues = append(r.residues, r.residue())
	}
	mappings := make([]mapping, r.read(6)+1)
	for i := range mappings {
		mappings[i] = r.mapping()
	}
	modes := make([]mode, r.read(6)+1)
	for i := range modes {
		modes[i].size = r.read(1)
		r.position += 32
		modes[i].mapping = &mappings[r.index(r.read(8), len(mappings))]
	}
	r.require(r.flag())
	return modes, r.err
}

func (r *setupReader) codebook(b *codebook) {
	const magic = 0x564342
	pattern, dimensions, entries := r.read(24), r.read(16), r.read(24)
	if !r.require(pattern == magic && dimensions > 0) {
		return
	}
	if entries > min(maxBookEntries, maxAllEntries-r.entries, (maxAllValues-r.values)/dimensions) {
		r.refuse(errLargeBooks)
		return
	}
	b.dimensions, r.entries, r.values = dimensions, r.entries+entries, r.values+entries*dimensions
	lengths, complete := readLengths(&r.bitReader, entries)
	if lookup := r.read(4); r.require(complete && lookup <= 2 && b.assignCodes(lengths)) && lookup > 0 {
		b.readVectors(&r.bitReader, entries, lookup == 1)
	}
	r.require(!r.overran())
}

func (r *setupReader) mapping() mapping {
	r.require(r.read(16) == 0)
	m := mapping{submaps: make([]submap, r.read(4*r.read(1))+1), submapOf: make([]int, r.channels)}
	if r.flag() {
		channel := func() int { return r.index(r.read(bits.Len(uint(r.channels-1))), r.channels) }
		for range r.read(8) + 1 {
			m.couplings = append(m.couplings, [2]int{channel(), channel()})
		}
	}
	r.require(r.read(2) == 0)
	for c := 0; c < r.channels && len(m.submaps) > 1; c++ {
		m.submapOf[c] = r.index(r.read(4), len(m.submaps))
	}
	for i := range m.submaps {
		r.position += 8
		m.submaps[i] = submap{&r.floors[r.index(r.read(8), len(r.floors))], &r.residues[r.index(r.read(8), len(r.residues))]}
	}
	return m
}
