package device

import (
	"cmp"
	"math"
	"slices"

	"github.com/mira/mira/analytics/internal/neighbours"
)

// inRange is the feature-range policy (section 5.2.1). A user's neighbours are
// those whose mean of the descriptor lies within one deviation of the user's own,
// and who are nearest in mean and deviation. It lists what they played most.
func (f *feature) inRange(p *past) func(*scratch, *list) {
	var tastes []taste
	for user := range int32(len(p.byUser)) {
		if t, ok := f.tasteOf(p, user); ok {
			tastes = append(tastes, t)
		}
	}
	slices.SortFunc(tastes, compareTastes)
	return func(s *scratch, l *list) {
		own, ok := f.tasteOf(p, l.user)
		if !ok {
			return
		}
		var alike []neighbours.Neighbour
		for _, pick := range nearestTastes(tastes, own, p.neighbours).picks {
			alike = append(alike, neighbours.Neighbour{User: pick.Item, Similarity: 1})
		}
		l.offerAll(s.finder.Scores(p.plays, alike))
	}
}

func compareTastes(a, b taste) int {
	return cmp.Or(cmp.Compare(a.mean, b.mean), cmp.Compare(a.user, b.user))
}

// nearestTastes ranks users, in place of items.
func nearestTastes(sorted []taste, own taste, k int) *list {
	nearest := &list{size: k}
	at, _ := slices.BinarySearchFunc(sorted, own, compareTastes)
	visit := func(i int) bool {
		if i < 0 || i >= len(sorted) {
			return false
		}
		apart, wider := math.Abs(sorted[i].mean-own.mean), sorted[i].deviation-own.deviation
		if apart > own.deviation || -apart*apart < nearest.floor() {
			return false
		}
		nearest.offer(sorted[i].user, -apart*apart-wider*wider)
		return true
	}
	// Both directions advance together, which raises the floor soonest.
	for step, up, down := 1, true, true; up || down; step++ {
		up, down = up && visit(at+step), down && visit(at-step)
	}
	return nearest
}
