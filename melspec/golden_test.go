package melspec

import (
	"math"
	"testing"

	"github.com/mira/mira/audio"
	"github.com/mira/mira/internal/npy"
	"github.com/mira/mira/internal/reference"
)

func readGolden(t *testing.T, name string, rows, cols int) []float32 {
	t.Helper()
	m, err := npy.Read(reference.Path(t, "golden", name))
	if err != nil || m.Rows != rows || m.Cols != cols {
		t.Fatalf("%s is %d x %d, error %v", name, m.Rows, m.Cols, err)
	}
	return m.Data
}

func worstDifference(a, b []float32) (worst float64) {
	for i := range a {
		worst = max(worst, math.Abs(float64(a[i])-float64(b[i])))
	}
	return worst
}

func newPlan(t testing.TB, s Settings) *Plan {
	t.Helper()
	plan, err := NewPlan(s)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestFiltersMatchGolden(t *testing.T) {
	want := readGolden(t, "mel_filters.npy", 257, 96)
	got := make([]float32, len(want))
	for band, f := range newPlan(t, DefaultSettings()).filters {
		for i, weight := range f.Weights {
			got[(f.First+i)*96+band] = weight
		}
	}
	worst := worstDifference(got, want)
	t.Logf("worst difference %.2g", worst)
	if !(worst <= 1e-7) {
		t.Error("want at most 1e-7")
	}
}

func TestSpectrogramMatchesGolden(t *testing.T) {
	want := readGolden(t, "blues_mel.npy", 96, 1360)
	reader, err := audio.NewReader(audio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	track, err := reader.Read(t.Context(), reference.Path(t, "golden", "blues_12k.flac"))
	if err != nil {
		t.Fatal(err)
	}
	got := make([]float32, len(want))
	newPlan(t, DefaultSettings()).Compute(got, track.Excerpts[0].Samples)
	worst := worstDifference(got, want)
	t.Logf("worst difference %.2g dB", worst)
	if !(worst <= 0.05) {
		t.Error("want at most 0.05 dB")
	}
}
