package simulate_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/mira/mira/analytics/reactive"
	"github.com/mira/mira/analytics/simulate"
	"github.com/mira/mira/analytics/trace"
)

// firstCome is a policy that fills up once, and never evicts.
type firstCome struct {
	reactive.Config
	held []bool
	used int64
}

func (c *firstCome) Access(r reactive.Request) bool {
	hit := c.held[r.Object]
	if size := c.Size(r.Object); !hit && c.used+size <= c.Capacity {
		c.held[r.Object] = true
		c.used += size
	}
	return hit
}

// A sweep that sets a policy of your own against Mira's.
func Example() {
	registry := reactive.Builtin()
	err := registry.Register(reactive.Entry{Name: "first-come", New: func(c reactive.Config) reactive.Policy {
		return &firstCome{Config: c, held: make([]bool, c.Objects)}
	}})
	if err != nil {
		log.Fatal(err)
	}

	var requests []trace.Request // simulate.Files.Load reads a real trace
	for i, item := range "abcabcabcabc" {
		requests = append(requests, trace.Request{Time: time.Unix(int64(i), 0), Item: string(item)})
	}
	settings := simulate.Settings{Policies: []string{"lru", "first-come"}, Sizes: []int64{2}}
	simulator, err := simulate.New(simulate.Input{Trace: trace.New(requests)}, settings, registry)
	if err != nil {
		log.Fatal(err)
	}
	runs, _ := settings.Runs(registry) // New has checked the settings.
	results, err := simulator.Execute(context.Background(), runs, simulate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Println(r.Policy, r.Counts.HitRate())
	}
	fmt.Println("best:", simulate.Recommend(results)[0].HitRate.Policy)
	// Output:
	// lru 0
	// first-come 0.5
	// best: first-come
}
