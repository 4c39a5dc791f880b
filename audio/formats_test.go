package audio

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/mira/mira/audio/internal/decodetest"
)

// compressed writes that many seconds of 44.1 kHz stereo noise with an ffmpeg encoder.
func compressed(t testing.TB, seconds, encoding string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "track")
	const stereo = "-filter_complex amerge,pan=stereo|c0=0.7*c0+0.3*c1|c1=0.3*c0+0.7*c1 "
	noise := "-f lavfi -i anoisesrc=color=pink:r=44100:a=0.5:d=" + seconds + ":seed="
	data := decodetest.Convert(t, nil, "ffmpeg "+noise+"1 "+noise+"2 "+stereo+encoding+" OUT")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func BenchmarkCompressedExcerpt(b *testing.B) {
	for _, c := range []struct {
		name, encoding string
		fullBand       bool
	}{
		{"mp3", "-b:a 192k -f mp3", false},
		{"mp3-full-band", "-b:a 192k -f mp3", true},
		{"flac", "-sample_fmt s16 -f flac", false},
		{"vorbis", "-c:a libvorbis -q:a 5 -f ogg", false},
	} {
		b.Run(c.name, func(b *testing.B) {
			path := compressed(b, "61", c.encoding)
			reader, err := NewReader(Options{Settings: DefaultSettings(), FullBand: c.fullBand})
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				if _, err := reader.Read(b.Context(), path); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
