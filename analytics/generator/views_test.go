package generator

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"
)

// viewsAndRequests returns, for each item and day of the trace on which it
// exists, its views and its requests, and the mean views of the week before.
func viewsAndRequests(t *testing.T, opts Options) (views, requests []float64, weekBefore float64) {
	items, trace := generate(t, opts)
	counts := map[[2]string]float64{}
	for _, r := range trace {
		counts[[2]string{items[r.Item].ID, timeOf(r).Format(time.DateOnly)}]++
	}
	g, _ := New(t.Context(), opts)
	start := opts.firstDay()
	err := g.Views(t.Context(), func(item Item, first time.Time, series []int64) error {
		if !first.Equal(item.Uploaded.Truncate(day)) || !first.AddDate(0, 0, len(series)).Equal(start.AddDate(0, 0, opts.Days)) {
			t.Errorf("%+v has %d days from %v", item, len(series), first)
		}
		for i, n := range series {
			if date := first.AddDate(0, 0, i); !date.Before(start) {
				views, requests = append(views, float64(n)), append(requests, counts[[2]string{item.ID, date.Format(time.DateOnly)}])
			} else if start.Sub(date) <= 7*day {
				weekBefore += float64(n) / 7
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return views, requests, weekBefore
}

func TestViewsAreTheTracesDailyCounts(t *testing.T) {
	views, requests, _ := viewsAndRequests(t, small(func(o *Options) { o.Items, o.Requests = 100, 20_000 }))
	if !slices.Equal(views, requests) || len(views) < 1300 {
		t.Errorf("views and requests differ on some of %d item-days", len(views))
	}
}

func TestViewsOfALargerAudienceAreInProportion(t *testing.T) {
	opts := small(func(o *Options) { o.Items, o.Requests, o.Audience, o.Uploads = 100, 60_000, 1000, 0 })
	views, requests, weekBefore := viewsAndRequests(t, opts)
	ratio, daily := stat.Mean(views, nil)/stat.Mean(requests, nil), opts.Audience*float64(opts.Requests)/float64(opts.Days)
	if r := stat.Correlation(views, requests, nil); r < 0.95 || math.Abs(ratio/1000-1) > 0.01 || math.Abs(weekBefore/daily-1) > 0.02 {
		t.Errorf("correlation %.3f, ratio %.1f; %.0f views a day before the trace and %.0f in it", r, ratio, weekBefore, daily)
	}
}

func TestRequestsStop(t *testing.T) {
	g, err := New(t.Context(), small(func(o *Options) { o.Requests = math.MaxInt32 }))
	if err != nil {
		t.Fatal(err)
	}
	full := errors.New("disk full")
	if err := g.Requests(t.Context(), func([]Request) error { return full }); !errors.Is(err, full) {
		t.Errorf("error = %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if err := g.Requests(ctx, func([]Request) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v", err)
	}
}
