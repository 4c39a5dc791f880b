package trace

import (
	"runtime/debug"

	"github.com/mira/mira/internal/hugepage"
)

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
		c.chunk = hugepage.Make[T](n)[:0]
	}
}

func (c *column[T]) len() int { return c.count + len(c.chunk) }

func (c *column[T]) add(value T) {
	if len(c.chunk) == cap(c.chunk) {
		c.grow()
	}
	c.chunk = append(c.chunk, value)
}

func (c *column[T]) addAll(values []T) {
	for len(values) > 0 {
		if len(c.chunk) == cap(c.chunk) {
			c.grow()
		}
		n := min(len(values), cap(c.chunk)-len(c.chunk))
		c.chunk, values = append(c.chunk, values[:n]...), values[n:]
	}
}

func (c *column[T]) grow() {
	if len(c.chunk) > 0 {
		c.full, c.count = append(c.full, c.chunk), c.len()
	}
	c.chunk = hugepage.Make[T](min(max(smallestChunk, c.count), largestChunk))[:0]
}

// finish returns the values as one slice, and empties the column.
func (c *column[T]) finish() []T {
	n := c.len()
	c.full = append(c.full, c.chunk)
	chunks := c.full
	*c = column[T]{}
	if len(chunks) == 1 {
		return chunks[0]
	}
	values := hugepage.Make[T](n)[:0]
	for i := range chunks {
		values, chunks[i] = append(values, chunks[i]...), nil
		// The copy's pages are touched only as it fills, so the peak barely rises.
		if len(values) > releaseEvery*largestChunk && i%releaseEvery == 0 {
			debug.FreeOSMemory()
		}
	}
	return values
}
