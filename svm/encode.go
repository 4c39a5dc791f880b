package svm

import (
	"encoding/binary"
	"hash/crc32"
	"math"
)

// A stored model is the magic, a version byte, the fields in the order that
// MarshalBinary writes them, and a CRC-32 of all that. Counts are unsigned varints;
// other numbers are little-endian.
const (
	magic         = "MIRASVM"
	formatVersion = 1
)

type encoder []byte

func (e *encoder) count(n int)       { *e = binary.AppendUvarint(*e, uint64(n)) }
func (e *encoder) uint64(x uint64)   { *e = binary.LittleEndian.AppendUint64(*e, x) }
func (e *encoder) float32(x float32) { *e = binary.LittleEndian.AppendUint32(*e, math.Float32bits(x)) }

func (e *encoder) float64s(values ...float64) {
	for _, x := range values {
		e.uint64(math.Float64bits(x))
	}
}

func (e *encoder) flag(on bool) {
	if on {
		e.count(1)
	} else {
		e.count(0)
	}
}

func (e *encoder) text(s string) {
	e.count(len(s))
	*e = append(*e, s...)
}

// rising writes a strictly rising list as its length and its gaps.
func (e *encoder) rising(indices []int) {
	e.count(len(indices))
	next := 0
	for _, index := range indices {
		e.count(index - next)
		next = index + 1
	}
}

// MarshalBinary encodes the model for [Decode]. Equal models give equal bytes, and the
// error is always nil.
func (m *Model) MarshalBinary() ([]byte, error) {
	e := append(encoder(magic), formatVersion)
	e.settings(m.settings)
	e.flag(m.converged)

	e.count(m.dims)
	e.rising(m.transform.columns)
	e.float64s(m.transform.offset...)
	e.float64s(m.transform.spread...)

	e.count(len(m.classes))
	for i, class := range m.classes {
		e.text(class)
		e.count(m.perClass[i])
	}
	e.vectors(m.supportVectors(), m.step)
	for _, p := range m.pairs {
		e.rising(p.vectors)
		e.float64s(p.beta...)
		e.float64s(p.bias, p.sigmoid.a, p.sigmoid.b)
	}
	return binary.LittleEndian.AppendUint32(e, crc32.ChecksumIEEE(e)), nil
}

func (e *encoder) settings(s Settings) {
	e.text(string(s.Kernel))
	e.text(string(s.Scaling))
	e.text(string(s.Weights))
	e.float64s(s.C, s.Gamma, s.Coef0, s.Prune, s.Tolerance)
	e.count(s.Degree)
	e.flag(s.Uncalibrated)
	e.uint64(s.Seed)
}

func (e *encoder) vectors(vectors [][]float32, step []float32) {
	e.flag(step != nil)
	for _, x := range step {
		e.float32(x)
	}
	for _, vector := range vectors {
		for j, x := range vector {
			if step == nil {
				e.float32(x)
			} else {
				*e = binary.LittleEndian.AppendUint16(*e, uint16(int16(x/step[j])))
			}
		}
	}
}
