package device

import "time"

// sessionGap is the longest pause within a listening session.
const sessionGap = int64(30 * time.Minute)

const none = -1

// sessions links each request to the same user's next one in the session, and to
// the previous request for the same item.
type sessions struct {
	next, earlier []int32 // by request
	opens         []bool  // by request: it is the first of its session
	latest        []int32 // by item: its last request
	arrival       []int32 // by item: its first request
	last          sparse[int32]
}

func (s *sessions) extend(p *past) {
	for i := int32(len(s.next)); int(i) < p.t.Len(); i++ {
		user, item := p.t.User[i], p.t.Item[i]
		for int(item) >= len(s.latest) {
			s.latest, s.arrival = append(s.latest, none), append(s.arrival, i)
		}
		s.next, s.earlier = append(s.next, none), append(s.earlier, s.latest[item])
		s.latest[item] = i
		before := s.last.find(user)
		continues := before != nil && p.knows(user) && p.t.Time[i]-p.t.Time[*before] <= sessionGap
		if continues {
			s.next[*before] = i
		}
		s.opens = append(s.opens, !continues)
		*s.last.at(user) = i
	}
}

// follow visits what was played after an item, in its latest few sessions of the
// history, with weights that fade with the distance and sum to at most 1.
func (s *sessions) follow(p *past, item int32, visit func(item int32, weight float64)) {
	const occasions, steps, fade = 8, 8, 0.8
	var found [occasions]int32
	starts := found[:0]
	for at := s.latest[item]; int(at) >= p.first && len(starts) < occasions; at = s.earlier[at] {
		starts = append(starts, at)
	}
	for _, at := range starts {
		weight := (1 - fade) / float64(len(starts))
		for step := 0; step < steps && s.next[at] != none; step++ {
			at = s.next[at]
			visit(p.t.Item[at], weight)
			weight *= fade
		}
	}
}
