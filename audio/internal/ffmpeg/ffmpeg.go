// Package ffmpeg decodes local files through the ffmpeg program. The sound
// comes back at its own rate with all its channels, so it is mixed and
// resampled like any other.
package ffmpeg

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strconv"
	"time"

	"github.com/mira/mira/audio/internal/decode"
	"github.com/mira/mira/audio/internal/pcm"
	"github.com/mira/mira/audio/internal/sniff"
	"github.com/mira/mira/audio/internal/tags"
)

// ErrNoSound marks a file, such as a silent video, without an audio stream.
var ErrNoSound = errors.New("it has no audio stream")

// A Program is an installed ffmpeg, and the time that one run of it may take.
type Program struct {
	Path    string
	Timeout time.Duration
}

// A File is a decode.Stream. Each seek starts a new process.
type File struct {
	Tags tags.Tags

	ctx     context.Context
	program Program
	path    string
	warn    func(string)
	layout  pcm.Layout
	frames  int64

	process *process
	buffer  []byte
	mixer   pcm.Mixer
}

// Open learns the layout, length and tags of the file at path. The caller
// must seek before reading, and close the file.
func (p Program) Open(ctx context.Context, path string, format sniff.Format, warn func(string)) (*File, error) {
	f := &File{ctx: ctx, program: p, path: path, warn: warn}
	if err := f.probe(format); err != nil {
		return nil, err
	}
	f.buffer = make([]byte, pcm.BufferSize)
	return f, nil
}

// Info gives the sound's own rate and its length.
func (f *File) Info() decode.Info { return decode.Info{Rate: f.layout.Rate, Frames: f.frames} }

// SeekFrame starts decoding at a frame, as exactly as the container's clock allows.
func (f *File) SeekFrame(frame int64) (err error) {
	f.Close()
	var seek []string
	if frame > 0 {
		seek = []string{"-ss", strconv.FormatFloat(float64(frame)/f.layout.Rate, 'f', 6, 64)}
	}
	// Naming the sound's own layout matters only if it changes midway.
	f.process, err = f.start("error", seek, "-ar", strconv.Itoa(int(f.layout.Rate)), "-ac", strconv.Itoa(f.layout.Channels),
		"-flush_packets", "0", "-f", "f32le", "pipe:1")
	return err
}

// Read delivers the mean of the channels.
func (f *File) Read(mono []float32) (int, error) {
	if f.process == nil {
		return 0, io.EOF
	}
	size := f.layout.FrameSize()
	got, err := io.ReadFull(f.process, f.buffer[:min(len(mono), len(f.buffer)/size)*size])
	f.mixer.Mix(mono[:got/size], f.buffer, f.layout, f.warn)
	if err != nil {
		if err = f.process.wait(); err == nil {
			f.reportDamage()
		}
		f.process, err = nil, cmp.Or(err, io.EOF)
	}
	return got / size, err
}

// Close ends the running process, if there is one.
func (f *File) Close() {
	if f.process != nil {
		f.process.stop()
		f.reportDamage()
		f.process = nil
	}
}

func (f *File) reportDamage() {
	if complaint := f.process.complaint(); complaint != "" {
		f.warn("ffmpeg met damage: " + complaint)
	}
}
