package reactive

import "slices"

// wasteBudget lets a policy waste a small part of the origin fetches that it has
// saved over the best of three rivals, which it runs on the same requests. So
// prefetching never costs the policy its lead in offload.
type wasteBudget struct {
	rivals      []Policy
	rivalMisses []int64
	fetches     int64 // the policy's misses and prefetches
	wasted      int64 // prefetches that have not been hit, so far
}

const savedForEachWasted = 8

func newWasteBudget(c Config) wasteBudget {
	rivals := []Policy{newLRU(c), newARC(c), newS3FIFO(c)}
	return wasteBudget{rivals: rivals, rivalMisses: make([]int64, len(rivals))}
}

func (b *wasteBudget) record(r Request, hit, prefetched bool) {
	for i, rival := range b.rivals {
		if !rival.Access(r) {
			b.rivalMisses[i]++
		}
	}
	if !hit {
		b.fetches++
	}
	if prefetched {
		b.wasted--
	}
}

func (b *wasteBudget) allows() bool {
	return slices.Min(b.rivalMisses)-b.fetches > savedForEachWasted*b.wasted
}

func (b *wasteBudget) spend() {
	b.fetches++
	b.wasted++
}
