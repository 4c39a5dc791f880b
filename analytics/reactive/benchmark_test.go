package reactive

import (
	"container/list"
	"math/rand/v2"
	"testing"
)

// listLRU is the usual way to write LRU in Go, and the baseline for speed.
type listLRU struct {
	capacity int
	order    *list.List
	elements map[int32]*list.Element
}

func (c *listLRU) Access(r Request) bool {
	if e, ok := c.elements[r.Object]; ok {
		c.order.MoveToFront(e)
		return true
	}
	if c.order.Len() == c.capacity {
		delete(c.elements, c.order.Remove(c.order.Back()).(int32))
	}
	c.elements[r.Object] = c.order.PushFront(r.Object)
	return false
}

// BenchmarkZipf replays 10 million Zipf(0.9) requests over a million objects through a cache of 100,000.
func BenchmarkZipf(b *testing.B) {
	const requests, objects, capacity = 10_000_000, 1_000_000, 100_000
	trace := zipf(requests, objects, rand.New(rand.NewPCG(1, 1)))
	numbers := map[int32]int32{} // in the order first seen, as a loaded trace has them
	for i, rank := range trace {
		if _, ok := numbers[rank]; !ok {
			numbers[rank] = int32(len(numbers))
		}
		trace[i] = numbers[rank]
	}
	measure := func(name string, empty func() Policy) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			hits := 0
			for b.Loop() {
				p := empty()
				for i, object := range trace {
					if p.Access(Request{Object: object, Client: NoClient, Index: int64(i), Time: int64(i) * 1e8}) {
						hits++
					}
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*requests), "ns/request")
			b.ReportMetric(float64(hits)/float64(b.N*requests), "hit-rate")
		})
	}
	measure("map+list", func() Policy { return &listLRU{capacity, list.New(), make(map[int32]*list.Element, capacity)} })
	for _, entry := range Builtin().entries {
		c := Config{Capacity: capacity, Objects: objects}
		if entry.Bound {
			c.NextUse = nextUses(trace)
		}
		measure(entry.Name, func() Policy { return entry.New(c) })
	}
}
