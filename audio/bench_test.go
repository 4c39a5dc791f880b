package audio

import (
	"fmt"
	"os"
	"testing"
)

func benchmarkRead(b *testing.B, path string) {
	reader := readerWith(b, Options{})
	trackAt(b, reader, path)
	b.ReportAllocs()
	for b.Loop() {
		trackAt(b, reader, path)
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/clip")
}

// BenchmarkRead covers opening, tags, decoding and resampling of 44.1 kHz stereo.
func BenchmarkRead(b *testing.B) {
	sound := int16Frames(sampleOf(sweep, 61, 44100), 2)
	format := formatChunk(1, 2, 44100, 16)
	path := saveAs(b, "x.wav", wavOf(format, riffChunk("data", sound)))
	b.Run("wav16", func(b *testing.B) { benchmarkRead(b, path) })
	b.Run("wav16-two-hours", func(b *testing.B) {
		const size = 2 * 3600 * 44100 * 4
		path := saveAs(b, "x.wav", wavOf(format, sizedChunk("data", size, sound)))
		if err := os.Truncate(path, 44+size); err != nil {
			b.Fatal(err)
		}
		benchmarkRead(b, path)
	})
	for _, coding := range [][2]string{{"pcm_s24le", "wav"}, {"pcm_f32le", "wav"}, {"pcm_s16be", "aiff"}, {"aac", "m4a"}} {
		b.Run(coding[0], func(b *testing.B) {
			benchmarkRead(b, transcode(b, path, fmt.Sprintf("-c:a %s x.%s", coding[0], coding[1]))[0])
		})
	}
}
