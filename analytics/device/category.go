package device

import (
	"math"
	"time"

	"github.com/mira/mira/analytics/trace"
)

// category is the genre and mood policies (section 5.1.2). It finds the classes
// that the user played most in this window's hours of the day, divides the cache
// between them in proportion, and fills each part with the class's most popular items.
type category struct {
	labels *trace.Labels
	top    int
}

func (c category) prepare(p *past) func(*scratch, *list) {
	chart := p.chart()
	byClass := chart.byClass(c.labels)
	return func(s *scratch, l *list) {
		favourites := c.favourites(p, l.user, &s.tally)
		weight := 0.0
		for _, f := range favourites.picks {
			weight += f.Score
		}
		for _, f := range favourites.picks {
			// Space that one class leaves unused passes to the next.
			room := int(math.Round(float64(l.size-len(l.picks)) * min(1, f.Score/weight)))
			weight -= f.Score
			for _, item := range byClass[f.Item] {
				if room == 0 {
					break
				}
				if before := len(l.picks); !l.has(item) {
					l.offer(item, chart.score(item))
					room -= len(l.picks) - before
				}
			}
		}
	}
}

// favourites ranks classes, in place of items. It takes every hour of the day
// if the user has played nothing labelled in the window's own.
func (c category) favourites(p *past, user int32, tally *sparse[float64]) *list {
	clock := p.t.Clock()
	from := clock.TimeOfDay(p.start)
	length := time.Duration(clock.Wall(p.end) - clock.Wall(p.start))
	tally.reset()
	for _, anyHour := range []bool{false, true} {
		for _, request := range p.own(user) {
			classes := c.labels.Of(p.t.Item[request])
			since := clock.TimeOfDay(p.t.Time[request]) - from
			if classes[0] == trace.Unknown || !anyHour && (since < 0 || since >= length) {
				continue
			}
			for _, class := range classes {
				*tally.at(class) += 1 / float64(len(classes))
			}
		}
		if len(tally.keys) > 0 {
			break
		}
	}
	favourites := &list{size: c.top}
	offerTally(favourites, tally)
	return favourites
}
