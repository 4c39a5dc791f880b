package mp3

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/mjibson/go-dsp/fft"

	"github.com/mira/mira/audio/internal/decodetest"
)

var narrow = Options{Mono: true, Bandwidth: 6000}

func open(t testing.TB, stream []byte, options Options) *Decoder {
	t.Helper()
	d, err := Open(bytes.NewReader(stream), int64(len(stream)), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(d.Close)
	return d
}

func readRest(t testing.TB, d *Decoder) []float32 {
	t.Helper()
	samples := make([]float32, (int(d.Output.Length)+1)*d.Output.Channels)
	n, err := d.Read(samples)
	if !errors.Is(err, io.EOF) {
		t.Fatalf("reading to the end gave %v", err)
	}
	return samples[:n*d.Output.Channels]
}

func decodeAll(t testing.TB, stream []byte, options Options) []float32 {
	t.Helper()
	return readRest(t, open(t, stream, options))
}

func TestMonoIsTheMeanOfTheChannels(t *testing.T) {
	for _, rateIndex := range []int{0, 3, 8} {
		for _, r := range recipes(rateIndex, 12) {
			stream := r.stream()
			full, got := decodeAll(t, stream, Options{}), decodeAll(t, stream, Options{Mono: true})
			want := decodetest.Mean(full, r.header().channels())
			if difference := decodetest.Distance(got, want); difference > 1e-6 || decodetest.RMS(want) < 0.01 {
				t.Errorf("%v: RMS difference %.2g on a signal of %.2g", r, difference, decodetest.RMS(want))
			}
		}
	}
}

// lowSpectrum returns the bins below hertz of the first 8192 source samples.
func lowSpectrum(samples []float32, step, rate int, hertz float64) []complex128 {
	windowed := make([]float64, 8192/step)
	for i := range windowed {
		windowed[i] = float64(samples[i]) * float64(step) * math.Pow(math.Sin(math.Pi*float64(i)/float64(len(windowed))), 4)
	}
	return fft.FFTReal(windowed)[:int(min(hertz/float64(rate), 0.5)*8192)]
}

func TestReducedRateKeepsTheBand(t *testing.T) {
	for _, c := range []struct {
		rateIndex, wantRate int
		hertz               float64
	}{{0, 22050, 6000}, {1, 24000, 6000}, {2, 16000, 6000}, {3, 22050, 6000}, {0, 11025, 4000}, {6, 11025, 1000}, {8, 8000, 6000}} {
		for _, r := range recipes(c.rateIndex, 20) {
			// An odd delay puts the first sample between two of the reduced rate.
			stream := slices.Concat(xingFrame(r, 0, 576, 0), r.stream())
			fast := open(t, stream, Options{Mono: true, Bandwidth: c.hertz})
			if fast.Output.Rate != c.wantRate {
				t.Fatalf("%v: delivers %d Hz, want %d", r, fast.Output.Rate, c.wantRate)
			}
			rate := fast.Stream.Rate
			got := lowSpectrum(readRest(t, fast), rate/c.wantRate, rate, c.hertz)
			var signal, noise float64
			for i, want := range lowSpectrum(decodeAll(t, stream, Options{Mono: true}), 1, rate, c.hertz) {
				signal += math.Pow(math.Hypot(real(want), imag(want)), 2)
				noise += math.Pow(math.Hypot(real(got[i]-want), imag(got[i]-want)), 2)
			}
			if decibels := 10 * math.Log10(signal/noise); !(decibels > 85) {
				t.Errorf("%v below %v Hz: the error is only %.0f dB down", r, c.hertz, decibels)
			}
		}
	}
}

func TestSeekingGivesTheSameSamples(t *testing.T) {
	// The lowest bit rates reach many frames back into the reservoir.
	streams := [][]byte{lameEncode(t, 44100, "-V 4"), lameEncode(t, 24000, "-m j -b 8"), lameEncode(t, 8000, "-m m -a -b 16")}
	for _, stream := range streams {
		for _, options := range []Options{{}, narrow} {
			d := open(t, stream, options)
			all, channels := readRest(t, d), int64(d.Output.Channels)
			for _, share := range []float64{0.9, 0.01, 0.5, 0.501, 0.3, 0.8, 0, 1} {
				at := int64(share * float64(d.Output.Length))
				d.SetPosition(at)
				got := make([]float32, 300*channels)
				n, _ := d.Read(got)
				if want := all[at*channels : min(at+300, d.Output.Length)*channels]; !slices.Equal(got[:int64(n)*channels], want) {
					t.Errorf("%v: the samples at %d differ after a seek", d.Output, at)
				}
			}
		}
	}
}

type failingFile struct {
	data []byte
	from int64
}

var errDisk = errors.New("disk failure")

func (f failingFile) ReadAt(p []byte, at int64) (int, error) {
	if at <= f.from && f.from < at+int64(len(p)) {
		return copy(p, f.data[at:f.from]), errDisk
	}
	return bytes.NewReader(f.data).ReadAt(p, at)
}

func TestReadErrorsAreNotTheEnd(t *testing.T) {
	r := recipe{frames: 200}
	body := r.stream()
	for _, stream := range [][]byte{body, slices.Concat(xingFrame(r, len(body), 0, 0), body)} {
		d, err := Open(failingFile{stream, 190_000}, int64(len(stream)), narrow)
		if err == nil {
			_, err = d.Read(make([]float32, d.Output.Length))
		}
		if !errors.Is(err, errDisk) || errors.Is(err, io.EOF) {
			t.Errorf("got %v, want the disk's error", err)
		}
	}
}

func FuzzDecoder(f *testing.F) {
	for _, rateIndex := range []int{0, 4, 8} {
		for i, r := range recipes(rateIndex, 2) {
			f.Add(r.stream(), uint8(i))
		}
	}
	r := recipe{rateIndex: 4, frames: 3}
	f.Add(slices.Concat(id3v2Tag([]byte("cover")), xingFrame(r, len(r.stream()), 576, 600), r.stream(), apeTag(nil), id3v1Tag()), uint8(1))
	f.Add(slices.Concat(vbriFrame(r, 0, 1105), r.stream()), uint8(2))
	f.Add(slices.Concat(freeFormat(r.build())...), uint8(3))
	f.Fuzz(func(t *testing.T, stream []byte, choice uint8) {
		options := Options{Mono: choice&1 == 1, Bandwidth: float64(choice>>1&3) * 3000}
		d, err := Open(bytes.NewReader(stream), int64(len(stream)), options)
		if err != nil {
			return
		}
		defer d.Close()
		if d.Output.Length > 100*int64(len(stream)) {
			t.Fatalf("%d bytes claim %d samples", len(stream), d.Output.Length)
		}
		for _, at := range []int64{d.Output.Length * int64(choice>>3) / 31, 0} {
			d.SetPosition(at)
			samples := make([]float32, 1<<13)
			n, _ := d.Read(samples)
			for _, value := range samples[:n*d.Output.Channels] {
				if !(math.Abs(float64(value)) < 1e6) {
					t.Fatalf("decoded %v", value)
				}
			}
		}
	})
}
