package synth

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/go-audio/wav"
)

func TestClipsFollowTheirSeedAndStyle(t *testing.T) {
	var clips [][]float32
	for _, style := range Styles() {
		for seed := range uint64(2) {
			clip := style.Clip(seed, 2, 8000)
			if peak := max(slices.Max(clip), -slices.Min(clip)); len(clip) != 16000 || !(math.Abs(float64(peak)-0.9) < 1e-6) {
				t.Errorf("%s has %d samples that peak at %g", style.Genre, len(clip), peak)
			}
			if !slices.Equal(clip, style.Clip(seed, 2, 8000)) {
				t.Errorf("%s differs under one seed", style.Genre)
			}
			if slices.ContainsFunc(clips, func(other []float32) bool { return slices.Equal(clip, other) }) {
				t.Errorf("%s under seed %d repeats another clip", style.Genre, seed)
			}
			clips = append(clips, clip)
		}
	}
}

func TestWriteWAVRoundsAndClips(t *testing.T) {
	path := filepath.Join(t.TempDir(), "clip.wav")
	if err := WriteWAV(path, []float32{0, 0.25, -2, 2}, 8000); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	got, err := wav.NewDecoder(bytes.NewReader(data)).FullPCMBuffer()
	if err != nil || got.Format.SampleRate != 8000 || !slices.Equal(got.Data, []int{0, 8192, -32767, 32767}) {
		t.Errorf("got %+v, error %v", got, err)
	}
}
