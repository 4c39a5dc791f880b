package device

import (
	"math"

	"github.com/mira/mira/internal/simd"
)

// vectorIndex finds the items whose vectors have the largest inner product with
// each user's. The search is exhaustive, so it is exact.
type vectorIndex struct {
	dimensions int
	items      []int32
	tiles      [][simd.TileItems]float32 // dimensions rows for every TileItems items
}

func (x *vectorIndex) add(item int32, vector []float32) {
	lane := len(x.items) % simd.TileItems
	if lane == 0 {
		x.tiles = append(x.tiles, make([][simd.TileItems]float32, x.dimensions)...)
	}
	x.items = append(x.items, item)
	tile := x.tiles[len(x.tiles)-x.dimensions:]
	for d, v := range vector {
		tile[d][lane] = v
	}
}

// query is a few users' vectors, searched for together.
type query struct {
	lists   [simd.TileQueries]*list
	floors  [simd.TileQueries]float32
	vectors [][simd.TileQueries]float32
}

type queryScratch struct {
	queries []query
	vector  []float32
}

// ranker searches for each user's vector. vectorOf adds it to a zeroed slice,
// or returns false if the user has none.
func (x *vectorIndex) ranker(vectorOf func(user int32, vector []float32) bool) ranker {
	return func(s *scratch, lists []*list) {
		queries := x.pack(&s.queries, lists, vectorOf)
		var products [simd.TileQueries][simd.TileItems]float32
		// A tile is read from memory once for the whole batch.
		for first := 0; first < len(x.items); first += simd.TileItems {
			tile := x.tiles[first/simd.TileItems*x.dimensions:][:x.dimensions]
			for i := range queries {
				if q := &queries[i]; simd.DotTile(&products, q.vectors, tile, &q.floors) {
					q.offer(x.items[first:min(first+simd.TileItems, len(x.items))], &products)
				}
			}
		}
	}
}

func (x *vectorIndex) pack(s *queryScratch, lists []*list, vectorOf func(int32, []float32) bool) []query {
	never := float32(math.Inf(1))
	s.queries = s.queries[:0]
	lane := 0
	for _, l := range lists {
		s.vector = append(s.vector[:0], make([]float32, x.dimensions)...)
		if !vectorOf(l.user, s.vector) {
			continue
		}
		if lane == 0 {
			s.queries = append(s.queries, query{
				floors:  [...]float32{never, never, never, never},
				vectors: make([][simd.TileQueries]float32, x.dimensions),
			})
		}
		q := &s.queries[len(s.queries)-1]
		q.lists[lane], q.floors[lane] = l, -never
		for d, v := range s.vector {
			q.vectors[d][lane] = v
		}
		lane = (lane + 1) % simd.TileQueries
	}
	return s.queries
}

func (q *query) offer(items []int32, products *[simd.TileQueries][simd.TileItems]float32) {
	for lane, l := range q.lists {
		for i, item := range items {
			if product := products[lane][i]; l != nil && product >= q.floors[lane] {
				l.offer(item, float64(product))
				q.floors[lane] = float32(l.floor())
			}
		}
	}
}
