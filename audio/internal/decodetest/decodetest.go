// Package decodetest holds what the tests of several decoders share.
package decodetest

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mira/mira/audio/internal/decode"
	"github.com/mira/mira/internal/reference"
)

// Exhaustive reports whether MIRA_EXHAUSTIVE asks for the slow comparisons in
// full, where a sample is the default.
func Exhaustive() bool { return os.Getenv("MIRA_EXHAUSTIVE") != "" }

// Sound is 16-bit interleaved audio: tones, and bursts of noise that make an
// encoder change its block size.
func Sound(samples, rate, channels int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	var pcm []byte
	for i := range samples {
		turn := 2 * math.Pi * float64(i) / float64(rate)
		for c := range channels {
			burst := math.Exp(-float64((i+700*c)%3000)/80) * (random.Float64() - 0.5)
			value := 0.3*math.Sin(220*turn) + 0.1*math.Sin(float64(1500+900*c)*turn) + burst
			pcm = binary.LittleEndian.AppendUint16(pcm, uint16(int16(32767*value)))
		}
	}
	return pcm
}

// Convert runs a command line in which IN and OUT stand for files, and returns
// what it wrote to OUT. It skips the test if the program is not installed.
func Convert(t testing.TB, input []byte, commandLine string) []byte {
	t.Helper()
	folder, words := t.TempDir(), strings.Fields(commandLine)
	if err := os.WriteFile(filepath.Join(folder, "IN"), input, 0o600); err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), reference.Program(t, words[0]), words[1:]...)
	command.Dir = folder
	if complaints, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v: %s", commandLine, err, complaints)
	}
	output, err := os.ReadFile(filepath.Join(folder, "OUT"))
	if err != nil {
		t.Fatal(err)
	}
	return output
}

// FFmpeg returns ffmpeg's decoding of a file, interleaved.
func FFmpeg(t testing.TB, file []byte, options string) []float32 {
	t.Helper()
	return floats(Convert(t, file, "ffmpeg -v error "+options+" -i IN -f f32le OUT"))
}

// FFmpegFiles decodes several files in one process, since ffmpeg is slow to start.
func FFmpegFiles(t testing.TB, paths []string) [][]float32 {
	t.Helper()
	folder := t.TempDir()
	var inputs, outputs []string
	for i, path := range paths {
		inputs = append(inputs, "-i", path)
		outputs = append(outputs, "-map", strconv.Itoa(i), "-f", "f32le", filepath.Join(folder, strconv.Itoa(i)))
	}
	command := exec.CommandContext(t.Context(), reference.Program(t, "ffmpeg"), append(inputs, outputs...)...)
	if complaints, err := command.CombinedOutput(); err != nil {
		t.Fatalf("ffmpeg: %v: %s", err, complaints)
	}
	decoded := make([][]float32, len(paths))
	for i := range decoded {
		name := filepath.Join(folder, strconv.Itoa(i))
		raw, err := os.ReadFile(name)
		if err := errors.Join(err, os.Remove(name)); err != nil {
			t.Fatal(err)
		}
		decoded[i] = floats(raw)
	}
	return decoded
}

func floats(raw []byte) []float32 {
	samples := make([]float32, len(raw)/4)
	for i := range samples {
		samples[i] = math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:]))
	}
	return samples
}

// Mean mixes interleaved channels.
func Mean(interleaved []float32, channels int) []float32 {
	mono := make([]float32, len(interleaved)/channels)
	for i, value := range interleaved {
		mono[i/channels] += value / float32(channels)
	}
	return mono
}

// RMS is the root mean square of x.
func RMS(x []float32) float64 { return Distance(x, make([]float32, len(x))) }

// Distance is the RMS difference of two signals, infinite if their lengths differ.
func Distance(a, b []float32) float64 {
	if len(a) != len(b) {
		return math.Inf(1)
	}
	sum := 0.0
	for i := range a {
		sum += float64(a[i]-b[i]) * float64(a[i]-b[i])
	}
	return math.Sqrt(sum / float64(len(a)))
}

// File is a file in memory that counts the bytes read and keeps the warnings.
type File struct {
	Data      []byte
	BytesRead int
	Warnings  []string
}

