package proactive

import "github.com/mira/mira/analytics/reactive"

// Cache is the MIRA cache: a proactive part, which changes only when it is
// refilled, in front of a reactive part, which sees the requests that it misses.
type Cache struct {
	reactive reactive.Store
	state    []state // by object
	held     []int32
	unused   int64
}

type state uint8

const (
	held    state = 1 << iota
	awaited       // fetched by a counted prefetch, and not requested since
	listed        // only during a refill
)

// NewCache returns a cache whose proactive part is empty.
func NewCache(objects int, reactivePart reactive.Store) *Cache {
	return &Cache{reactive: reactivePart, state: make([]state, objects)}
}

// Access reports whether either part holds the object.
func (c *Cache) Access(r reactive.Request) bool {
	switch c.state[r.Object] {
	case 0:
		return c.reactive.Access(r)
	case held | awaited:
		c.state[r.Object] = held
		c.unused--
	}
	return true
}

// Holds reports whether an object is in the proactive part.
func (c *Cache) Holds(object int32) bool { return c.state[object] != 0 }

// Unused returns how many counted prefetches have not been requested, or were deleted first.
func (c *Cache) Unused() int64 { return c.unused }

// Refill makes the proactive part hold exactly these objects. Those that leave
// are deleted, and those in the reactive part move over. For each of the rest
// it calls fetch, which says whether that prefetch is counted.
func (c *Cache) Refill(objects []int32, fetch func(object int32) (counted bool)) {
	for _, object := range objects {
		switch {
		case c.Holds(object):
		case c.reactive.Contains(object):
			c.reactive.Remove(object)
		case fetch(object):
			c.state[object] = awaited
			c.unused++
		}
		c.state[object] |= held | listed
	}
	for _, object := range c.held {
		if c.state[object]&listed == 0 {
			c.state[object] = 0
		}
	}
	c.held = append(c.held[:0], objects...)
	for _, object := range c.held {
		c.state[object] &^= listed
	}
}
