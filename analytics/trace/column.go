package trace

import "runtime/debug"

// column collects values in chunks. A slice that doubled would need up to three
// times the memory of a long trace.
type column[T any] struct {
	chunk []T
	full  [][]T
	count int // of the values in full
}

const (
	smallestChunk = 1 << 10
	largestChunk  = 1 << 20
	releaseEvery  = 16 // chunks
)

// expect makes room for n more values, so that they need not be copied at the end.
func (c *column[T]) expect(n int) {
	if c.len() == 0 && n > 0 {
		c.chunk = make([]T, 0, n)
	}
}

func (c *column[T]) len() int { return c.count + len(c.chunk) }

func (c *column[T]) add(value T) {
	if len(c.chunk) == cap(c.chunk) {
		c.grow()
	}
	c.chunk = append(c.chunk, value)
}

func (c *column[T]) grow() {
	if len(c.chunk) > 0 {
		c.full, c.count = append(c.full, c.chunk), c.len()
	}
	c.chunk = make([]T, 0, min(max(smallestChunk, c.count), largestChunk))
}

// finish returns the values as one slice, and empties the column.
func (c *column[T]) finish() []T {
	chunks, n := append(c.full, c.chunk), c.len()
	*c = column[T]{}
	if len(chunks) == 1 {
		return chunks[0]
	}
	values := make([]T, 0, n)
	for i := range chunks {
		values, chunks[i] = append(values, chunks[i]...), nil
		// The copy's pages are touched only as it fills, so the peak barely rises.
		if len(values) > releaseEvery*largestChunk && i%releaseEvery == 0 {
			debug.FreeOSMemory()
		}
	}
	return values
}

// idColumn numbers names as they are added. It looks them up a batch at a time,
// so that their cache misses overlap.
type idColumn struct {
	column[int32]
	names *Names

	keys    []key
	text    []byte // the batch's hashed names
	ends    []int
	touched int32
}

const idBatch = 256

func newIDColumn() *idColumn {
	c := &idColumn{names: new(Names)}
	c.names.reserve(1) // which seeds the hash
	return c
}

func (c *idColumn) addName(name []byte) {
	k := keyOf(name, c.names.seed)
	if k.hashed() {
		c.text = append(c.text, name...)
		c.ends = append(c.ends, len(c.text))
	}
	c.addKey(k)
}

func (c *idColumn) addKey(k key) {
	if c.keys = append(c.keys, k); len(c.keys) == idBatch {
		c.flush()
	}
}

func (c *idColumn) flush() {
	n := c.names
	n.reserve(len(c.keys))
	touched := c.touched
	for _, k := range c.keys {
		touched += n.slots[n.home(k)].id
	}
	c.touched = touched // keeps the compiler from dropping the loads
	start, ends := 0, c.ends
	for _, k := range c.keys {
		var name []byte
		if k.hashed() {
			name, start, ends = c.text[start:ends[0]], ends[0], ends[1:]
		}
		c.add(n.addKeyed(k, name))
	}
	c.keys, c.text, c.ends = c.keys[:0], c.text[:0], c.ends[:0]
}

// ids returns the column and its names, or nil for a column that does not exist.
func (c *idColumn) ids() ([]int32, *Names) {
	if c == nil {
		return nil, nil
	}
	c.flush()
	return c.finish(), c.names
}
