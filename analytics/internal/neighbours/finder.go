package neighbours

import (
	"math"
	"slices"
)

// Default is the number of neighbours that the paper uses.
const Default = 20

// Neighbour is another user, with the Jaccard index of the two users' items.
type Neighbour struct {
	User       int32
	Similarity float64
}

// Scored is an item and its score.
type Scored struct {
	Item  int32
	Score float64
}

// Finder holds the scratch space of a search, so give each goroutine its own.
// The zero value is ready. A result is valid until that method's next call.
type Finder struct {
	shared  []int32 // by user: items in common; all zero between calls
	met     []int32
	nearest []Neighbour
	sums    []float64 // by item; all zero between calls
	items   []int32
	scored  []Scored
}

// Nearest returns up to k users who share an item with user, most similar first.
// Ties go to the lower number. It visits only users who share an item.
func (f *Finder) Nearest(m *Matrix, user int32, k int) []Neighbour {
	return f.nearestAmong(m, user, f.countShared(m, m.Plays(user)), k)
}

// nearestAmong takes what countShared has found, and clears its counts.
func (f *Finder) nearestAmong(m *Matrix, user int32, met []int32, k int) []Neighbour {
	own := m.Plays(user)
	f.nearest = f.nearest[:0]
	// A union is at least the user's own items, so most users can be passed over by their count alone.
	counts, floor, fewest := f.shared, 0.0, int32(0)
	for _, other := range met {
		shared := counts[other]
		if counts[other] = 0; shared < fewest {
			continue
		}
		union := float64(int32(len(own)) + m.distinct[other] - shared)
		// The margin keeps exact ties, which inserted settles.
		if float64(shared) < floor*union-1e-6 || other == user || k <= 0 {
			continue
		}
		if f.nearest = inserted(f.nearest, Neighbour{other, float64(shared) / union}, k); len(f.nearest) == k {
			floor = f.nearest[k-1].Similarity
			fewest = int32(floor * float64(len(own)))
		}
	}
	return f.nearest
}

func (f *Finder) countShared(m *Matrix, own []Play) []int32 {
	f.shared, f.met = grown(f.shared, len(m.plays)), grown(f.met, len(m.plays)+1)
	shared, met, n := f.shared, f.met, 0
	for _, play := range own {
		for _, other := range m.listeners[play.Item] {
			// Write first and keep only new users: a branch here is mispredicted.
			met[n] = other
			if shared[other] == 0 {
				n++
			}
			shared[other]++
		}
	}
	return met[:n]
}

// inserted keeps the k closest, in order.
func inserted(nearest []Neighbour, n Neighbour, k int) []Neighbour {
	at := len(nearest)
	switch {
	case at < k:
		nearest = append(nearest, n)
	case closer(n, nearest[at-1]):
		at--
	default:
		return nearest
	}
	for ; at > 0 && closer(n, nearest[at-1]); at-- {
		nearest[at] = nearest[at-1]
	}
	nearest[at] = n
	return nearest
}

func closer(a, b Neighbour) bool {
	return a.Similarity > b.Similarity || a.Similarity == b.Similarity && a.User < b.User
}

// Scores returns each item that the neighbours played, with the sum of their
// play counts weighted by their similarity. The order is fixed but not by score.
// Items that the user has played are included; [Matrix.Played] tells them apart.
func (f *Finder) Scores(m *Matrix, nearest []Neighbour) []Scored {
	f.sums, f.items = grown(f.sums, len(m.listeners)), grown(f.items, len(m.listeners)+1)
	sums, items, count := f.sums, f.items, 0
	for _, n := range nearest {
		for _, play := range m.Plays(n.User) {
			sum := sums[play.Item]
			items[count] = play.Item
			if math.Float64bits(sum) == 0 { // as in countShared
				count++
			}
			sums[play.Item] = sum + n.Similarity*float64(play.Count)
		}
	}
	f.scored = slices.Grow(f.scored[:0], count)[:count]
	for i, item := range items[:count] {
		f.scored[i], sums[item] = Scored{item, sums[item]}, 0
	}
	return f.scored
}

// AddUnplayed adds to totals, by item, the Scores of what a user has not played.
func (f *Finder) AddUnplayed(totals []float64, m *Matrix, user int32, nearest []Neighbour) {
	f.sums = grown(f.sums, len(m.listeners))
	sums := f.sums
	for _, n := range nearest {
		for _, play := range m.Plays(n.User) {
			sums[play.Item] += n.Similarity * float64(play.Count)
		}
	}
	for _, play := range m.Plays(user) {
		sums[play.Item] = 0
	}
	// An item that comes again adds zero, which costs less than keeping a list.
	for _, n := range nearest {
		for _, play := range m.Plays(n.User) {
			totals[play.Item] += sums[play.Item]
			sums[play.Item] = 0
		}
	}
}
