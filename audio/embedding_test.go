package audio_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/mira/mira/audio"
	"github.com/mira/mira/audio/internal/decodetest"
	"github.com/mira/mira/convnet"
	"github.com/mira/mira/internal/reference"
	"github.com/mira/mira/models"
)

func publishedEmbedder(t *testing.T) *models.Embedder {
	t.Helper()
	t.Setenv("MIRA_HOME", t.TempDir())
	t.Setenv("MIRA_WEIGHTS", reference.Path(t, "choi", "weights_theano.hdf5"))
	bundle, err := models.Open(t.Context(), "choi", models.Options{})
	if err != nil {
		t.Fatal(err)
	}
	embedder, err := bundle.NewEmbedder(t.Context(), convnet.Options{Engine: convnet.Go})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(embedder.Close)
	return embedder
}

// widened turns a narrow mono clip into a stereo file with sound up to the top
// of its band: one channel is delayed, and the other distorted.
func widened(t *testing.T, clip string, rate int) string {
	t.Helper()
	data, err := os.ReadFile(clip)
	if err != nil {
		t.Fatal(err)
	}
	const graph = "aresample=%d,asplit[a][b];[a]adelay=3[l];[b]volume=4,asoftclip=type=hard,volume=0.3[r];[l][r]join=inputs=2"
	data = decodetest.Convert(t, data, "ffmpeg -f mp3 -i IN -filter_complex "+fmt.Sprintf(graph, rate)+" -b:a 192k -compression_level 7 -f mp3 OUT")
	path := filepath.Join(t.TempDir(), "wide.mp3")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFastMP3PathKeepsTheEmbedding(t *testing.T) {
	clips, err := filepath.Glob(filepath.Join(reference.Path(t, "music", "gtzan"), "*", "*.mp3"))
	if err != nil || len(clips) == 0 {
		t.Fatalf("found %d clips: %v", len(clips), err)
	}
	embedder := publishedEmbedder(t)
	embed := func(path string, fullBand bool) []float32 {
		reader, err := audio.NewReader(audio.Options{Settings: audio.DefaultSettings(), FullBand: fullBand})
		if err != nil {
			t.Fatal(err)
		}
		track, err := reader.Read(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		output, err := embedder.Embed(track.Excerpts[0].Samples)
		if err != nil {
			t.Fatal(err)
		}
		return output.Embedding
	}
	step, files, worst := len(clips)/2, 0, 0.0
	if decodetest.Exhaustive() {
		step = len(clips) / 30
	}
	for i := 0; i < len(clips); i += step {
		for _, path := range []string{clips[i], widened(t, clips[i], []int{44100, 48000, 32000}[i/step%3])} {
			distance := decodetest.Distance(embed(path, false), embed(path, true))
			if files, worst = files+1, max(worst, distance); !(distance < 0.01) {
				t.Errorf("%s, from %s: the embeddings differ by %.2g RMS", filepath.Base(path), clips[i], distance)
			}
		}
	}
	t.Logf("largest RMS difference over %d files: %.2g", files, worst)
}
