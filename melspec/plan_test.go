package melspec

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mira/mira/internal/synth"
)

func clip(style int, seconds float64) []float32 { return synth.Styles()[style].Clip(1, seconds, 12000) }

func TestAPlanForgetsEarlierClipsAndAllocatesNothing(t *testing.T) {
	s := DefaultSettings()
	plan, long, short := newPlan(t, s), clip(0, 29), clip(1, 5)
	other, got, want := make([]float32, s.Size()), make([]float32, s.Size()), make([]float32, s.Size())
	if n := testing.AllocsPerRun(1, func() { plan.Compute(other, long) }); n != 0 {
		t.Errorf("%g allocations a clip", n)
	}
	plan.Compute(got, short)
	newPlan(t, s).Compute(want, short)
	if !slices.Equal(got, want) || slices.Equal(got, other) {
		t.Error("a clip's result should depend on that clip, and on no other")
	}
	if slices.Max(got) != 0 || slices.Min(got) != -80 {
		t.Errorf("values run from %g to %g, want -80 to 0", slices.Min(got), slices.Max(got))
	}
}

func TestAClickLandsInItsFrameUnderAnySettings(t *testing.T) {
	settings := rapid.Custom(func(t *rapid.T) Settings {
		s := DefaultSettings()
		s.Window = 1 << rapid.IntRange(4, 10).Draw(t, "log2 window")
		s.Hop = rapid.IntRange(s.Window/8, s.Window).Draw(t, "hop")
		s.Frames = rapid.IntRange(1, 30).Draw(t, "frames")
		s.Bands = rapid.IntRange(1, 128).Draw(t, "bands")
		s.LowHz = rapid.Float64Range(0, 2000).Draw(t, "low")
		return s
	})
	for seed := range 100 {
		s := settings.Example(seed)
		frame := seed % s.Frames
		samples, mel := make([]float32, s.Frames*s.Hop), make([]float32, s.Size())
		samples[frame*s.Hop] = 1
		newPlan(t, s).Compute(mel, samples)
		if got := slices.Index(mel, 0); got%s.Frames != frame {
			t.Fatalf("%+v: the maximum is at %d, want in frame %d", s, got, frame)
		}
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*Settings){
		"rate":   func(s *Settings) { s.Rate = 0 },
		"window": func(s *Settings) { s.Window = 500 },
		"hop":    func(s *Settings) { s.Hop = 0 },
		"frames": func(s *Settings) { s.Frames = 1 << 30 },
		"bands":  func(s *Settings) { s.Bands = -1 },
		"high":   func(s *Settings) { s.HighHz = 6001 },
		"low":    func(s *Settings) { s.LowHz = math.NaN() },
		"range":  func(s *Settings) { s.RangeDB = 0 },
	} {
		s := DefaultSettings()
		spoil(&s)
		if _, err := NewPlan(s); err == nil {
			t.Errorf("a bad %s was accepted", name)
		}
	}
}

func BenchmarkCompute(b *testing.B) {
	plan, samples, dst := newPlan(b, DefaultSettings()), clip(1, 29), make([]float32, DefaultSettings().Size())
	b.ReportAllocs()
	for b.Loop() {
		plan.Compute(dst, samples)
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/clip")
}
