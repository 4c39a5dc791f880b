//go:build !purego

package simd

func dotTile(dst *[TileQueries][TileItems]float32, queries [][TileQueries]float32, items [][TileItems]float32, floors *[TileQueries]float32) bool {
	if !useAVX2 || len(queries) == 0 {
		return dotTileGo(dst, queries, items, floors)
	}
	return dotTileAVX2(&dst[0][0], &queries[0][0], &items[0][0], &floors[0], len(queries))
}

//go:noescape
func dotTileAVX2(dst, queries, items, floors *float32, dimensions int) bool
