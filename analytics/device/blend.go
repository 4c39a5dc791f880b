package device

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/mira/mira/analytics/internal/neighbours"
	"github.com/mira/mira/analytics/internal/normal"
	"github.com/mira/mira/analytics/trace"
	"github.com/mira/mira/internal/parallel"
)

// maxLessons is how many users a window teaches, which bounds the cost of learning.
const maxLessons = 1000

// blend gathers candidates from the user's own plays, the neighbours' plays, what
// followed the user's last tracks in other sessions, and the charts. It ranks them
// by a weighted sum of signals. The weights start near replay's order. Others are
// learned from each finished window, and trusted as far as they have proved better.
type blend struct {
	facets  [facetCount]*trace.Labels // nil where the catalog lacks the column
	content *content                  // may be nil
	newOnly bool
	largest int // cache size

	choice   *choiceModel
	trust    trust
	sessions sessions
	charts   [facetCount][][]int32
}

// The catalog columns by which blend relates items.
const (
	byArtist = iota
	byGenre
	byMood
	facetCount
)

func (b *blend) refill(ctx context.Context, p *past) (ranker, error) {
	return simple(b.prepare).refill(ctx, p)
}

func (b *blend) prepare(p *past) func(*scratch, *list) {
	b.sessions.extend(p)
	if b.content != nil {
		b.content.admit(p.items)
	}
	for facet, labels := range b.facets {
		if labels != nil {
			b.charts[facet] = p.chart().byClass(labels)
		}
	}
	weights := b.trust.weights(b.choice.weights)
	return func(s *scratch, l *list) {
		items, rows := b.describe(p, s, l.user)
		rankBy(&weights, l, items, rows, s.blend.perDay)
	}
}

func rankBy(weights *signals, l *list, items []int32, rows []signals, perDay float64) {
	for i, item := range items {
		l.offer(item, normal.Dot(weights[:], rows[i][:]))
	}
	l.picks = l.picks[:worthFetching(l.picks, perDay)]
}

// worthFetching returns the length of list with the highest expected F1, for a user
// who will play about the given number of items. Long shots only waste bytes.
func worthFetching(picks []neighbours.Scored, plays float64) int {
	hits := 0.0 // expected, up to a factor that is the same for every length
	for i, pick := range picks {
		chance := math.Exp(pick.Score - picks[0].Score)
		if chance*(float64(i)+plays) < hits {
			return i
		}
		hits += chance
	}
	return len(picks)
}

// learn takes its lessons from every user who played in the window, heavy or not.
func (b *blend) learn(ctx context.Context, p *past, played map[int32][]int32) error {
	users := slices.DeleteFunc(slices.Sorted(maps.Keys(played)), func(user int32) bool { return !p.knows(user) })
	lessons := make([]lesson, min(len(users), maxLessons))
	trials := make([]trial, len(lessons))
	err := parallel.For(ctx, p.jobs, len(lessons), func(worker, i int) error {
		user := users[i*len(users)/len(lessons)]
		lessons[i], trials[i] = b.study(p, &p.scratch[worker], user, played[user])
		return nil
	})
	if err == nil {
		b.trust.record(trials)
		b.choice.update(slices.DeleteFunc(lessons, func(l lesson) bool { return l.weight == 0 }))
	}
	return err
}

func (b *blend) study(p *past, s *scratch, user int32, played []int32) (lesson, trial) {
	items, rows := b.describe(p, s, user)
	size := min(b.largest, max(1, int(math.Round(s.blend.perDay))))
	return newLesson(items, rows, played), trySteps(b.choice.weights, func(weights *signals) float64 {
		l := &list{size: size}
		rankBy(weights, l, items, rows, s.blend.perDay)
		return l.f1(played)
	})
}

// newLesson marks the candidates that were played; played is sorted.
func newLesson(items []int32, rows []signals, played []int32) lesson {
	// A hit adds less to the F1 score of a user who plays much.
	each := 10 / float64(10+len(played))
	var l lesson
	for i, item := range items {
		if _, hit := slices.BinarySearch(played, item); hit {
			l.weight += each
			normal.AddScaled(l.chosen[:], each, rows[i][:])
		}
	}
	if l.weight > 0 {
		l.rows = slices.Clone(rows)
	}
	return l
}
