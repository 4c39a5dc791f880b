package device_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/mira/mira/analytics/device"
	"github.com/mira/mira/analytics/trace"
)

func ExampleRun() {
	// For a week, two listeners each play their own two songs.
	var requests []trace.Request
	for day := range 7 {
		at := time.Date(2024, 1, 1+day, 9, 0, 0, 0, time.UTC)
		requests = append(requests,
			trace.Request{Time: at, User: "ann", Item: "a"}, trace.Request{Time: at, User: "ann", Item: "b"},
			trace.Request{Time: at, User: "bob", Item: "x"}, trace.Request{Time: at, User: "bob", Item: "y"})
	}
	result, err := device.Run(context.Background(), trace.New(requests), nil,
		device.Options{Policies: []string{"popularity", "replay"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range result.Scores {
		fmt.Printf("%s needs %v: F1 %.2f\n", s.Policy, s.Needs, s.F1.Mean)
	}
	// Output:
	// popularity needs play counts: F1 0.50
	// replay needs own plays: F1 1.00
}
