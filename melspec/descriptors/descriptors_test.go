package descriptors

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mira/mira/internal/synth"
)

const rate = 12000

func signal(seconds float64, at func(t float64) float64) []float32 {
	x := make([]float32, int(seconds*rate))
	for i := range x {
		x[i] = float32(at(float64(i) / rate))
	}
	return x
}

func sine(hz, t float64) float64 { return math.Sin(2*math.Pi*hz*t + 0.1) }

func noise() func(float64) float64 {
	random := rand.New(rand.NewPCG(1, 2))
	return func(float64) float64 { return random.NormFloat64() }
}

type named map[string]float64

func newPlan(t testing.TB) *Plan {
	t.Helper()
	plan, err := NewPlan(rate)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func describe(t *testing.T, samples []float32) named {
	t.Helper()
	values, result := make([]float64, len(Names())), named{}
	newPlan(t).Compute(values, samples)
	for i, name := range Names() {
		result[name] = values[i]
	}
	return result
}

func (n named) expect(t *testing.T, name string, want, within float64) {
	t.Helper()
	if got, ok := n[name]; !ok || !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.5g, want %.5g within %g", name, got, want, within)
	}
}

func TestSine(t *testing.T) {
	// 984.375 Hz is bin 42, so Hann's window leaves amplitudes 1/2, 1, 1/2.
	// BS.1770 gives a sine near 1 kHz the loudness of its RMS.
	const hz, binHz = 984.375, rate / 512.0
	level := math.Pow(10, -23.0/20)
	d := describe(t, signal(5, func(t float64) float64 { return 0.5 * sine(hz, t) }))
	d.expect(t, "rms", level, 0.015*level)
	d.expect(t, "spectral_mean", 2*math.Sqrt2*d["rms"]/257, 1e-6)
	d.expect(t, "spectral_centroid", hz, 0.1)
	d.expect(t, "spectral_spread", binHz/math.Sqrt2, 1)
	d.expect(t, "spectral_rolloff", hz+binHz, 1e-6) // the powers add up to 1/6, 5/6, 1
	d.expect(t, "spectral_entropy", (math.Log(6)/3+2*math.Log(1.5)/3)/math.Log(257), 1e-4)
	d.expect(t, "zero_crossings", 2*hz, 5)
	for _, name := range []string{"spectral_flatness", "spectral_flux", "rms_std", "tempo"} {
		d.expect(t, name, 0, 1e-5)
	}
}

func TestWhiteNoise(t *testing.T) {
	const euler = 0.5772 // the power in each bin is exponentially distributed
	d := describe(t, signal(20, noise()))
	d.expect(t, "spectral_centroid", rate/4, 15)
	d.expect(t, "spectral_spread", rate/2/math.Sqrt(12), 15)
	d.expect(t, "spectral_rolloff", 0.85*rate/2, 30)
	d.expect(t, "spectral_flatness", math.Exp(-euler), 0.01)
	d.expect(t, "spectral_entropy", 1-(1-euler)/math.Log(257), 0.003)
	d.expect(t, "zero_crossings", rate/2, 50)
	d.expect(t, "tempo_strength", 0, 0.1)
	// Rayleigh amplitudes of nearly independent frames differ by (2 - pi/2) times their mean square.
	d.expect(t, "spectral_flux", d["rms"]*math.Sqrt(3*(2-math.Pi/2)), 0.03*d["spectral_flux"])
}

func TestMFCCsOfACosineRipple(t *testing.T) {
	c := newCepstrum(512, rate)
	for band := range c.filters {
		c.filters[band].First, c.filters[band].Weights = band, []float32{1}
	}
	// The bands stand at -10 dB, under a third-order ripple that grows by 50 dB a second.
	const frameRate, frames = 100, 21
	for frame := range frames {
		power := make([]float32, melBands)
		for band := range power {
			ripple := 50 * float64(frame) / frameRate * math.Cos(3*math.Pi*(float64(band)+0.5)/melBands)
			power[band] = float32(math.Pow(10, (ripple-10)/10))
		}
		c.add(power)
	}
	want := named{
		"mfcc_0":       -10 * math.Sqrt(melBands),
		"mfcc_3":       5 * math.Sqrt(melBands/2),
		"mfcc_3_std":   0.5 * math.Sqrt((frames*frames-1)/12.0) * math.Sqrt(melBands/2),
		"mfcc_delta_3": 50 * math.Sqrt(melBands/2),
	}
	for i, value := range c.appendTo(nil, frameRate) {
		name := Names()[2*len(shapeNames)+i]
		named{name: value}.expect(t, name, want[name], 1e-3)
	}
}

