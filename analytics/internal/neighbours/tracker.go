package neighbours

import "slices"

// Tracker keeps every user's nearest neighbours while plays are added, with the same result as
// [Finder.Nearest]. Only the similarities of a user with a new item change, and one search
// from that user finds them all. So an update costs a search for each such user, not for everybody.
type Tracker struct {
	Matrix
	k       int
	circles []circle // by user
	changed []int32
	finder  Finder
}

// circle holds a user's nearest neighbours, with some to spare for those that fall behind.
type circle struct {
	members        []Neighbour
	edge           Neighbour // nobody outside is nearer; zero if nobody outside shares an item
	known, changed bool
}

// NewTracker returns an empty matrix that tracks k neighbours for each user.
func NewTracker(k int) *Tracker { return &Tracker{k: k} }

// Add counts one play.
func (t *Tracker) Add(user, item int32) {
	before := len(t.Plays(user))
	t.Matrix.Add(user, item)
	if t.circles = grown(t.circles, int(user)+1); len(t.Plays(user)) > before && !t.circles[user].changed {
		t.circles[user].changed, t.changed = true, append(t.changed, user)
	}
}

// Update takes in the plays that were added, unless proceed, which it asks before each search, says to stop.
func (t *Tracker) Update(proceed func() bool) {
	few := 3*len(t.changed) < len(t.circles)
	for i := range t.circles {
		c := &t.circles[i]
		if c.known = c.known && few && !c.changed; c.known {
			c.members = slices.DeleteFunc(c.members, func(n Neighbour) bool { return t.circles[n.User].changed })
		}
	}
	for _, user := range t.changed {
		if few = few && proceed(); few {
			t.introduce(user)
		}
	}
	for i := range t.circles {
		t.circles[i].known, t.circles[i].changed = t.circles[i].known && few, false
	}
	t.changed = t.changed[:0]
}

// introduce offers a changed user to the circles of those who have not changed, and makes their own.
func (t *Tracker) introduce(user int32) {
	own, met := t.distinct[user], t.finder.countShared(&t.Matrix, t.Plays(user))
	for _, other := range met {
		common, c := t.finder.shared[other], &t.circles[other]
		n := Neighbour{user, float64(common) / float64(own+t.distinct[other]-common)}
		if !closer(n, c.edge) || !c.known || c.changed {
			continue
		}
		c.members = inserted(c.members, n, 2*t.k+1)
		t.trim(c)
	}
	t.draw(user, met)
}

// draw makes a user's circle afresh, from what countShared has found.
func (t *Tracker) draw(user int32, met []int32) {
	c := &t.circles[user]
	c.members, c.edge, c.known = append(c.members[:0], t.finder.nearestAmong(&t.Matrix, user, met, 2*t.k+1)...), Neighbour{}, true
	t.trim(c)
}

func (t *Tracker) trim(c *circle) {
	if len(c.members) > 2*t.k {
		c.members, c.edge = c.members[:2*t.k], c.members[2*t.k]
	}
}

// Nearest returns a user's neighbours as of the last update. The slice must not be changed.
func (t *Tracker) Nearest(user int32) []Neighbour {
	c := &t.circles[user]
	if !c.known || len(c.members) < t.k && c.edge.Similarity > 0 {
		t.draw(user, t.finder.countShared(&t.Matrix, t.Plays(user)))
	}
	return c.members[:min(t.k, len(c.members))]
}
