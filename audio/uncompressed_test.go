package audio

import (
	"bytes"
	"encoding/binary"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestEveryUncompressedCoding(t *testing.T) {
	outputs := []string{"-rf64 always rf64.wav", "-af pan=5.1|c0=c0|c1=c0|c2=c0|c3=c0|c4=c0|c5=c0 six.wav"}
	for extension, codings := range map[string]string{
		"wav":  "u8 s16le s24le s32le f32le f64le alaw mulaw",
		"aiff": "u8 s8 s16be s16le s24be s32be f32be f64be alaw mulaw",
		"au":   "s8 s16be s24be s32be f32be f64be alaw mulaw",
	} {
		for coding := range strings.FieldsSeq(codings) {
			outputs = append(outputs, "-af pan=stereo|c0=1.5*c0|c1=0.5*c0 -c:a pcm_"+coding+" "+coding+"."+extension)
		}
	}
	paths := transcode(t, saveAs(t, "in.wav", monoWAV(sweep, 4, 16000)), outputs...)
	t.Setenv("PATH", "")
	reader := readerWith(t, Options{})
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			track, within := trackAt(t, reader, path), 3e-4
			if name := filepath.Base(path); strings.Contains(name, "8.") || strings.Contains(name, "law") {
				within = 6e-3
			}
			expectSweep(t, track.Excerpts[0], 0, within)
			expectWarning(t, track, "")
			if track.Duration != 4*time.Second || "."+track.Format != filepath.Ext(path) {
				t.Errorf("got %s of %s", track.Duration, track.Format)
			}
		})
	}
}

func bigEndianWAV(sound []byte) []byte {
	sound = slices.Clone(sound)
	for sample := range slices.Chunk(sound, 2) {
		slices.Reverse(sample)
	}
	const header = "RIFX\x00\x00\x00\x00WAVEfmt \x00\x00\x00\x10\x00\x01\x00\x02\x00\x00\x2e\xe0\x00\x00\xbb\x80\x00\x04\x00\x10data"
	return append(binary.BigEndian.AppendUint32([]byte(header), uint32(len(sound))), sound...)
}

func TestWAVFilesAsProgramsWriteThem(t *testing.T) {
	sound := int16Frames(sampleOf(sweep, 4, 12000), 2)
	format, data := formatChunk(1, 2, 12000, 16), riffChunk("data", sound)
	odd, bulky := []byte("odd"), riffChunk("junk", bytes.Repeat([]byte{0x55}, 9001))
	tests := map[string]struct {
		file    []byte
		warning string
	}{
		"unknown chunks":    {wavOf(riffChunk("bext", odd), format, riffChunk("\x01\x02\x03\x04", odd), data, bulky), ""},
		"no pad byte":       {wavOf(sizedChunk("bext", 3, odd), format, sizedChunk("junk", 3, odd), data), ""},
		"format last":       {wavOf(data, format), ""},
		"no form size":      {sizedChunk("RIFF", 0, slices.Concat([]byte("WAVE"), format, data)), ""},
		"size never set":    {wavOf(format, sizedChunk("data", 0, sound)), ""},
		"written to a pipe": {wavOf(format, sizedChunk("data", math.MaxUint32, sound)), ""},
		"size too small":    {wavOf(format, sizedChunk("data", 4000, sound)), "longer than its header"},
		"cut mid-frame":     {wavOf(format, sizedChunk("data", 1e7, slices.Concat(sound, []byte{1, 2}))), "shorter than its header"},
		"between ID3 tags":  {slices.Concat(id3Tag("x", 9000), wavOf(format, data), id3Tag("x", 9000)), ""},
		"padded to a block": {append(wavOf(format, data), make([]byte, 60000)...), ""},
		"big-endian":        {bigEndianWAV(sound), ""},
	}
	t.Setenv("PATH", "")
	reader := readerWith(t, Options{})
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			track := trackAt(t, reader, saveAs(t, "x", test.file))
			expectSweep(t, track.Excerpts[0], 0, 2e-5)
			expectWarning(t, track, test.warning)
			if track.Duration != 4*time.Second {
				t.Errorf("it lasts %s", track.Duration)
			}
		})
	}
}

// id3Tag returns an ID3v2.3 tag with a title, after a picture of some size.
func id3Tag(title string, picture int) []byte {
	frame := func(id string, body []byte) []byte {
		return slices.Concat(binary.BigEndian.AppendUint32([]byte(id), uint32(len(body))), []byte{0, 0}, body)
	}
	body := slices.Concat(frame("APIC", make([]byte, picture)), frame("TIT2", []byte("\x00"+title)))
	n := len(body)
	return append([]byte{'I', 'D', '3', 3, 0, 0, byte(n >> 21 & 127), byte(n >> 14 & 127), byte(n >> 7 & 127), byte(n & 127)}, body...)
}

func TestSamplesThatAreNoNumbersBecomeSilence(t *testing.T) {
	var narrow, wide []byte
	for i, v := range sampleOf(sweep, 4, 16000) {
		for _, sample := range []float64{2 * v, []float64{math.NaN(), math.Inf(-1), 1e35}[i%3]} {
			narrow = binary.LittleEndian.AppendUint32(narrow, math.Float32bits(float32(sample)))
			wide = binary.LittleEndian.AppendUint64(wide, math.Float64bits(sample))
		}
	}
	for bits, sound := range map[int][]byte{32: narrow, 64: wide} {
		track := trackAt(t, readerWith(t, Options{}), saveAs(t, "x.wav", wavOf(formatChunk(3, 2, 16000, bits), riffChunk("data", sound))))
		expectSweep(t, track.Excerpts[0], 0, 3e-4)
		expectWarning(t, track, "NaN")
	}
}

func TestHeadersPastTheLimitsAreRefused(t *testing.T) {
	data := riffChunk("data", make([]byte, 1000))
	for want, file := range map[string][]byte{
		"it has 0 channels":            wavOf(formatChunk(1, 0, 8000, 16), data),
		"it has 65 channels":           wavOf(formatChunk(1, 65, 8000, 16), data),
		"sample rate is 0 Hz":          wavOf(formatChunk(1, 1, 0, 16), data),
		"sample rate is 2000000000 Hz": wavOf(formatChunk(1, 1, 2e9, 16), data),
		"format chunk is missing":      wavOf(data),
		"no sound chunk":               wavOf(formatChunk(1, 1, 8000, 16)),
	} {
		if _, err := readerWith(t, Options{}).Read(t.Context(), saveAs(t, "x.wav", file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
