package svm_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/mira/mira/svm"
)

// Two rings, one inside the other, which no line can separate.
func Example() {
	var data svm.Data
	for i := range 40 {
		sin, cos := math.Sincos(float64(i))
		data.Rows = append(data.Rows, []float32{float32(cos), float32(sin)}, []float32{float32(3 * cos), float32(3 * sin)})
		data.Labels = append(data.Labels, "inner", "outer")
	}

	ctx := context.Background()
	folds, err := svm.StratifiedFolds(data, 10, 1)
	if err != nil {
		log.Fatal(err)
	}
	search, err := svm.Search(ctx, data, svm.Settings{}, folds, svm.CoarseGrid())
	if err != nil {
		log.Fatal(err)
	}
	model, err := svm.Fit(ctx, data, search.Settings)
	if err != nil {
		log.Fatal(err)
	}

	class, p := model.Predict([]float32{0, -2.9})
	fmt.Println(search.Best.Accuracy, model.Classes()[class], p > 0.9)
	// Output: 1 outer true
}
