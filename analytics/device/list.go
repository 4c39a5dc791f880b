package device

import (
	"math"
	"slices"

	"github.com/mira/mira/analytics/internal/neighbours"
)

// list collects one user's best few items, best first. Ties go to the item first seen.
type list struct {
	user   int32
	size   int
	barred *neighbours.Matrix // the user's plays in it are never listed; may be nil
	picks  []neighbours.Scored
}

// offer considers an item. It returns false if the score is too low for a place.
func (l *list) offer(item int32, score float64) bool {
	at := len(l.picks)
	for at > 0 && (score > l.picks[at-1].Score || score == l.picks[at-1].Score && item < l.picks[at-1].Item) {
		at--
	}
	if at == l.size {
		return false
	}
	if l.barred != nil && l.barred.Played(l.user, item) {
		return true
	}
	if !l.full() {
		l.picks = append(l.picks, neighbours.Scored{})
	}
	copy(l.picks[at+1:], l.picks[at:])
	l.picks[at] = neighbours.Scored{Item: item, Score: score}
	return true
}

func (l *list) offerAll(scored []neighbours.Scored) {
	for _, s := range scored {
		l.offer(s.Item, s.Score)
	}
}

func (l *list) full() bool { return len(l.picks) == l.size }

// floor returns the score below which offers are in vain.
func (l *list) floor() float64 {
	if !l.full() {
		return math.Inf(-1)
	}
	return l.picks[l.size-1].Score
}

func (l *list) has(item int32) bool {
	return slices.ContainsFunc(l.picks, func(s neighbours.Scored) bool { return s.Item == item })
}

// f1 scores the list against what was played, which is sorted and not empty.
func (l *list) f1(played []int32) float64 {
	hits := 0
	for _, pick := range l.picks {
		if _, hit := slices.BinarySearch(played, pick.Item); hit {
			hits++
		}
	}
	return 2 * float64(hits) / float64(len(l.picks)+len(played))
}

// sibling returns an empty list for the same user.
func (l *list) sibling(size int) *list { return &list{user: l.user, size: size, barred: l.barred} }

// sparse maps small numbers to values, in the order of first use, and empties quickly.
type sparse[T any] struct {
	place  []int32 // by key: its index plus one
	keys   []int32
	values []T
}

// at returns a key's value, adding a zero one if need be. The next call may move it.
func (s *sparse[T]) at(key int32) *T {
	if int(key) >= len(s.place) {
		s.place = append(s.place, make([]int32, int(key)+1-len(s.place))...)
	}
	if s.place[key] == 0 {
		var zero T
		s.keys, s.values = append(s.keys, key), append(s.values, zero)
		s.place[key] = int32(len(s.keys))
	}
	return &s.values[s.place[key]-1]
}

// find returns a key's value, or nil.
func (s *sparse[T]) find(key int32) *T {
	if int(key) >= len(s.place) || s.place[key] == 0 {
		return nil
	}
	return &s.values[s.place[key]-1]
}

func (s *sparse[T]) reset() {
	for _, key := range s.keys {
		s.place[key] = 0
	}
	s.keys, s.values = s.keys[:0], s.values[:0]
}

// offerTally offers every item of a tally to a list.
func offerTally(l *list, tally *sparse[float64]) {
	for i, item := range tally.keys {
		l.offer(item, tally.values[i])
	}
}
