package simulate

import (
	"context"
	"flag"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/mira/mira/analytics/trace"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "25", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

var midnight = time.Date(2024, 3, 4, 0, 0, 0, 0, time.UTC)

// failer is what testing.T and rapid.T share.
type failer interface {
	Helper()
	Fatal(...any)
}

// script reads requests such as "0s a b 1h a/ann": a duration sets the time
// since midnight, and anything else is an item, with a user after a slash.
func script(text string) (requests []trace.Request) {
	now := midnight
	for word := range strings.FieldsSeq(text) {
		if since, err := time.ParseDuration(word); err == nil {
			now = midnight.Add(since)
			continue
		}
		item, user, _ := strings.Cut(word, "/")
		requests = append(requests, trace.Request{Time: now, Item: item, User: user})
	}
	return requests
}

func scripted(text string) Input { return Input{Trace: trace.New(script(text))} }

// withGenres gives each item the first letter of its name as its genre.
func withGenres(in Input) Input {
	in.Catalog = trace.NewCatalog(in.Items())
	in.Catalog.SetLabels("genre", func(item string) string { return item[:1] })
	return in
}

func simulator(t failer, in Input, s Settings) *Simulator {
	t.Helper()
	sim, err := New(in, s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return sim
}

func sweep(t failer, in Input, s Settings) []Result {
	t.Helper()
	runs, _ := s.Runs(nil)
	results, err := simulator(t, in, s).Execute(context.Background(), runs, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func one(policy string, size int64, share float64) Settings {
	return Settings{Policies: []string{policy}, Sizes: []int64{size}, Shares: []float64{share}}
}

// planned returns the items of the first run's plan, with "|" between caches.
func planned(t failer, in Input, s Settings, at time.Time) string {
	t.Helper()
	runs, _ := s.Runs(nil)
	plan, err := simulator(t, in, s).Plan(context.Background(), runs[0], at)
	if err != nil {
		t.Fatal(err)
	}
	var caches []string
	for _, cache := range plan.Caches {
		var items []string
		for _, e := range cache.Items {
			items = append(items, e.Item)
		}
		caches = append(caches, strings.Join(items, " "))
	}
	return strings.Join(caches, "|")
}

func outline(c Counts) string {
	n := func(v int64) string { return strconv.FormatInt(v, 10) }
	return n(c.Hits) + " of " + n(c.Requests) + " hit, " + n(c.OriginFetches) + " fetched, " + n(c.Prefetches) + " ahead, " + n(c.UnusedPrefetches) + " unused"
}
