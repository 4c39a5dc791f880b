package trace

import (
	"hash/maphash"
	"math/bits"
	"slices"
	"sync"

	"github.com/mira/mira/internal/hugepage"
)

const (
	// batchIDs is how many ids are handed to another goroutine at a time.
	batchIDs = 1 << 15
	// overlapIDs is how many slots are loaded ahead, so that their cache misses overlap.
	overlapIDs = 256
	// A whole number is small if it is less than this many times the number of names.
	smallSpread = 8
	cacheLine   = 64
)

// idColumn numbers names. One batch is looked up while the next is being read.
type idColumn struct {
	seed    maphash.Seed
	filling idBatch
	busy    sync.WaitGroup

	_ [128]byte // keeps the two goroutines off each other's cache lines

	working idBatch
	numbers column[int32]
	names   *Names
	touched int32
	// small holds, plus one, the numbers of the names that are small whole numbers. Many traces count
	// their ids up from 1, and this takes a fraction of the hash table's memory, so it is quicker to read.
	small []int32
}

type idBatch struct {
	keys []key
	text []byte // the hashed names, end to end
	ends []int
}

func newIDColumn() *idColumn {
	names := new(Names)
	names.reserve(1) // which seeds the hash
	return &idColumn{names: names, seed: names.seed}
}

func (c *idColumn) addName(name []byte) {
	k := keyOf(name, c.seed)
	if b := &c.filling; k.hashed() {
		b.text = append(b.text, name...)
		b.ends = append(b.ends, len(b.text))
	}
	c.addKey(k)
}

func (c *idColumn) addKey(k key) {
	if c.filling.keys = append(c.filling.keys, k); len(c.filling.keys) == batchIDs {
		c.handOver()
	}
}

func (c *idColumn) handOver() {
	c.busy.Wait()
	done := c.working
	c.working, c.filling = c.filling, idBatch{done.keys[:0], done.text[:0], done.ends[:0]}
	c.busy.Go(c.lookUp)
}

func (c *idColumn) lookUp() {
	n, text, start, ends := c.names, c.working.text, 0, c.working.ends
	var ids, places [overlapIDs]int32
	for keys := range slices.Chunk(c.working.keys, overlapIDs) {
		n.reserve(len(keys))
		rest, touched := c.findSmall(keys, &ids, &places), c.touched
		for _, i := range rest {
			touched += n.slots[n.home(keys[i])].id
		}
		if len(ends) > 0 {
			touched += n.touchNames(keys)
		}
		c.touched = touched // keeps the compiler from dropping the loads
		for _, i := range rest {
			k, name := keys[i], []byte(nil)
			if k.hashed() {
				name, start, ends = text[start:ends[0]], ends[0], ends[1:]
			}
			if ids[i] = n.addKeyed(k, name); k.c == numberMark && k.b == 0 {
				c.noteNumber(k, ids[i])
			}
		}
		c.numbers.addAll(ids[:len(keys)])
	}
}

// findSmall sets the ids of the small numbers that are known, and returns the places of the other keys.
func (c *idColumn) findSmall(keys []key, ids, places *[overlapIDs]int32) []int32 {
	for i, k := range keys {
		if ids[i] = -1; c.isSmall(k) {
			ids[i] = c.small[k.a] - 1
		}
	}
	count := int32(0)
	for i, id := range ids[:len(keys)] {
		places[count] = int32(i)
		count -= id >> 31 // A branch here is mispredicted.
	}
	return places[:count]
}

func (c *idColumn) isSmall(k key) bool {
	return k.b|(k.c^numberMark) == 0 && uint(k.a) < uint(len(c.small))
}

func (c *idColumn) noteNumber(k key, id int32) {
	if !c.isSmall(k) && uint64(k.a) < smallSpread*uint64(c.names.Len()) {
		wider := hugepage.Make[int32](1 << bits.Len32(k.a))
		copy(wider, c.small)
		c.small = wider
	}
	if c.isSmall(k) {
		c.small[k.a] = id + 1
	}
}

// touchNames loads the text that hashed keys will be compared with, in steps whose cache misses overlap.
func (n *Names) touchNames(keys []key) (touched int32) {
	var at [overlapIDs]int
	found := 0
	for _, k := range keys {
		if s := &n.slots[n.home(k)]; s.key == k && k.hashed() {
			at[found] = int(s.id - 1)
			found++
		}
	}
	for i, id := range at[:found] {
		at[i] = n.ends[id]
	}
	for _, end := range at[:found] {
		touched += int32(n.text[end-1]) + int32(n.text[max(0, end-cacheLine/2)])
	}
	return touched
}

// ids returns the column and its names, or nil for a column that does not exist.
func (c *idColumn) ids() ([]int32, *Names) {
	if c == nil {
		return nil, nil
	}
	c.handOver()
	c.busy.Wait()
	return c.numbers.finish(), c.names
}
