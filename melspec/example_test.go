package melspec_test

import (
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/mira/mira/melspec"
)

func Example() {
	settings := melspec.DefaultSettings()
	plan, err := melspec.NewPlan(settings)
	if err != nil {
		log.Fatal(err)
	}

	tone := make([]float32, 29*settings.Rate)
	for i := range tone {
		tone[i] = float32(math.Sin(2 * math.Pi * 440 * float64(i) / float64(settings.Rate)))
	}
	spectrogram := make([]float32, settings.Size())
	plan.Compute(spectrogram, tone)

	fmt.Println("loudest band:", slices.Index(spectrogram, 0)/settings.Frames)
	// Output: loudest band: 15
}
