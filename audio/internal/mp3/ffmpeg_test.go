package mp3

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/mira/mira/audio/internal/decodetest"
	"github.com/mira/mira/internal/reference"
)

// tolerance is the largest RMS difference from ffmpeg, as a share of full scale.
const tolerance = 1e-4

func expectSameAsFFmpeg(t *testing.T, stream []byte) {
	t.Helper()
	got, want := decodeAll(t, stream, Options{}), decodetest.FFmpeg(t, stream, "-f mp3")
	if len(got) != len(want) {
		t.Fatalf("got %d samples, and ffmpeg %d", len(got), len(want))
	}
	difference := decodetest.Distance(got, want)
	if !(difference < tolerance) {
		t.Errorf("RMS difference from ffmpeg is %.2g, on a signal of %.2g", difference, decodetest.RMS(want))
	}
	t.Logf("RMS difference %.2g, signal %.2g", difference, decodetest.RMS(want))
}

// lameEncode encodes half a second of stereo test sound at rate.
func lameEncode(t *testing.T, rate int, settings string) []byte {
	t.Helper()
	line := fmt.Sprintf("lame --quiet -r -s %[1]v --resample %[1]v %s IN OUT", float64(rate)/1000, settings)
	return decodetest.Convert(t, decodetest.Sound(rate/2, rate, 2), line)
}

func TestEncodedStreamsMatchFFmpeg(t *testing.T) {
	settings := []string{
		"-m j -b 64", "-m s -b 32 -p", "-m m -a -b 48", "-m f -V 2", "-m d -b 64 -t", "-m j -b 320", "-m j --abr 40", "-m m -a -b 8",
	}
	for i, rate := range sampleRates {
		for j, setting := range settings {
			if decodetest.Exhaustive() || (i+j)%8 == 0 {
				t.Run(fmt.Sprint(rate, " ", setting), func(t *testing.T) {
					expectSameAsFFmpeg(t, lameEncode(t, rate, setting))
				})
			}
		}
	}
}

func TestReferenceMusicMatchesFFmpeg(t *testing.T) {
	var paths []string
	err := filepath.WalkDir(reference.Path(t, "music"), func(path string, _ os.DirEntry, err error) error {
		if filepath.Ext(path) == ".mp3" {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil || len(paths) == 0 {
		t.Fatalf("found %d clips: %v", len(paths), err)
	}
	if !decodetest.Exhaustive() {
		paths = []string{paths[0], paths[len(paths)/2], paths[len(paths)-1]}
	}
	worst := 0.0
	for batch := range slices.Chunk(paths, 50) {
		for i, want := range decodetest.FFmpegFiles(t, batch) {
			stream, err := os.ReadFile(batch[i])
			if err != nil {
				t.Fatal(err)
			}
			difference := decodetest.Distance(decodeAll(t, stream, Options{}), want)
			if worst = max(worst, difference); !(difference < tolerance) {
				t.Errorf("%s: RMS difference from ffmpeg is %.2g", batch[i], difference)
			}
		}
	}
	t.Logf("largest RMS difference over %d clips: %.2g", len(paths), worst)
}

func TestBuiltStreamsMatchFFmpeg(t *testing.T) {
	for i, rate := range sampleRates {
		for j, r := range recipes(i, 60) {
			if ffmpegLacksIt := r.mixed && rate == 8000; !ffmpegLacksIt && (decodetest.Exhaustive() || (i+j)%8 == 0) {
				t.Run(r.String(), func(t *testing.T) { expectSameAsFFmpeg(t, r.stream()) })
			}
		}
	}
}

// ffmpeg reads no free format, so it gets the stream with its bit rate stated.
func TestFreeFormatMatchesFFmpeg(t *testing.T) {
	free := lameEncode(t, 44100, "--freeformat -b 192 -t")
	stated := bytes.Clone(free)
	for at := 0; at < len(stated); at += headerAt(stated, at).frameBytes(0) {
		if !headerAt(stated, at).freeFormat() {
			t.Fatalf("no free-format header at byte %d", at)
		}
		stated[at+2] |= 11 << 4
	}
	got, want := decodeAll(t, free, Options{}), decodetest.FFmpeg(t, stated, "-f mp3")
	if len(got) != len(want) || !(decodetest.Distance(got, want) < tolerance) {
		t.Errorf("%d samples differ from ffmpeg's %d", len(got), len(want))
	}
}

func TestGaplessHeaderRestoresTheOriginal(t *testing.T) {
	const rate = 44100
	pcm := decodetest.Sound(rate/2, rate, 2)
	want := make([]float32, len(pcm)/2)
	for i := range want {
		want[i] = float32(int16(binary.LittleEndian.Uint16(pcm[2*i:]))) / 32768
	}
	for _, settings := range []string{"-b 320", "-V 0 -p", "--freeformat -b 555"} {
		got := decodeAll(t, lameEncode(t, rate, settings+" --lowpass -1"), Options{})
		// One sample out of step would differ by 0.04.
		if len(got) != len(want) {
			t.Errorf("%s: got %d samples, want %d", settings, len(got), len(want))
		} else if difference := decodetest.Distance(got, want); difference > 0.015 {
			t.Errorf("%s: RMS difference from the original is %.2g", settings, difference)
		}
	}
}
