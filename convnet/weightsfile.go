package convnet

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
)

// A weights file is, in little-endian order: the magic, a uint32 version, a
// uint32 that is 1 if there are tags, each tensor as float32, and the CRC-32
// of all that.
const (
	weightsMagic   = "MIRANET\n"
	weightsVersion = 1
	weightsHeader  = len(weightsMagic) + 8
)

var errDamagedWeights = errors.New("the weights file is cut short or damaged")

// MarshalBinary returns the weights in the format that [ReadWeights] reads.
func (w *Weights) MarshalBinary() ([]byte, error) {
	if err := w.validate(); err != nil {
		return nil, err
	}
	var tags uint32
	if w.hasTags() {
		tags = 1
	}
	data := binary.LittleEndian.AppendUint32([]byte(weightsMagic), weightsVersion)
	data = binary.LittleEndian.AppendUint32(data, tags)
	for _, t := range w.tensors(w.hasTags()) {
		for _, v := range *t.values {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(v))
		}
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// ReadWeights reads what [Weights.MarshalBinary] wrote.
func ReadWeights(data []byte) (*Weights, error) {
	if !bytes.HasPrefix(data, []byte(weightsMagic)) {
		return nil, errors.New("not a Mira weights file")
	}
	end := len(data) - crc32.Size
	if end < weightsHeader {
		return nil, errDamagedWeights
	}
	version := binary.LittleEndian.Uint32(data[len(weightsMagic):])
	if version > weightsVersion {
		return nil, fmt.Errorf("the weights file has format %d, and this Mira reads up to %d: update Mira", version, weightsVersion)
	}
	tags := binary.LittleEndian.Uint32(data[len(weightsMagic)+4:])
	if version == 0 || tags > 1 || binary.LittleEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]) {
		return nil, errDamagedWeights
	}

	w, body := emptyWeights(tags == 1), data[weightsHeader:end]
	for _, t := range w.tensors(tags == 1) {
		if len(body) < 4*t.size {
			return nil, errDamagedWeights
		}
		readFloats(*t.values, body)
		body = body[4*t.size:]
	}
	if len(body) != 0 {
		return nil, errDamagedWeights
	}
	if err := w.validate(); err != nil {
		return nil, err
	}
	return w, nil
}

func readFloats(dst []float32, data []byte) {
	for i := range dst {
		dst[i] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
	}
}
