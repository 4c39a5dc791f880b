package ffmpeg

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"time"

	"github.com/mira/mira/audio/internal/decode"
	"github.com/mira/mira/audio/internal/pcm"
	"github.com/mira/mira/audio/internal/sniff"
	"github.com/mira/mira/audio/internal/tags"
)

var (
	statedLength   = regexp.MustCompile(`(?m)^  Duration: (\d+):(\d\d):(\d\d\.\d+),`)
	measuredLength = regexp.MustCompile(`(?m)^out_time_us=(\d+)`)
)

// probe has ffmpeg write an instant of the sound as WAV, whose header then
// holds the rate, the channels and the tags. So ffprobe is not needed.
func (f *File) probe(format sniff.Format) error {
	metadata := "0"
	if format == "opus" || format == "ogg" {
		metadata = "0:s:a:0" // Ogg keeps tags with the stream
	}
	output, log, err := f.run("info", "-t", "0.01", "-map_metadata", metadata, "-c:a", "pcm_f32le", "-f", "wav", "pipe:1")
	if err != nil {
		return err
	}
	wav := io.NewSectionReader(bytes.NewReader(output), 0, int64(len(output)))
	layout, _, err := pcm.WAV(wav)
	if err != nil {
		return errors.New("ffmpeg decodes no sound from it")
	}
	if err := decode.CheckLayout(layout.Rate, layout.Channels); err != nil {
		return err
	}
	f.layout = pcm.Layout{Rate: layout.Rate, Channels: layout.Channels, Coding: pcm.Float, Size: 4}
	f.Tags = tags.Read(wav, wav, sniff.WAV)
	length, err := f.length(log)
	f.frames = int64(length.Seconds() * layout.Rate)
	return err
}

// length takes the duration from the log. A live recording states none, and a
// raw stream's is a poor guess; then ffmpeg walks the packets, undecoded.
func (f *File) length(log []byte) (time.Duration, error) {
	if m := statedLength.FindSubmatch(log); m != nil && !bytes.Contains(log, []byte("Estimating duration from bitrate")) {
		if length, err := time.ParseDuration(fmt.Sprintf("%sh%sm%ss", m[1], m[2], m[3])); err == nil {
			return length, nil
		}
	}
	progress, _, err := f.run("error", "-c:a", "copy", "-progress", "pipe:1", "-f", "null", "-")
	var micros int64
	for _, m := range measuredLength.FindAllSubmatch(progress, -1) {
		micros, _ = strconv.ParseInt(string(m[1]), 10, 48) // saturates
	}
	return time.Duration(micros) * time.Microsecond, err
}

// run returns the output and the log of a whole run.
func (f *File) run(logLevel string, args ...string) (output, log capped, err error) {
	p, err := f.start(logLevel, nil, args...)
	if err != nil {
		return nil, nil, err
	}
	_, _ = io.Copy(&output, p) // wait gives the cause
	err = p.wait()
	return output, p.log, err
}
