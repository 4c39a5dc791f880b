package models_test

import (
	"context"
	"fmt"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/models"
)

func Example() {
	ctx := context.Background()
	bundle, err := models.Open(ctx, models.Builtin, models.Options{})
	if err != nil {
		panic(err)
	}
	embedder, err := bundle.NewEmbedder(ctx, convnet.Options{Engine: convnet.Go})
	if err != nil {
		panic(err)
	}
	defer embedder.Close()

	// Package audio reads such an excerpt from a file.
	out, err := embedder.Embed(bundle.FrontEnd().CheckSignal())
	if err != nil {
		panic(err)
	}
	labels, err := bundle.Classify(out.Embedding, nil)
	if err != nil {
		panic(err)
	}
	fmt.Println(len(out.Embedding), labels[0].Classifier, labels[1].Classifier)
	// Output: 160 genre mood
}
