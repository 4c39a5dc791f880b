package generator

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func small(change func(*Options)) Options {
	opts, _ := Preset("small")
	opts.Items = 500
	change(&opts)
	return opts
}

func generate(t *testing.T, opts Options) ([]Item, []Request) {
	t.Helper()
	g, err := New(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	var requests []Request
	err = g.Requests(t.Context(), func(batch []Request) error {
		requests = append(requests, batch...)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return g.Items(), requests
}

func timeOf(r Request) time.Time { return time.UnixMilli(r.UnixMilli).UTC() }

func distinct(requests []Request) (users, items int) {
	seenUsers, seenItems := map[int32]bool{}, map[int32]bool{}
	for _, r := range requests {
		seenUsers[r.User], seenItems[r.Item] = true, true
	}
	return len(seenUsers), len(seenItems)
}

func TestPaperPresetHasThePapersSize(t *testing.T) {
	if testing.Short() {
		t.Skip("makes a million requests")
	}
	opts, _ := Preset("mira-2018")
	_, requests := generate(t, opts)
	users, items := distinct(requests)
	first, last := timeOf(requests[0]).Format(time.DateOnly), timeOf(requests[len(requests)-1]).Format(time.DateOnly)
	if got := fmt.Sprint(len(requests), users, items, []string{first, last}); got != "1222198 192508 16022 [2014-04-14 2014-04-27]" {
		t.Error(got)
	}
}

func TestAnyOptionsGiveASoundTrace(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		strength, share := rapid.SampledFrom([]float64{0, 1, maxStrength}), rapid.SampledFrom([]float64{0, 0.5, 1})
		opts := Options{
			Requests: rapid.IntRange(1, 1500).Draw(r, "requests"), Users: rapid.IntRange(1, 60).Draw(r, "users"),
			Items: rapid.IntRange(1, 60).Draw(r, "items"), Days: rapid.IntRange(1, 9).Draw(r, "days"),
			EveryItem: true, Audience: 1, Seed: rapid.Uint64().Draw(r, "seed"),
			Effects: Effects{strength.Draw(r, "load"), strength.Draw(r, "shift"), strength.Draw(r, "uploads"), share.Draw(r, "replays"), share.Draw(r, "partial")},
		}
		items, requests := generate(t, opts)
		users, played := distinct(requests)
		if len(requests) != opts.Requests || users != min(opts.Users, opts.Requests) || len(items) != opts.Items {
			r.Fatalf("%d requests, %d users, %d items", len(requests), users, len(items))
		}
		if opts.Requests >= max(10*opts.Items, 100) && opts.LoadCurve <= 1 && played != opts.Items {
			r.Fatalf("only %d items are played", played)
		}
		previous, end := opts.firstDay(), opts.firstDay().AddDate(0, 0, opts.Days)
		for _, request := range requests {
			at := timeOf(request)
			if at.Before(previous) || !at.Before(end) || at.Before(items[request.Item].Uploaded) || request.Watched <= 0 || request.Watched > 1 {
				r.Fatalf("request %+v at %v for %+v", request, at, items[request.Item])
			}
			previous = at
		}
	})
}

func TestSeedDecidesTheTrace(t *testing.T) {
	with := func(seed uint64) []Request {
		_, requests := generate(t, small(func(o *Options) { o.Requests, o.Seed = 3000, seed }))
		return requests
	}
	if first := with(1); !reflect.DeepEqual(first, with(1)) || reflect.DeepEqual(first, with(2)) {
		t.Error("equal seeds must agree, and others differ")
	}
}

// share returns the share of the requests among some that also match.
func share(requests []Request, among, match func(Request) bool) float64 {
	var all, matching float64
	for _, r := range requests {
		if among(r) {
			if all++; match(r) {
				matching++
			}
		}
	}
	return matching / all
}

func everyRequest(Request) bool { return true }

func inHours(from, to int) func(Request) bool {
	return func(r Request) bool { return timeOf(r).Hour() >= from && timeOf(r).Hour() < to }
}

func TestEachEffectShowsAndCanBeTurnedOff(t *testing.T) {
	effects := []struct {
		name      string
		turnOff   func(*Options)
		measure   func([]Item, []Request) float64
		off, near float64
		onAtLeast float64
	}{
		{"noon over dawn", func(o *Options) { o.LoadCurve = 0 }, func(_ []Item, rs []Request) float64 {
			return share(rs, everyRequest, inHours(12, 14)) / share(rs, everyRequest, inHours(4, 6))
		}, 1, 0.05, 5},
		{"Saturday over Tuesday", func(o *Options) { o.LoadCurve = 0 }, func(_ []Item, rs []Request) float64 {
			on := func(d time.Weekday) func(Request) bool {
				return func(r Request) bool { return timeOf(r).Weekday() == d }
			}
			return share(rs, everyRequest, on(time.Saturday)) / share(rs, everyRequest, on(time.Tuesday))
		}, 1, 0.04, 1.08},
		{"pop by day over pop by night", func(o *Options) { o.GenreShift = 0 }, func(items []Item, rs []Request) float64 {
			pop := func(r Request) bool { return items[r.Item].Genre == "pop" }
			return share(rs, inHours(11, 15), pop) / share(rs, inHours(0, 3), pop)
		}, 1, 0.06, 1.2},
		{"requests on an item's first day", func(o *Options) { o.Uploads = 0 }, func(items []Item, rs []Request) float64 {
			return share(rs, everyRequest, func(r Request) bool { return timeOf(r).Sub(items[r.Item].Uploaded) < day })
		}, 0, 0, 0.01},
		{"partial plays", func(o *Options) { o.Partial = 0 }, func(_ []Item, rs []Request) float64 {
			return share(rs, everyRequest, func(r Request) bool { return r.Watched < 1 })
		}, 0, 0, 0.59},
	}
	items, requests := generate(t, small(func(*Options) {}))
	for _, e := range effects {
		on, off := e.measure(items, requests), e.measure(generate(t, small(e.turnOff)))
		if !(on >= e.onAtLeast && math.Abs(off-e.off) <= e.near) {
			t.Errorf("%s: %.3f with the effect and %.3f without", e.name, on, off)
		}
	}
}

func TestReplays(t *testing.T) {
	repeated := func(chance float64) float64 {
		// In so large a catalog, few users meet an item twice by chance.
		_, requests := generate(t, small(func(o *Options) { o.Items, o.Days, o.Requests, o.Users, o.Replays = 50_000, 1, 20_000, 1000, chance }))
		seen := map[[2]int32]bool{}
		for _, r := range requests {
			seen[[2]int32{r.User, r.Item}] = true
		}
		return 1 - float64(len(seen))/float64(len(requests))
	}
	// A user's first request in a genre cannot be a replay.
	if off, half := repeated(0), repeated(0.5); off > 0.06 || half < 0.4 || half > 0.5 {
		t.Errorf("repeats: %.3f without replays, %.3f at 0.5", off, half)
	}
}

func TestMoodStaysFlatWhenItGoesWithGenre(t *testing.T) {
	var catalog []Item
	for i := range 400 {
		genre, mood := []string{"pop", "hiphop"}[i%2], []string{"happy", "angry"}[i%2]
		if i%10 < 2 {
			mood = []string{"angry", "happy"}[i%2]
		}
		catalog = append(catalog, Item{ID: fmt.Sprint(i), Genre: genre, Mood: mood})
	}
	items, requests := generate(t, small(func(o *Options) { o.Catalog, o.Replays = catalog, 0 }))
	swing := func(match func(Request) bool) float64 {
		return math.Abs(share(requests, inHours(11, 15), match) - share(requests, inHours(0, 3), match))
	}
	genre := swing(func(r Request) bool { return items[r.Item].Genre == "pop" })
	mood := swing(func(r Request) bool { return items[r.Item].Mood == "happy" })
	if genre < 0.15 || mood > 0.03 {
		t.Errorf("genre swings by %.3f and mood by %.3f", genre, mood)
	}
}

func TestUploadsRiseAndFade(t *testing.T) {
	l := life{uploaded: 100, rise: 12, burst: 10}
	levels := []float64{l.inHour(99), l.inHour(100), l.inHour(111.5), l.inHour(200), l.inHour(1e6)}
	if levels[0] != 0 || levels[2] != 11 || levels[1] > 3 || levels[3] > 6 || levels[4] > 1.001 {
		t.Errorf("levels = %v", levels)
	}
	sum := 0.0
	for hour := 96.0; hour < 120; hour++ {
		sum += l.inHour(hour)
	}
	if mean := l.during(96, 120); math.Abs(sum/24/mean-1) > 0.005 {
		t.Errorf("the hours average %v, the day %v", sum/24, mean)
	}
}

func TestGivenUploadDatesAreKept(t *testing.T) {
	wednesday := time.Date(2024, time.May, 1, 9, 0, 0, 0, time.UTC)
	opts := small(func(o *Options) { o.Requests, o.Catalog = 100, []Item{{ID: "a", Uploaded: wednesday}} })
	items, requests := generate(t, opts)
	if !slices.Equal(items, opts.Catalog) || timeOf(requests[0]).Format(time.DateOnly) != "2024-05-06" {
		t.Errorf("items %v, first request at %v", items, timeOf(requests[0]))
	}
	opts.Start = wednesday.AddDate(-1, 0, 0)
	if _, err := New(t.Context(), opts); err == nil || !strings.Contains(err.Error(), "start the trace later") {
		t.Errorf("error = %v", err)
	}
}
