package convnet

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mira/mira/audio"
	"github.com/mira/mira/internal/reference"
	"github.com/mira/mira/melspec"
)

// The golden values come from an implementation that is independent of Mira.

func referenceFile(t *testing.T, elements ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(reference.Path(t, elements...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func golden[T any](t *testing.T, name string) (value T) {
	t.Helper()
	if err := json.Unmarshal(referenceFile(t, "golden", name), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func publishedWeights(t *testing.T) *Weights {
	t.Helper()
	w, err := ReadPublished(referenceFile(t, "choi", "weights_theano.hdf5"))
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func spectrogramsOf(t *testing.T, paths ...string) (spectrograms [][]float32) {
	t.Helper()
	reader, err := audio.NewReader(audio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := melspec.NewPlan(melspec.DefaultSettings())
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		track, err := reader.Read(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		spectrogram := make([]float32, Bands*Frames)
		plan.Compute(spectrogram, track.Excerpts[0].Samples)
		spectrograms = append(spectrograms, spectrogram)
	}
	return spectrograms
}

func TestGoldenEmbeddingsAndTags(t *testing.T) {
	network, err := New(publishedWeights(t), golden[Statistics](t, "bn_statistics.json"))
	if err != nil {
		t.Fatal(err)
	}
	clips := golden[map[string]Output](t, "embeddings.json")
	if len(clips) != 3 {
		t.Fatalf("%d golden clips, want 3", len(clips))
	}
	eachEngine(t, func(t *testing.T, kind Kind) {
		engine := open(t, network, Options{Engine: kind})
		for name, want := range clips {
			got := embed(t, engine, spectrogramsOf(t, reference.Path(t, "golden", name))[0])
			embeddings, tags := distance(got.Embedding, want.Embedding), distance(got.Tags, want.Tags)
			t.Logf("%s: the embedding differs by %.1e, the tags by %.1e", name, embeddings, tags)
			if !(max(embeddings, tags) <= 1e-3) {
				t.Errorf("%s is more than 1e-3 from its golden values", name)
			}
		}
	})
}

func TestGoldenStatistics(t *testing.T) {
	if testing.Short() {
		t.Skip("decodes 336 clips")
	}
	var paths []string
	for i, row := range strings.Split(strings.TrimSpace(string(referenceFile(t, "music", "labels.csv"))), "\n")[1:] {
		if path, _, _ := strings.Cut(row, ","); i%4 == 0 {
			paths = append(paths, filepath.Join(reference.Path(t, "music"), path))
		}
	}
	got, err := Measure(t.Context(), publishedWeights(t), spectrogramsOf(t, paths...), 0)
	if err != nil {
		t.Fatal(err)
	}
	var means, variances float64
	for b, want := range golden[Statistics](t, "bn_statistics.json") {
		for c, variance := range want.Variance {
			means = max(means, math.Abs(float64(got[b].Mean[c]-want.Mean[c]))/math.Sqrt(float64(variance)))
			variances = max(variances, math.Abs(float64(got[b].Variance[c]/variance-1)))
		}
	}
	t.Logf("means differ by up to %.4f of a standard deviation, variances by %.4f", means, variances)
	if !(means <= 0.05 && variances <= 0.1) {
		t.Error("the limits are 0.05 and 0.1")
	}
}
