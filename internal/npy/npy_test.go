package npy

import (
	"encoding/binary"
	"slices"
	"testing"
)

func file[T float32 | float64 | int64](header string, order binary.ByteOrder, values ...T) []byte {
	data := append([]byte{0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, byte(len(header)), 0}, header...)
	data, _ = binary.Append(data, order, values)
	return data
}

func TestLayoutsGiveOneMatrix(t *testing.T) {
	for name, data := range map[string][]byte{
		"float32":   file[float32]("{'descr': '<f4', 'fortran_order': False, 'shape': (2, 3), }", binary.LittleEndian, 1, 2, 3, 4, 5, 6),
		"by column": file[float64]("{'descr': '>f8', 'fortran_order': True, 'shape': (2, 3), }", binary.BigEndian, 1, 4, 2, 5, 3, 6),
		"integers":  file[int64]("{'descr': '<i8', 'fortran_order': False, 'shape': (2, 3), }", binary.LittleEndian, 1, 2, 3, 4, 5, 6),
	} {
		m, err := decode(data)
		if err != nil || m.Rows != 2 || !slices.Equal(m.Row(1), []float32{4, 5, 6}) {
			t.Errorf("%s: %v, %v", name, m, err)
		}
		if _, err := decode(data[:len(data)-1]); err == nil {
			t.Errorf("%s: a cut file was read", name)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(file[float32]("{'descr': '<f4', 'fortran_order': True, 'shape': (2,), }", binary.LittleEndian, 1, 2))
	f.Fuzz(func(t *testing.T, data []byte) {
		if m, err := decode(data); err == nil && (len(m.Data) != m.Rows*m.Cols || len(m.Data) > len(data)) {
			t.Errorf("%d x %d with %d values from %d bytes", m.Rows, m.Cols, len(m.Data), len(data))
		}
	})
}
