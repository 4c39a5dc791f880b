package prefs_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mira/mira/analytics/prefs"
)

func Example() {
	model, err := prefs.Preset("bbc-june")
	if err != nil {
		log.Fatal(err)
	}
	library, err := prefs.NewLibrary(model, prefs.LibraryOptions{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	liked := 0
	for _, user := range library.Users(context.Background(), 5000) {
		liked += len(user.Genres)
	}
	fmt.Printf("a user likes about %.0f of %d genres\n", float64(liked)/5000, len(library.Genres()))
	// Output: a user likes about 8 of 110 genres
}
