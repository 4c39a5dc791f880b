package simulate

import (
	"math"
	"slices"
	"sync"

	"github.com/mira/mira/analytics/internal/proactive"
	"github.com/mira/mira/analytics/trace"
)

// Input is the data that a sweep runs on.
type Input struct {
	Trace   *trace.Trace
	Catalog *trace.Catalog // optional; made for the names that [Input.Items] returns
	Views   *Views         // optional
}

// Views predicts how often items are viewed everywhere.
type Views struct {
	Items *trace.Names
	// NextDay returns, for each of Items, the views predicted for a local date
	// (as trace.Clock.Day counts them) from earlier dates alone, or NaN.
	NextDay   func(day int) []float64
	Synthetic bool
}

// Items returns the trace's items, followed by those that only have views.
// Those can be prefetched too: a cache cannot know that nobody will ask for them.
func (in Input) Items() *trace.Names {
	if in.Views == nil {
		return in.Trace.Items
	}
	items := in.Trace.Items.Clone()
	for id := range int32(in.Views.Items.Len()) {
		items.Add(in.Views.Items.Name(id))
	}
	return items
}

// Synthetic reports whether any of the data is made up.
func (in Input) Synthetic() bool {
	return in.Trace.Synthetic || in.Catalog != nil && in.Catalog.Synthetic || in.Views != nil && in.Views.Synthetic
}

// forecast renumbers the predictions by items, and makes each day's only once.
func (v *Views) forecast(items *trace.Names) *proactive.Forecast {
	f := &proactive.Forecast{Items: make([]int32, v.Items.Len())}
	for id := range f.Items {
		f.Items[id], _ = items.Find(v.Items.Name(int32(id)))
	}
	var mutex sync.Mutex
	days := map[int][]float64{}
	f.Views = func(day int) []float64 {
		mutex.Lock()
		defer mutex.Unlock()
		if days[day] == nil {
			if len(days)*items.Len() > maxRememberedViews {
				clear(days)
			}
			days[day] = slices.Repeat([]float64{math.NaN()}, items.Len())
			for id, views := range v.NextDay(day) {
				days[day][f.Items[id]] = views
			}
		}
		return days[day]
	}
	return f
}

const maxRememberedViews = 1 << 26
