package svm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// synthetic draws overlapping classes of the given sizes. As in an embedding, the columns
// are noisy mixtures of a few factors of falling importance. A larger distance parts the
// classes more.
func synthetic(seed uint64, dims int, distance float64, sizes ...int) Data {
	random := rand.New(rand.NewPCG(seed, 0))
	factors := min(dims, 32)
	normal := func(n int) []float64 {
		values := make([]float64, n)
		for i := range values {
			values[i] = random.NormFloat64()
		}
		return values
	}
	mixing := reshape(normal(dims*factors), factors, dims)
	var data Data
	for class, size := range sizes {
		centre := normal(factors)
		for range size {
			sum := normal(dims)
			for f, z := range normal(factors) {
				weight := 3 * (z + distance*centre[f]) / math.Sqrt(float64(f+1))
				for j := range sum {
					sum[j] += weight * mixing[f][j]
				}
			}
			row := make([]float32, dims)
			for j := range row {
				row[j] = float32(sum[j] + float64(j))
			}
			data.Rows, data.Labels = append(data.Rows, row), append(data.Labels, fmt.Sprintf("class%02d", class))
		}
	}
	return data.Subset(random.Perm(len(data.Rows)))
}

func mustFit(t testing.TB, data Data, settings Settings) *Model {
	t.Helper()
	model, err := Fit(t.Context(), data, settings)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func encoded(t testing.TB, model *Model) []byte {
	t.Helper()
	data, err := model.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return data
}
