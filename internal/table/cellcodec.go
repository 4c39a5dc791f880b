package table

import "github.com/mira/mira/internal/wire"

// Encode appends the cell in a form for temporary files, which DecodeCells reads.
func (c Cell) Encode(dst []byte) []byte {
	w := wire.Record(dst)
	w.Int(int64(c.kind))
	w.Int(c.bits)
	w.Text(c.text)
	w.Vector(c.vector)
	return w
}

// DecodeCells appends to dst all the cells that were encoded into data.
func DecodeCells(dst []Cell, data []byte) ([]Cell, error) {
	r := wire.Read(data)
	for r.More() {
		dst = append(dst, Cell{kind: Kind(r.Int()), bits: r.Int(), text: r.Text(), vector: r.Vector()})
	}
	return dst, r.Close()
}
