package device

import (
	"context"
	"maps"
	"slices"

	"github.com/mira/mira/analytics/internal/normal"
	"github.com/mira/mira/analytics/trace"
	"github.com/mira/mira/internal/parallel"
)

// maxLessons is how many users a window teaches, which bounds the cost of learning.
const maxLessons = 1000

// blend gathers candidates from the user's own plays, the neighbours' plays, what
// followed the user's last tracks in other sessions, and the charts. It ranks them
// by a weighted sum of signals. The weights start near replay's order, and after
// each window move toward those that would have ranked it best.
type blend struct {
	facets  [facetCount]*trace.Labels // nil where the catalog lacks the column
	content *content                  // may be nil
	newOnly bool
	largest int // cache size

	choice   *choiceModel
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
	return func(s *scratch, l *list) {
		items, rows := b.describe(p, s, l.user)
		for i, item := range items {
			l.offer(item, normal.Dot(b.choice.weights[:], rows[i][:]))
		}
	}
}

// learn takes its lessons from every user who played in the window, heavy or not.
func (b *blend) learn(ctx context.Context, p *past, played map[int32][]int32) error {
	users := slices.DeleteFunc(slices.Sorted(maps.Keys(played)), func(user int32) bool { return !p.knows(user) })
	lessons := make([]lesson, min(len(users), maxLessons))
	err := parallel.For(ctx, p.jobs, len(lessons), func(worker, i int) error {
		user := users[i*len(users)/len(lessons)]
		items, rows := b.describe(p, &p.scratch[worker], user)
		lessons[i] = newLesson(items, rows, played[user])
		return nil
	})
	if err == nil {
		b.choice.update(slices.DeleteFunc(lessons, func(l lesson) bool { return l.weight == 0 }))
	}
	return err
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
