package models

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/mira/mira/audio"
	"github.com/mira/mira/internal/reference"
	"github.com/mira/mira/internal/synth"
)

// saveAtEveryRate has ffmpeg write a recording at four rates, each as WAV and
// FLAC, with mono and stereo shared out among them. It leaves headroom: a
// decoded MP3 exceeds full scale, and a clipped copy is another recording.
func saveAtEveryRate(t *testing.T, source string) (paths []string) {
	t.Helper()
	dir, args := t.TempDir(), []string{"-v", "error", "-i", source}
	for i, rate := range []string{"22050", "44100", "48000", "96000"} {
		for j, extension := range []string{"wav", "flac"} {
			channels := fmt.Sprint(1 + (i+j)%2)
			path := filepath.Join(dir, rate+"-"+channels+"."+extension)
			args = append(args, "-af", "volume=0.5", "-ar", rate, "-ac", channels, "-sample_fmt", "s16", "-compression_level", "0", path)
			paths = append(paths, path)
		}
	}
	if log, err := exec.Command(reference.Program(t, "ffmpeg"), args...).CombinedOutput(); err != nil {
		t.Fatalf("ffmpeg: %v\n%s", err, log)
	}
	return paths
}

func TestOneRecordingHasOneEmbeddingAtEveryRate(t *testing.T) {
	t.Setenv("MIRA_HOME", t.TempDir())
	t.Setenv(weightsVariable, reference.Path(t, "choi", publishedName))
	embedder := must(must(Open(t.Context(), Choi, Options{})).NewEmbedder(t.Context(), goEngine))
	defer embedder.Close()

	// The reference clips end at 11 kHz; the synthetic cymbals go on to 22.
	bright := filepath.Join(t.TempDir(), "bright.wav")
	if err := synth.WriteWAV(bright, synth.Styles()[1].Clip(1, 10, 44100), 44100); err != nil {
		t.Fatal(err)
	}
	reader := must(audio.NewReader(audio.Options{}))
	for _, source := range []string{reference.Path(t, "music", "4q", "MT0000011975.mp3"), bright} {
		var embeddings [][]float32
		var worst float64
		for _, path := range saveAtEveryRate(t, source) {
			excerpt := must(reader.Read(t.Context(), path)).Excerpts[0]
			embedding := slices.Clone(must(embedder.Embed(excerpt.Samples)).Embedding)
			for _, other := range embeddings {
				var squares float64
				for i := range other {
					squares += math.Pow(float64(embedding[i]-other[i]), 2)
				}
				worst = max(worst, math.Sqrt(squares/float64(len(other))))
			}
			embeddings = append(embeddings, embedding)
		}
		t.Logf("%s: at most %.5f RMS apart", filepath.Base(source), worst)
		if !(worst <= 0.01) {
			t.Error("want at most 0.01")
		}
	}
}
