package reactive

import "github.com/mira/mira/internal/hugepage"

// sequels predicts a client's next request from the object that followed the
// present one last time, as on an album, a playlist or a run of segments. It
// counts how often such predictions come true, and so stays quiet on a trace
// without sequences.
type sequels struct {
	links   []link     // by object
	clients []follower // by client, plus one
	latest  int        // the client of the last request
	odds    [maxStreak + 1][2]struct{ bets, wins float32 }
}

type link struct {
	next      int32 // plus one
	confirmed uint8 // 1 if it followed the last two times
}

type follower struct {
	last   int32 // its last object, plus one
	streak uint8 // predictions in a row that came true

	// Its open bet, if until is not 0.
	bet                     int32 // the object, plus one
	until                   uint32
	betStreak, betConfirmed uint8
}

const (
	maxStreak = 4
	// A wrong prefetch is a wasted fetch, so a kind of prediction must come true this often.
	leastOdds  = 0.8
	oddsMemory = 1000 // bets
)

func newSequels(objects int) sequels { return sequels{links: hugepage.Make[link](objects)} }

func (s *sequels) record(r Request, now uint32) {
	s.latest = int(r.Client) + 1
	for len(s.clients) <= s.latest {
		s.clients = append(s.clients, follower{})
	}
	c, object := &s.clients[s.latest], r.Object+1
	if c.last == object {
		return
	}
	if c.last != 0 {
		if l := &s.links[c.last-1]; l.next == object {
			l.confirmed, c.streak = 1, min(c.streak+1, maxStreak)
		} else {
			*l, c.streak = link{next: object}, 0
		}
		if now <= c.until && c.bet == object {
			s.odds[c.betStreak][c.betConfirmed].wins++
		}
	}
	c.last, c.until = object, 0
}

// expected returns what followed the last request's object the time before.
func (s *sequels) expected() (object int32, ok bool) {
	c := &s.clients[s.latest]
	next := s.links[c.last-1].next
	return next - 1, next != 0 && c.until == 0
}

// bet predicts that the expected object is requested in time, and reports
// whether predictions of its kind have been good enough to act on.
func (s *sequels) bet(until uint32) bool {
	c := &s.clients[s.latest]
	l := s.links[c.last-1]
	c.bet, c.until, c.betStreak, c.betConfirmed = l.next, until, c.streak, l.confirmed
	odds := &s.odds[c.streak][l.confirmed]
	if odds.bets++; odds.bets > oddsMemory {
		odds.bets, odds.wins = odds.bets/2, odds.wins/2
	}
	return odds.wins >= leastOdds*odds.bets
}
