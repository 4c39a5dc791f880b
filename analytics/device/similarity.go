package device

// similarity lists what the user's Jaccard neighbours played, each play weighted
// by the neighbour's similarity (section 5.2.4).
func similarity(p *past) func(*scratch, *list) {
	return func(s *scratch, l *list) {
		l.offerAll(s.finder.Scores(p.plays, p.neighboursOf(s, l.user)))
	}
}

// orSimilarity is similarity, or the feature policy where that lists nothing.
func (f *feature) orSimilarity(p *past) func(*scratch, *list) {
	byNeighbours, byFeature := similarity(p), f.prepare(p)
	return func(s *scratch, l *list) {
		if byNeighbours(s, l); len(l.picks) == 0 {
			byFeature(s, l)
		}
	}
}

// andSimilarity joins the lists of both policies and adds an item's two scores.
// The paper gives them no common scale; here the places of a list count down to 1.
func (f *feature) andSimilarity(p *past) func(*scratch, *list) {
	byNeighbours, byFeature := similarity(p), f.prepare(p)
	return func(s *scratch, l *list) {
		similar, near := l.sibling(l.size), l.sibling(l.size)
		byNeighbours(s, similar)
		byFeature(s, near)
		s.tally.reset()
		for _, part := range []*list{similar, near} {
			for place, pick := range part.picks {
				*s.tally.at(pick.Item) += float64(l.size - place)
			}
		}
		offerTally(l, &s.tally)
	}
}

// queued is an item in the queue of cpsys.
type queued struct {
	listeners int
	listener  int32 // the last one counted
	latest    int32 // request
}

// cpsys lists the items that the most neighbours played, the more recently
// played first among equals (section 5.2.3).
func cpsys(p *past) func(*scratch, *list) {
	return func(s *scratch, l *list) {
		s.queued.reset()
		for _, n := range p.neighboursOf(s, l.user) {
			for _, request := range p.own(n.User) {
				q := s.queued.at(p.t.Item[request])
				if q.listeners == 0 || q.listener != n.User {
					q.listeners, q.listener = q.listeners+1, n.User
				}
				q.latest = max(q.latest, request)
			}
		}
		for i, q := range s.queued.values {
			l.offer(s.queued.keys[i], float64(q.listeners)+float64(q.latest)/float64(p.t.Len()))
		}
	}
}
