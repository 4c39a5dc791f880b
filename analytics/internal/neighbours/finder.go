package neighbours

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
	place   []int32 // by item: its index in scored, plus one; all zero between calls
	scored  []Scored
}

// Nearest returns up to k users who share an item with user, most similar first.
// Ties go to the lower number. It visits only users who share an item.
func (f *Finder) Nearest(m *Matrix, user int32, k int) []Neighbour {
	own := m.Plays(user)
	f.nearest = f.nearest[:0]
	for _, other := range f.countShared(m, own) {
		shared := f.shared[other]
		f.shared[other] = 0
		union := float64(int32(len(own)) + m.distinct[other] - shared)
		// The margin keeps exact ties, which offer settles.
		if other == user || k <= 0 || len(f.nearest) == k && float64(shared) < f.nearest[k-1].Similarity*union-1e-6 {
			continue
		}
		f.offer(Neighbour{other, float64(shared) / union}, k)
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

func (f *Finder) offer(n Neighbour, k int) {
	at := len(f.nearest)
	for at > 0 && closer(n, f.nearest[at-1]) {
		at--
	}
	if at == k {
		return
	}
	if len(f.nearest) < k {
		f.nearest = append(f.nearest, n)
	}
	copy(f.nearest[at+1:], f.nearest[at:])
	f.nearest[at] = n
}

func closer(a, b Neighbour) bool {
	return a.Similarity > b.Similarity || a.Similarity == b.Similarity && a.User < b.User
}

// Scores returns each item that the neighbours played, with the sum of their
// play counts weighted by their similarity. The order is fixed but not by score.
// Items that the user has played are included; [Matrix.Played] tells them apart.
func (f *Finder) Scores(m *Matrix, nearest []Neighbour) []Scored {
	f.place, f.scored = grown(f.place, len(m.listeners)), f.scored[:0]
	for _, n := range nearest {
		for _, play := range m.Plays(n.User) {
			if f.place[play.Item] == 0 {
				f.scored = append(f.scored, Scored{Item: play.Item})
				f.place[play.Item] = int32(len(f.scored))
			}
			f.scored[f.place[play.Item]-1].Score += n.Similarity * float64(play.Count)
		}
	}
	for _, s := range f.scored {
		f.place[s.Item] = 0
	}
	return f.scored
}
