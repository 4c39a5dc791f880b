package generator_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mira/mira/analytics/generator"
)

func Example() {
	opts, err := generator.Preset("small")
	if err != nil {
		log.Fatal(err)
	}
	opts.Requests, opts.Users, opts.GenreShift = 5000, 100, 0

	ctx := context.Background()
	g, err := generator.New(ctx, opts)
	if err != nil {
		log.Fatal(err)
	}
	users := map[int32]bool{}
	err = g.Requests(ctx, func(batch []generator.Request) error {
		for _, request := range batch {
			users[request.User] = true
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(users), "users from", g.Options().Start.Format("Monday 2 January 2006"))
	// Output: 100 users from Monday 14 April 2014
}
