//go:build !amd64 || purego

package simd

func dotTile(dst *[TileQueries][TileItems]float32, queries [][TileQueries]float32, items [][TileItems]float32, floors *[TileQueries]float32) bool {
	return dotTileGo(dst, queries, items, floors)
}
