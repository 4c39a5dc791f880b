package descriptors_test

import (
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/mira/mira/melspec/descriptors"
)

func Example() {
	const rate = 12000
	tone := make([]float32, 3*rate)
	for i := range tone {
		tone[i] = float32(math.Sin(2 * math.Pi * 440 * float64(i) / rate))
	}

	plan, err := descriptors.NewPlan(rate)
	if err != nil {
		log.Fatal(err)
	}
	names := descriptors.Names()
	values := make([]float64, len(names))
	plan.Compute(values, tone)

	fmt.Printf("centroid: %.2f kHz\n", values[slices.Index(names, "spectral_centroid")]/1000)
	fmt.Printf("share of A: %.1f\n", values[slices.Index(names, "chroma_9")])
	// Output:
	// centroid: 0.44 kHz
	// share of A: 1.0
}
