package device

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/mira/mira/analytics/internal/neighbours"
	"github.com/mira/mira/analytics/trace"
)

const day = int64(24 * time.Hour)

// past is what the policies know at a refill. It never leads to a later request.
type past struct {
	span
	t     *trace.Trace // cut off at the refill
	first int          // the history is the requests from this one on
	items int          // how many have been requested; they are numbered as first seen

	jobs    int
	scratch []scratch // one a job

	byUser [][]int32          // each user's requests
	ever   *neighbours.Matrix // all the requests
	plays  *neighbours.Matrix // those of the history

	neighbours int
	nearest    [][]neighbours.Neighbour // by user; nil until asked for
	chart      func() *chart            // computed when first asked for
}

// advance moves the past up to the start of a window.
func (p *past) advance(whole *trace.Trace, s span) {
	from, to := p.t.Len(), indexAt(whole, s.start)
	p.span, p.t, p.first = s, prefix(whole, to), indexAt(whole, s.since)
	anonymous := whole.Anonymous()
	for i := from; i < to; i++ {
		user, item := whole.User[i], whole.Item[i]
		p.items = max(p.items, int(item)+1)
		if user != anonymous {
			p.byUser = append(p.byUser, make([][]int32, max(0, int(user)+1-len(p.byUser)))...)
			p.byUser[user] = append(p.byUser[user], int32(i))
			p.ever.Add(user, item)
		}
	}
	p.plays = p.ever
	if p.first > 0 {
		p.plays = new(neighbours.Matrix)
		for i := p.first; i < to; i++ {
			if whole.User[i] != anonymous {
				p.plays.Add(whole.User[i], whole.Item[i])
			}
		}
	}
	p.nearest = make([][]neighbours.Neighbour, len(p.byUser))
	p.chart = sync.OnceValue(p.newChart)
}

// indexAt returns the number of requests before a time.
func indexAt(t *trace.Trace, at int64) int {
	i, _ := slices.BinarySearch(t.Time, at)
	return i
}

func prefix(t *trace.Trace, n int) *trace.Trace {
	cut := &trace.Trace{Time: t.Time[:n:n], Item: t.Item[:n:n], User: t.User[:n:n], Location: t.Location}
	if t.Watched != nil {
		cut.Watched = t.Watched[:n:n]
	}
	return cut
}

// knows reports whether a user has ever played anything.
func (p *past) knows(user int32) bool { return int(user) < len(p.byUser) && len(p.byUser[user]) > 0 }

// own returns a user's requests in the history, oldest first.
func (p *past) own(user int32) []int32 { return p.ownFrom(user, p.first) }

func (p *past) ownFrom(user int32, first int) []int32 {
	at, _ := slices.BinarySearch(p.byUser[user], int32(first))
	return p.byUser[user][at:]
}

// daysAgo returns the age of a request.
func (p *past) daysAgo(request int32) float64 {
	return float64(p.start-p.t.Time[request]) / float64(day)
}

// watched returns the share of a request that was played, or 1 if unknown.
func (p *past) watched(request int32) float64 {
	if p.t.Watched == nil || math.IsNaN(float64(p.t.Watched[request])) {
		return 1
	}
	return float64(p.t.Watched[request])
}

// neighboursOf finds a user's neighbours once a refill. A user is in the hands
// of one goroutine at a time, so this needs no lock.
func (p *past) neighboursOf(s *scratch, user int32) []neighbours.Neighbour {
	if p.nearest[user] == nil {
		p.nearest[user] = append([]neighbours.Neighbour{}, s.finder.Nearest(p.plays, user, p.neighbours)...)
	}
	return p.nearest[user]
}

// chart is the items of the history by popularity.
type chart struct {
	recent, total []int32 // by item: plays in the last 24 hours, and in the history
	order         []int32
}

func (p *past) newChart() *chart {
	c := &chart{recent: make([]int32, p.items), total: make([]int32, p.items)}
	for i := p.first; i < p.t.Len(); i++ {
		item := p.t.Item[i]
		if c.total[item]++; c.total[item] == 1 {
			c.order = append(c.order, item)
		}
		if p.t.Time[i] >= p.start-day {
			c.recent[item]++
		}
	}
	slices.SortFunc(c.order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(c.recent[b], c.recent[a]), cmp.Compare(c.total[b], c.total[a]), cmp.Compare(a, b))
	})
	return c
}

// score is the last day's plays, plus a fraction that breaks ties by all plays.
func (c *chart) score(item int32) float64 {
	return float64(c.recent[item]) + float64(c.total[item])/float64(c.total[item]+1)
}

// fill offers items, which are in chart order, until the list is full.
func (c *chart) fill(l *list, items []int32) {
	for _, item := range items {
		if !l.offer(item, c.score(item)) {
			return
		}
	}
}

// byClass splits the chart by the classes of a catalog column.
func (c *chart) byClass(labels *trace.Labels) [][]int32 {
	split := make([][]int32, len(labels.Classes))
	for _, item := range c.order {
		for _, class := range labels.Of(item) {
			split[class] = append(split[class], item)
		}
	}
	return split
}

// scratch is one goroutine's working space.
type scratch struct {
	finder  neighbours.Finder
	tally   sparse[float64]
	queued  sparse[queued]
	blend   blendScratch
	queries queryScratch
}

// policy fills users' lists.
type policy interface {
	// refill prepares for a window, and returns what ranks the users.
	refill(ctx context.Context, p *past) (ranker, error)
}

// ranker fills a batch of lists. Several goroutines call it at once.
type ranker func(s *scratch, lists []*list)

// learner is a policy that is shown a window's plays once its lists are fixed.
type learner interface {
	learn(ctx context.Context, p *past, played map[int32][]int32) error
}

// simple is a policy that ranks one user at a time and whose preparation cannot fail.
type simple func(p *past) func(s *scratch, l *list)

func (f simple) refill(_ context.Context, p *past) (ranker, error) {
	rank := f(p)
	return func(s *scratch, lists []*list) {
		for _, l := range lists {
			rank(s, l)
		}
	}, nil
}
