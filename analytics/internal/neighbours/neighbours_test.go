package neighbours

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestWorkedCase(t *testing.T) {
	var m Matrix
	for user, items := range [][]int32{{0, 1}, {1, 0, 2, 2, 3}, {1, 3, 4}, {5}} {
		for _, item := range items {
			m.Add(int32(user), item)
		}
	}
	var f Finder
	nearest := f.Nearest(&m, 0, Default)
	if want := []Neighbour{{1, 2.0 / 4}, {2, 1.0 / 4}}; !slices.Equal(nearest, want) {
		t.Fatalf("neighbours %v, want %v", nearest, want)
	}
	want := []Scored{{0, 0.5}, {1, 0.75}, {2, 1}, {3, 0.75}, {4, 0.25}}
	if got := f.Scores(&m, nearest); !slices.Equal(got, want) {
		t.Errorf("scores %v, want %v", got, want)
	}
	totals := []float64{9, 0, 0, 1, 0, 0}
	if f.AddUnplayed(totals, &m, 0, nearest); !slices.Equal(totals, []float64{9, 0, 1, 1.75, 0.25, 0}) {
		t.Errorf("totals %v", totals)
	}
	for _, loner := range []int32{3, 99} {
		if got := f.Nearest(&m, loner, Default); len(got) != 0 {
			t.Errorf("user %d has neighbours %v", loner, got)
		}
	}
}

func TestIndexAgreesWithComparingEveryPair(t *testing.T) {
	const users, k = 80, 5
	random := rand.New(rand.NewPCG(1, 2))
	var m Matrix
	for range 600 {
		m.Add(random.Int32N(users), random.Int32N(40))
	}
	var f Finder
	for user := range int32(users) {
		var want []Neighbour
		for other := range int32(users) {
			shared := 0
			for _, play := range m.Plays(user) {
				if m.Played(other, play.Item) {
					shared++
				}
			}
			if other != user && shared > 0 {
				union := len(m.Plays(user)) + len(m.Plays(other)) - shared
				want = append(want, Neighbour{other, float64(shared) / float64(union)})
			}
		}
		slices.SortStableFunc(want, func(a, b Neighbour) int { return cmp.Compare(b.Similarity, a.Similarity) })
		if got := f.Nearest(&m, user, k); !slices.Equal(got, want[:min(k, len(want))]) {
			t.Fatalf("user %d: got %v, want the first of %v", user, got, want)
		}
	}
}

func TestTrackingEqualsSearchingAfresh(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	const users, k = 120, 3
	tracker := NewTracker(k)
	var finder Finder
	for round := range 150 {
		for range 1 + random.IntN(1+round%10*round%60) {
			tracker.Add(random.Int32N(users), random.Int32N(1+random.Int32N(80)))
		}
		tracker.Update(func() bool { return round%7 > 0 || random.IntN(4) > 0 })
		for user := range int32(len(tracker.circles)) {
			if got, want := tracker.Nearest(user), finder.Nearest(&tracker.Matrix, user, k); !slices.Equal(got, want) {
				t.Fatalf("round %d, user %d: %v, want %v", round, user, got, want)
			}
		}
	}
}
