package svm

import (
	"slices"

	"github.com/mira/mira/internal/simd"
)

// rowBatch is how many kernel rows are computed in one pass over the vectors.
const rowBatch = 4 * simd.PanelBatch

// A rowCache gives rows of the kernel matrix of a view, computed on demand and kept
// for as long as its memory allows. The oldest row leaves first.
type rowCache struct {
	view
	kernel kernel

	values []float32
	slot   []int32 // of each row, or -1
	owner  []int32 // of each slot, or -1
	hand   int     // the next slot to fill
	last   int32   // the slot that row last returned

	// A cache for a subset of another's rows copies what that one already has.
	parent   *rowCache
	inParent picker
}

// newRowCache takes at most half of the memory, and leaves the rest for subsets.
func newRowCache(s *space, k kernel, ids []int, memory *arena) *rowCache {
	c := &rowCache{view: s.view(ids, memory), kernel: k, slot: slices.Repeat([]int32{-1}, len(ids)), last: -1}
	capacity := min(len(ids), max(len(*memory)/2/c.width(), 2*rowBatch))
	c.values = memory.take(capacity * c.width())
	c.owner = slices.Repeat([]int32{-1}, capacity)
	return c
}

func (c *rowCache) subset(rows []int, memory *arena) *rowCache {
	sub := newRowCache(c.space, c.kernel, pick(c.ids, rows), memory)
	sub.parent, sub.inParent = c, newPicker(rows)
	return sub
}

// row stays valid until after the next call.
func (c *rowCache) row(i int) []float32 {
	if c.slot[i] < 0 {
		c.fetch(i)
	}
	c.last = c.slot[i]
	return c.cached(i)
}

func (c *rowCache) cached(i int) []float32 {
	width := c.width()
	return c.values[int(c.slot[i])*width:][:width]
}

// fetch computes row i. Without a Gram matrix a batch of rows costs about as much as
// one, so its neighbours come along if there is room for all.
func (c *rowCache) fetch(i int) {
	if c.space.gram != nil || len(c.owner) < len(c.ids) {
		c.load([]int{i})
		return
	}
	var batch [simd.PanelBatch]int
	rows := batch[:0]
	for next := i; next < len(c.ids) && len(rows) < len(batch); next++ {
		if c.slot[next] < 0 {
			rows = append(rows, next)
		}
	}
	c.load(rows)
}

// load computes at most rowBatch missing rows.
func (c *rowCache) load(rows []int) {
	var ids [rowBatch]int
	var dst [rowBatch][]float32
	n := 0
	for _, i := range rows {
		c.assign(i)
		if c.parent != nil && c.parent.slot[c.inParent.indices[i]] >= 0 {
			c.inParent.copy(c.cached(i), c.parent.cached(c.inParent.indices[i]))
			continue
		}
		ids[n], dst[n] = c.ids[i], c.cached(i)
		n++
	}
	c.raw(c.kernel, dst[:n], ids[:n])
	for _, row := range dst[:n] {
		c.kernel.finish32(row)
	}
}

func (c *rowCache) assign(i int) {
	if int32(c.hand) == c.last {
		c.hand = (c.hand + 1) % len(c.owner)
	}
	if evicted := c.owner[c.hand]; evicted >= 0 {
		c.slot[evicted] = -1
	}
	c.owner[c.hand], c.slot[i] = int32(i), int32(c.hand)
	c.hand = (c.hand + 1) % len(c.owner)
}

// each visits the given rows in order, computing the missing ones in batches.
func (c *rowCache) each(rows []int, visit func(i int, row []float32)) {
	missing := make([]int, 0, rowBatch)
	for at, i := range rows {
		if c.slot[i] < 0 {
			missing = missing[:0]
			for _, next := range rows[at:] {
				if c.slot[next] < 0 {
					if missing = append(missing, next); len(missing) == rowBatch {
						break
					}
				}
			}
			c.load(missing)
		}
		visit(i, c.cached(i))
	}
}
