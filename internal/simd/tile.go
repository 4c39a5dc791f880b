package simd

// A tile is the inner products of TileQueries vectors with TileItems others.
const (
	TileQueries = 4
	TileItems   = 2 * Width
)

// DotTile sets dst[q][i] to the sum over d of queries[d][q] * items[d][i], and
// reports whether any reaches its query's floor. A search for the largest
// products can then skip most tiles unread.
func DotTile(dst *[TileQueries][TileItems]float32, queries [][TileQueries]float32, items [][TileItems]float32, floors *[TileQueries]float32) bool {
	return dotTile(dst, queries, items[:len(queries)], floors)
}

func dotTileGo(dst *[TileQueries][TileItems]float32, queries [][TileQueries]float32, items [][TileItems]float32, floors *[TileQueries]float32) bool {
	reached := false
	for i := 0; i < TileItems; i += 2 {
		// Eight sums at a time stay in registers.
		var a0, a1, a2, a3, b0, b1, b2, b3 float32
		for d := range queries {
			q, a, b := &queries[d], items[d][i], items[d][i+1]
			a0, a1, a2, a3 = a0+a*q[0], a1+a*q[1], a2+a*q[2], a3+a*q[3]
			b0, b1, b2, b3 = b0+b*q[0], b1+b*q[1], b2+b*q[2], b3+b*q[3]
		}
		for q, pair := range [TileQueries][2]float32{{a0, b0}, {a1, b1}, {a2, b2}, {a3, b3}} {
			dst[q][i], dst[q][i+1] = pair[0], pair[1]
			reached = reached || pair[0] >= floors[q] || pair[1] >= floors[q]
		}
	}
	return reached
}
