package convnet_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mira/mira/convnet"
)

func Example() {
	ctx := context.Background()
	// Package melspec makes these from audio.
	spectrogram := make([]float32, convnet.Bands*convnet.Frames)
	for i := range spectrogram {
		spectrogram[i] = -float32(i % 80)
	}

	weights := convnet.RandomWeights(1)
	statistics, err := convnet.Measure(ctx, weights, [][]float32{spectrogram}, 0)
	if err != nil {
		log.Fatal(err)
	}
	network, err := convnet.New(weights, statistics)
	if err != nil {
		log.Fatal(err)
	}
	engine, err := convnet.Open(ctx, network, convnet.Options{Engine: convnet.Go})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = engine.Close() }()

	output, err := engine.Embed(spectrogram)
	fmt.Println(len(output.Embedding), err)
	// Output: 160 <nil>
}
