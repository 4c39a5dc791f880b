package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/internal/cnn"
)

func noise(seed uint64, frames int) []float32 {
	random := rand.New(rand.NewPCG(seed, 0))
	spread := 10 + 20*random.Float32()
	spectrogram := make([]float32, convnet.Bands*frames)
	for i := range spectrogram {
		spectrogram[i] = -spread * random.Float32()
	}
	return spectrogram
}

// testStudent has run forward on noise, with no parameter at a special value.
func testStudent(batch, frames int) *student {
	s := &student{parameters: randomParameters(1), samples: make([]sample, batch), each: trainer{jobs: 1}.each}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range s.flat {
		s.flat[i] += float32(random.NormFloat64() / 20)
	}
	for i := range s.samples {
		s.samples[i].maps[0].Load(noise(uint64(i), frames), convnet.Bands)
		for k := range width {
			s.samples[i].target[k] = float32(random.NormFloat64())
		}
	}
	s.forward()
	return s
}

func namedTensors(p *parameters) map[string][]float32 {
	tensors := map[string][]float32{"head": p.head, "head bias": p.headBias}
	for b, block := range p.blocks {
		tensors[fmt.Sprint("kernel ", b+1)] = block.kernel
		tensors[fmt.Sprint("gamma ", b+1)] = block.gamma
		tensors[fmt.Sprint("beta ", b+1)] = block.beta
	}
	return tensors
}

// slope is the loss's central difference along a unit direction of one tensor.
func slope(s *student, tensor, direction []float32, step float32) float64 {
	start, unused := slices.Clone(tensor), newParameters()
	defer copy(tensor, start)
	lossAt := func(distance float32) float64 {
		copy(tensor, start)
		addScaled(tensor, distance, direction)
		s.forward()
		return s.loss(unused)
	}
	return (lossAt(step) - lossAt(-step)) / float64(2*step)
}

// A single weight moves the loss by less than float32 resolves, so each tensor
// is checked along two directions: its gradient, and a random half of it.
func TestGradientMatchesFiniteDifferences(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the network a few hundred times")
	}
	for _, frozen := range []bool{false, true} {
		s, gradient := testStudent(2, 640), newParameters()
		s.frozen = frozen
		s.loss(gradient)
		s.backward(gradient)

		for name, g := range namedTensors(gradient) {
			random := rand.New(rand.NewPCG(2, 0))
			for _, kept := range []float64{1, 0.5} {
				direction, norm := make([]float32, len(g)), 0.0
				for i, v := range g {
					if random.Float64() < kept {
						direction[i], norm = v, math.Hypot(norm, float64(v))
					}
				}
				for i := range direction {
					direction[i] /= float32(norm)
				}
				// A step that barely moves the loss lets few pools change their winner.
				step := float32(3e-4 / norm)
				if got := slope(s, namedTensors(s.parameters)[name], direction, step); !(math.Abs(got-norm) < 0.01*norm) {
					t.Errorf("frozen %v, %s: the slope is %.5g, and the gradient says %.5g", frozen, name, got, norm)
				}
			}
		}
	}
}

func TestSavedNetworkComputesWhatTheStudentDid(t *testing.T) {
	s := testStudent(2, convnet.Frames)
	network, err := convnet.New(s.weights(), s.moments)
	if err != nil {
		t.Fatal(err)
	}
	engine, err := convnet.Open(t.Context(), network, convnet.Options{Engine: convnet.Go})
	if err != nil {
		t.Fatal(err)
	}
	output, err := engine.Embed(noise(1, convnet.Frames))
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range s.samples[1].embedding {
		if got := output.Embedding[i]; math.Abs(float64(got-want)) > 1e-3 {
			t.Fatalf("block %d, channel %d: %v, and in training %v", i/cnn.Channels+1, i%cnn.Channels, got, want)
		}
	}
}

func BenchmarkStep(b *testing.B) {
	s, gradient := testStudent(16, shortestCrop), newParameters()
	for b.Loop() {
		s.forward()
		s.loss(gradient)
		s.backward(gradient)
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*16), "ms/crop")
}
