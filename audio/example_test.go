package audio_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/mira/mira/audio"
	"github.com/mira/mira/internal/synth"
)

func Example() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "track.wav")
	if err := synth.WriteWAV(path, synth.Styles()[0].Clip(1, 65, 8000), 8000); err != nil {
		log.Panic(err)
	}

	reader, err := audio.NewReader(audio.Options{})
	if err != nil {
		log.Panic(err)
	}
	track, err := reader.Read(context.Background(), path)
	if err != nil {
		log.Panic(err)
	}
	excerpt := track.Excerpts[0]
	fmt.Println(track.Format, track.Duration, excerpt.Start, len(excerpt.Samples))
	// Output: wav 1m5s 30s 348000
}