func TestNoiseThatSwellsMovesOnlyTheFirstMFCC(t *testing.T) {
	white := noise()
	d := describe(t, signal(10, func(t float64) float64 { return white(t) * math.Pow(10, 3*t/20) }))
	d.expect(t, "mfcc_delta_0", 3*math.Sqrt(melBands), 1)
	d.expect(t, "mfcc_delta_1", 0, 1)
}

func pitch(midi int) float64 { return 440 * math.Exp2(float64(midi-69)/12) }

func TestChromaOfEachNote(t *testing.T) {
	for midi := 36; midi <= 96; midi += 5 {
		d := describe(t, signal(1, func(t float64) float64 { return sine(pitch(midi), t) }))
		d.expect(t, fmt.Sprintf("chroma_%d", midi%12), 1, 0.02)
	}
}

func TestKeyOfACadence(t *testing.T) {
	for tonic := range 12 {
		for mode := range 2 {
			chords := [][]int{{0, 3 + mode, 7}, {5, 8 + mode, 12}, {7, 11, 14}, {0, 3 + mode, 7}}
			d := describe(t, signal(3, func(t float64) (v float64) {
				for _, note := range chords[int(t/0.75)] {
					v += sine(pitch(60+tonic+note), t)
				}
				return v
			}))
			d.expect(t, "key", float64(tonic), 0)
			d.expect(t, "mode", float64(mode), 0)
			d.expect(t, "key_strength", 1, 0.2)
		}
	}
}

func TestTempoOfClicks(t *testing.T) {
	for _, bpm := range []float64{50, 60, 72, 90, 100, 120, 128, 133.3, 150, 174, 180, 200} {
		d := describe(t, signal(15, func(t float64) float64 {
			if since := math.Mod(t, 60/bpm); since < 0.05 {
				return sine(1000, since) * math.Exp(-100*since)
			}
			return 0
		}))
		d.expect(t, "tempo", bpm, 0.005*bpm)
		d.expect(t, "tempo_strength", 1, 0.3)
	}
}

func TestLevelAndEarlierClipsDoNotMatter(t *testing.T) {
	loud := synth.Styles()[1].Clip(1, 8, rate)
	quiet := slices.Clone(loud)
	for i := range quiet {
		quiet[i] *= 0.003
	}
	plan, got := newPlan(t), make([]float64, len(Names()))
	plan.Compute(got, signal(10, noise()))
	plan.Compute(got, quiet)
	want := describe(t, loud)
	for i, name := range Names() {
		want.expect(t, name, got[i], 1e-4*max(math.Abs(got[i]), 1))
	}
}

func TestOddSignalsGiveFiniteValues(t *testing.T) {
	impulse := make([]float32, rate)
	impulse[0] = 1e9
	for _, samples := range [][]float32{nil, {1}, {1, -1}, make([]float32, rate), impulse, signal(0.1, noise())} {
		for name, value := range describe(t, samples) {
			if math.IsNaN(value) || math.IsInf(value, 0) {
				t.Errorf("%s of %d samples is %v", name, len(samples), value)
			}
		}
	}
}

func TestKWeightingMatchesTheStandardAt48kHz(t *testing.T) {
	shelf, highPass := kWeighting(48000)
	got := []float64{shelf.b0, shelf.b1, shelf.b2, shelf.a1, shelf.a2, highPass.b0, highPass.a1, highPass.a2}
	for i, want := range []float64{1.535125, -2.691696, 1.198393, -1.690659, 0.732481, 1, -1.990047, 0.990072} {
		if math.Abs(got[i]-want) > 2e-6 {
			t.Errorf("coefficient %d is %f, want %f", i, got[i], want)
		}
	}
}

func BenchmarkCompute(b *testing.B) {
	plan, samples, dst := newPlan(b), synth.Styles()[1].Clip(1, 29, rate), make([]float64, len(Names()))
	for b.Loop() {
		plan.Compute(dst, samples)
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/clip")
}
