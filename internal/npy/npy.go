// Package npy reads matrices in NumPy's .npy format.
package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
)

// Matrix holds Rows x Cols values, row after row.
type Matrix struct {
	Rows, Cols int
	Data       []float32
}

// Row returns row i without copying.
func (m Matrix) Row(i int) []float32 { return m.Data[i*m.Cols : (i+1)*m.Cols] }

var (
	typePattern    = regexp.MustCompile(`'descr':\s*'([<>|])([fiub][1248])'`)
	shapePattern   = regexp.MustCompile(`'shape':\s*\(\s*(\d{1,9})L?\s*,\s*(?:(\d{1,9})L?\s*,?\s*)?\)`)
	fortranPattern = regexp.MustCompile(`'fortran_order':\s*True`)
	errTruncated   = errors.New("the file is cut short; save or copy it again")
)

// Read reads a numeric array of two dimensions, or of one as a single column.
func Read(path string) (Matrix, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return Matrix{}, err
	}
	m, err := decode(data)
	if err != nil {
		return Matrix{}, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

func decode(data []byte) (Matrix, error) {
	header, body, err := splitHeader(data)
	if err != nil {
		return Matrix{}, err
	}
	size, value, err := elementType(header)
	if err != nil {
		return Matrix{}, err
	}
	shape := shapePattern.FindSubmatch(header)
	if shape == nil {
		return Matrix{}, errors.New("the array is not a matrix; reshape it to (rows, features)")
	}
	m := Matrix{Cols: 1}
	m.Rows, _ = strconv.Atoi(string(shape[1]))
	if shape[2] != nil {
		m.Cols, _ = strconv.Atoi(string(shape[2]))
	}
	if m.Rows == 0 || m.Cols == 0 {
		return Matrix{}, errors.New("the array is empty; save one row an example")
	}
	if m.Rows > len(body)/size/m.Cols {
		return Matrix{}, errTruncated
	}
	m.Data = make([]float32, m.Rows*m.Cols)
	byColumn := fortranPattern.Match(header)
	for i := range m.Data {
		at := i
		if byColumn {
			at = i%m.Cols*m.Rows + i/m.Cols
		}
		m.Data[i] = value(body[at*size:])
	}
	return m, nil
}

func splitHeader(data []byte) (header, body []byte, err error) {
	if len(data) < 12 || !bytes.HasPrefix(data, []byte("\x93NUMPY")) {
		return nil, nil, errors.New("not a .npy file; write it with numpy.save")
	}
	length, rest := uint64(binary.LittleEndian.Uint16(data[8:])), data[10:]
	if data[6] > 1 {
		length, rest = uint64(binary.LittleEndian.Uint32(data[8:])), data[12:]
	}
	if length > uint64(len(rest)) {
		return nil, nil, errTruncated
	}
	return rest[:length], rest[length:], nil
}

func elementType(header []byte) (size int, value func([]byte) float32, err error) {
	if match := typePattern.FindSubmatch(header); match != nil {
		var order binary.ByteOrder = binary.LittleEndian
		if match[1][0] == '>' {
			order = binary.BigEndian
		}
		switch string(match[2]) {
		case "f4":
			return 4, func(b []byte) float32 { return math.Float32frombits(order.Uint32(b)) }, nil
		case "f8":
			return 8, func(b []byte) float32 { return float32(math.Float64frombits(order.Uint64(b))) }, nil
		case "i4":
			return 4, func(b []byte) float32 { return float32(int32(order.Uint32(b))) }, nil
		case "i8":
			return 8, func(b []byte) float32 { return float32(int64(order.Uint64(b))) }, nil
		case "u1", "b1":
			return 1, func(b []byte) float32 { return float32(b[0]) }, nil
		}
	}
	return 0, nil, errors.New("the array's type is not supported; save it as array.astype('float32')")
}