// ReadAt implements io.ReaderAt.
func (f *File) ReadAt(p []byte, offset int64) (int, error) {
	f.BytesRead += len(p)
	return bytes.NewReader(f.Data).ReadAt(p, offset)
}

// Source offers the file to a decoder.
func (f *File) Source() decode.Source {
	warn := func(message string) { f.Warnings = append(f.Warnings, message) }
	return decode.Source{Data: io.NewSectionReader(f, 0, int64(len(f.Data))), Warn: warn}
}

// Open opens the file or fails the test.
func (f *File) Open(t testing.TB, decoder decode.Decoder) decode.Stream {
	t.Helper()
	stream, err := decoder.Open(f.Source())
	if err != nil {
		t.Fatal(err)
	}
	return stream
}

// Read returns the n samples from one on, or as many as there are.
func Read(stream decode.Stream, from, n int64) ([]float32, error) {
	samples, done := make([]float32, n), 0
	err := stream.SeekFrame(from)
	for err == nil && done < len(samples) {
		var read int
		read, err = stream.Read(samples[done:])
		done += read
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return samples[:done], err
}

// All returns the whole stream, and checks its stated length.
func All(t testing.TB, stream decode.Stream) []float32 {
	t.Helper()
	samples, err := Read(stream, 0, stream.Info().Frames+1)
	if err != nil || int64(len(samples)) != stream.Info().Frames {
		t.Fatalf("read %d of %d samples: %v", len(samples), stream.Info().Frames, err)
	}
	return samples
}

// CheckSeeking checks that a seek gives the same samples as reading through.
func CheckSeeking(t testing.TB, stream decode.Stream) {
	t.Helper()
	all, random := All(t, stream), rand.New(rand.NewPCG(3, 4))
	n := int64(len(all))
	places := []int64{n, n - 1, 1}
	for range 12 {
		places = append(places, random.Int64N(n))
	}
	for _, at := range places {
		if got, err := Read(stream, at, 500); err != nil || !slices.Equal(got, all[at:min(at+500, n)]) {
			t.Errorf("the samples at %d of %d differ after a seek (%v)", at, n, err)
		}
	}
}

// CheckDamage spoils the middle of a file, and checks that this is reported and
// silences at most a tenth of it, with the rest unchanged and in its place.
func CheckDamage(t testing.TB, decoder decode.Decoder, data []byte) {
	t.Helper()
	want, middle := All(t, (&File{Data: data}).Open(t, decoder)), len(data)/2
	for name, parts := range map[string][][]byte{
		"changed": {data[:middle], {^data[middle]}, data[middle+1:]},
		"removed": {data[:middle], data[middle+300:]},
		"added":   {data[:middle], bytes.Repeat([]byte("\xff\xf8OggS"), 99), data[middle:]},
	} {
		file, silenced := &File{Data: slices.Concat(parts...)}, 0
		got := All(t, file.Open(t, decoder))
		for i := range min(len(got), len(want)) {
			if got[i] != want[i] {
				if silenced++; got[i] != 0 {
					t.Fatalf("bytes %s: sample %d is %v, want %v or silence", name, i, got[i], want[i])
				}
			}
		}
		if len(got) != len(want) || silenced == 0 || silenced > len(want)/10 || len(file.Warnings) == 0 {
			t.Errorf("bytes %s: %d of %d samples, %d silenced, warnings %q", name, len(got), len(want), silenced, file.Warnings)
		}
	}
	if got := All(t, (&File{Data: data[:middle]}).Open(t, decoder)); len(got) < len(want)/3 || !slices.Equal(got, want[:len(got)]) {
		t.Errorf("half of the file gave %d of %d samples, or others", len(got), len(want))
	}
}

// Exercise opens any bytes and reads at two places, for fuzzing.
func Exercise(t testing.TB, decoder decode.Decoder, data []byte) {
	t.Helper()
	stream, err := decoder.Open((&File{Data: data}).Source())
	if err != nil {
		return
	}
	for _, at := range []int64{stream.Info().Frames / 2, 0} {
		samples, _ := Read(stream, at, 1<<13)
		if len(samples) > 0 && !(RMS(samples) < math.MaxFloat32) {
			t.Fatal("decoded samples that are not finite")
		}
	}
}
