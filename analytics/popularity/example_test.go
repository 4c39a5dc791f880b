package popularity_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mira/mira/analytics/popularity"
)

func ExampleFit() {
	// Each video loses half of its views from one day to the next.
	views := new(popularity.Views)
	for first := 400.0; first <= 4000; first += 400 {
		views.Series = append(views.Series, popularity.Series{Start: popularity.NoDate, Daily: []float64{first, first / 2, first / 4}})
	}
	predictor, err := popularity.Fit(context.Background(), views, 0)
	if err != nil {
		log.Fatal(err)
	}
	next := predictor.Predict(popularity.Hybrid, []float64{1000, 500})
	fmt.Printf("%.0f views on day %d, by %v\n", next.Views, next.Age+1, next.Model)
	// Output: 250 views on day 3, by ml
}
