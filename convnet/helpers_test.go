package convnet

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mira/mira/internal/onnxrt/onnxrttest"
)

// noise returns a spectrogram whose texture and slope depend on the seed.
func noise(seed uint64) []float32 {
	random := rand.New(rand.NewPCG(seed, 1))
	spread, slope := 5+20*random.Float32(), random.Float32()/2
	spectrogram := make([]float32, Bands*Frames)
	for i := range spectrogram {
		spectrogram[i] = -slope*float32(i/Frames) - spread*random.Float32()
	}
	return spectrogram
}

// randomNetwork has tags, and negative gammas as the published network does.
func randomNetwork(t testing.TB) *Network {
	t.Helper()
	w, random := RandomWeights(1), rand.New(rand.NewPCG(2, 0))
	for _, tensor := range w.tensors(true) {
		if len(*tensor.values) <= 32 {
			*tensor.values = make([]float32, tensor.size)
			for i := range *tensor.values {
				(*tensor.values)[i] = float32(random.NormFloat64() / 2)
			}
		}
	}
	statistics, err := Measure(t.Context(), w, [][]float32{noise(1), noise(2)}, 1)
	if err != nil {
		t.Fatal(err)
	}
	network, err := New(w, statistics)
	if err != nil {
		t.Fatal(err)
	}
	return network
}

func open(t testing.TB, n *Network, opts Options) *Engine {
	t.Helper()
	if opts.Engine != Go {
		onnxrttest.Library(t)
	}
	engine, err := Open(t.Context(), n, opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := engine.Close(); err != nil {
			t.Error(err)
		}
	})
	return engine
}

func embed(t testing.TB, e *Engine, spectrogram []float32) Output {
	t.Helper()
	output, err := e.Embed(spectrogram)
	if err != nil {
		t.Fatal(err)
	}
	return output
}

// distance is the largest difference of two values, or infinity for other lengths.
func distance(a, b []float32) (worst float64) {
	if len(a) != len(b) {
		return math.Inf(1)
	}
	for i := range a {
		worst = max(worst, math.Abs(float64(a[i]-b[i])))
	}
	return worst
}

func eachEngine(t *testing.T, test func(t *testing.T, kind Kind)) {
	for _, kind := range []Kind{Go, ONNX} {
		t.Run(string(kind), func(t *testing.T) { test(t, kind) })
	}
}
