package reactive

import "math/bits"

// LRUStack gives each request's stack distance (Mattson et al. 1970): the size
// of the smallest LRU cache, over objects of unit size, in which it is a hit.
// One pass therefore yields LRU's hits at every size.
//
// Each object owns the slot of its latest request in a log, and its distance is
// the number of owned slots from there on. A Fenwick tree over 64-slot words
// counts them. A full log is compacted, so memory follows objects, not requests.
type LRUStack struct {
	slot  []int    // by object: its slot, plus one
	owned []uint64 // a bit a slot
	tree  []int32  // counts of owned slots, over the words before the one being filled
	next  int      // the next free slot
	seen  int
}

// NewLRUStack returns an empty stack for objects numbered from 0 to objects-1.
func NewLRUStack(objects int) *LRUStack {
	words := objects/16 + 16
	return &LRUStack{slot: make([]int, objects), owned: make([]uint64, words), tree: make([]int32, words+1)}
}

// Access moves an object to the top, and returns the depth at which it was:
// 1 for the top, or 0 if this is its first request.
func (s *LRUStack) Access(object int32) (distance int) {
	if s.next == 64*len(s.owned) {
		s.compact()
	}
	if slot := s.slot[object] - 1; slot >= 0 {
		distance = s.seen - s.ownedBefore(slot)
		s.owned[slot/64] &^= 1 << (slot % 64)
		if slot/64 < s.next/64 {
			s.add(slot/64, -1)
		}
	} else {
		s.seen++
	}
	s.claim()
	s.slot[object] = s.next
	return distance
}

func (s *LRUStack) claim() {
	word := s.next / 64
	s.owned[word] |= 1 << (s.next % 64)
	if s.next++; s.next%64 == 0 {
		s.add(word, int32(bits.OnesCount64(s.owned[word])))
	}
}

func (s *LRUStack) ownedBefore(slot int) int {
	n := bits.OnesCount64(s.owned[slot/64] & (1<<(slot%64) - 1))
	for i := slot / 64; i > 0; i &= i - 1 {
		n += int(s.tree[i])
	}
	return n
}

func (s *LRUStack) add(word int, change int32) {
	for i := word + 1; i < len(s.tree); i += i & -i {
		s.tree[i] += change
	}
}

func (s *LRUStack) compact() {
	for object, slot := range s.slot {
		if slot > 0 {
			s.slot[object] = s.ownedBefore(slot-1) + 1
		}
	}
	clear(s.owned)
	clear(s.tree)
	for s.next = 0; s.next < s.seen; {
		s.claim()
	}
}
