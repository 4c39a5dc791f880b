package resample

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

const target = 12000

// samples is a Source that yields at most step values at a time, then end.
type samples struct {
	data []float32
	step int
	end  error
}

func (s *samples) Read(dst []float32) (int, error) {
	if len(s.data) == 0 {
		return 0, s.end
	}
	n := copy(dst[:min(len(dst), s.step)], s.data)
	s.data = s.data[n:]
	return n, nil
}

func sourceOf(data []float32) *samples { return &samples{data, math.MaxInt, io.EOF} }

func cosine(hz, rate, seconds float64) []float32 {
	x := make([]float32, int(rate*seconds))
	z, turn := complex(1, 0), cmplx.Rect(1, 2*math.Pi*hz/rate)
	for i := range x {
		x[i] = float32(real(z))
		z *= turn
	}
	return x
}

// respond resamples a tone. It returns the gain of the same tone, undelayed,
// in the output, and the amplitude of all else.
func respond(t *testing.T, r *Resampler, rate, hz float64) (gain, rest float64) {
	t.Helper()
	const length, margin = 1200, 2400
	out := make([]float32, length+2*margin)
	if n, err := r.Resample(out, sourceOf(cosine(hz, rate, 0.51))); n != len(out) || err != nil {
		t.Fatalf("got %d samples, error %v", n, err)
	}
	out, ideal := out[margin:][:length], cosine(hz, target, 0.5)[margin:]
	if hz < target/2 {
		for i, v := range out {
			gain += 2 * float64(v*ideal[i]) / length
		}
	}
	for i, v := range out {
		d := float64(v) - gain*float64(ideal[i])
		rest += 2 * d * d / length
	}
	return gain, math.Sqrt(rest)
}

func decibels(amplitude float64) float64 { return 20 * math.Log10(amplitude) }

func TestResponseIsTheSameForEveryRate(t *testing.T) {
	rates := []float64{13781.25, 14000, 16000, 22050, 22254.546875, 24000, 32000, 37800, 44056, 44100, 44101, 47999, 48000, 88200, 96000, 192000}
	if !testing.Short() {
		rates = append(rates, 352800, 383999, 768000)
	}
	var ripple, spread, leak float64
	usual := New(44100, target)
	for _, rate := range rates {
		r := New(rate, target)
		for _, hz := range []float64{20, 440, 2000, 4000, 5000, 5300, 5500, 5700, 5850, 5950} {
			gain, rest := respond(t, r, rate, hz)
			want, _ := respond(t, usual, 44100, hz)
			apart := math.Abs(decibels(gain / want))
			if hz <= 5500 {
				ripple = max(ripple, math.Abs(decibels(gain)))
			}
			if spread = max(spread, apart); !(apart < 0.02 && ripple < 1 && rest < 1e-3) {
				t.Fatalf("%g Hz at %g: gain %.3f dB, %.3f at 44100; residue %.1f dB", hz, rate, decibels(gain), decibels(want), decibels(rest))
			}
		}
		for hz := 6500.0; hz < rate/2; hz += 20 * math.Ceil((hz-6480)/100) {
			_, rest := respond(t, r, rate, hz)
			if leak = max(leak, rest); !(rest < 1e-3) {
				t.Fatalf("%g Hz at %g is only %.1f dB down", hz, rate, -decibels(rest))
			}
		}
	}
	t.Logf("within %.2f dB to 5.5 kHz, rates %.4f dB apart, %.1f dB down from 6.5 kHz", ripple, spread, -decibels(leak))
}

func TestLowRatesKeepTheirBandAndGainNoImages(t *testing.T) {
	for _, rate := range []float64{1000, 4000, 5512.5, 6000, 8000, 8001, 11025, 11127, 11999} {
		r := New(rate, target)
		for _, share := range []float64{0.1, 0.5, 0.9, 0.98, 0.995} {
			hz := 10 * math.Floor(share*rate/20)
			gain, rest := respond(t, r, rate, hz)
			if !(rest < 1e-3) || share <= 0.98 && !(math.Abs(decibels(gain)) < 0.1) {
				t.Errorf("%g Hz at %g: gain %.2f dB, images %.1f dB", hz, rate, decibels(gain), decibels(rest))
			}
		}
	}
}

func TestEqualRatesPassThrough(t *testing.T) {
	in, out := cosine(5990, target, 1), make([]float32, target)
	if _, err := New(target, target).Resample(out, sourceOf(in)); err != nil || !slices.Equal(in, out) {
		t.Errorf("the samples changed, error %v", err)
	}
}

func TestResultIgnoresReadSizesAndEarlierUse(t *testing.T) {
	broken := errors.New("broken")
	for _, rate := range []float64{8000, 12000, 44100, 44101} {
		in, r := cosine(440, rate, 5), New(rate, target)
		want, got := make([]float32, 6*target), make([]float32, 6*target)
		if n, err := r.Resample(want, sourceOf(in)); n != 5*target || err != nil {
			t.Fatalf("rate %g: %d samples, error %v", rate, n, err)
		}
		n, err := r.Resample(got, &samples{in, 577, broken})
		if n != 5*target || !errors.Is(err, broken) || !slices.Equal(got[:n], want[:n]) {
			t.Errorf("rate %g in small reads: %d samples, error %v, or other values", rate, n, err)
		}
	}
}

func TestOnlyTheExcerptIsRead(t *testing.T) {
	src := sourceOf(make([]float32, 3*44100))
	if _, err := New(44100, target).Resample(make([]float32, target), src); err != nil || len(src.data) != 2*44100 {
		t.Errorf("%d samples are left, error %v", len(src.data), err)
	}
}

func TestStalledSourceIsAnError(t *testing.T) {
	if _, err := New(44100, target).Resample(make([]float32, 99), &samples{}); !errors.Is(err, io.ErrNoProgress) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkResample(b *testing.B) {
	for _, rate := range []float64{8000, 22050, 44100, 44101, 48000, 96000} {
		b.Run(fmt.Sprint(rate), func(b *testing.B) {
			r, in, out := New(rate, target), cosine(440, rate, 29), make([]float32, 29*target)
			for b.Loop() {
				if _, err := r.Resample(out, sourceOf(in)); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/clip")
		})
	}
}
