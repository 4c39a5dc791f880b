package stats_test

import (
	"fmt"
	"log"
	"time"

	"github.com/mira/mira/analytics/stats"
	"github.com/mira/mira/analytics/trace"
)

func ExampleDescribe() {
	morning := time.Date(2024, 1, 1, 8, 0, 0, 0, time.UTC)
	night := morning.Add(14 * time.Hour)
	t := trace.New([]trace.Request{
		{Time: morning, Item: "a"}, {Time: morning, Item: "a"}, {Time: night, Item: "a"}, {Time: night, Item: "b"},
	})
	c := trace.NewCatalog(t.Items)
	c.SetLabels("genre", func(item string) string { return map[string]string{"a": "pop", "b": "jazz"}[item] })

	d, err := stats.Describe(t, c, stats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, genre := range d.Mixes[0].Classes {
		fmt.Println(genre.Name, genre.Hourly[8], genre.Hourly[22])
	}
	// Output:
	// pop 1 0.5
	// jazz 0 0.5
}
