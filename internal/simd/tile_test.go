package simd

import (
	"math/rand/v2"
	"testing"
)

func TestDotTileEqualsItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	outcomes := map[bool]int{}
	for dimensions := range 100 {
		// Small whole numbers make every sum exact.
		queries, items := make([][TileQueries]float32, dimensions), make([][TileItems]float32, dimensions)
		for d := range dimensions {
			for q := range TileQueries {
				queries[d][q] = float32(random.IntN(5) - 2)
			}
			for i := range TileItems {
				items[d][i] = float32(random.IntN(5) - 2)
			}
		}
		floors := [TileQueries]float32{30, 28, 26, 24}
		var got, want [TileQueries][TileItems]float32
		reached := DotTile(&got, queries, items, &floors)
		if reached != dotTileGo(&want, queries, items, &floors) || got != want {
			t.Fatalf("%d dimensions: got %v and %v, want %v", dimensions, reached, got, want)
		}
		outcomes[reached]++
	}
	if len(outcomes) != 2 {
		t.Errorf("only one outcome was tried: %v", outcomes)
	}
}
