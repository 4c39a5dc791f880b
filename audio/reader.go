package audio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/mira/mira/audio/internal/decode"
	"github.com/mira/mira/audio/internal/ffmpeg"
	"github.com/mira/mira/audio/internal/flac"
	"github.com/mira/mira/audio/internal/pcm"
	"github.com/mira/mira/audio/internal/resample"
	"github.com/mira/mira/audio/internal/sniff"
	"github.com/mira/mira/audio/internal/tags"
	"github.com/mira/mira/audio/internal/vorbis"
)

// Options configure a [Reader]. The zero value is ready to use.
type Options struct {
	// Settings default to [DefaultSettings].
	Settings Settings
	// Excerpts above 1 asks for that many, spread evenly over a long track,
	// or as many as fit without overlap.
	Excerpts int
	// FullBand makes decoders produce even the frequencies that the
	// resampler then removes. It is slower, and the reference for their
	// short cuts.
	FullBand bool
	// FFmpegTimeout limits each run of ffmpeg. The default is a minute.
	FFmpegTimeout time.Duration
}

// A Reader reads excerpts. It keeps its buffers and filters from file to file,
// so it serves one goroutine.
type Reader struct {
	options    Options
	decoders   map[sniff.Format]decode.Decoder
	resamplers map[float64]*resample.Resampler
	buffers    [][]float32
}

// NewReader checks the options and returns a Reader.
func NewReader(o Options) (*Reader, error) {
	o.Settings = cmp.Or(o.Settings, DefaultSettings())
	o.FFmpegTimeout = cmp.Or(o.FFmpegTimeout, time.Minute)
	if err := o.Settings.Validate(); err != nil {
		return nil, err
	}
	if o.Excerpts < 0 || o.Excerpts > MaxExcerpts {
		return nil, fmt.Errorf("cannot take %d excerpts of a track; ask for 1 to %d", o.Excerpts, MaxExcerpts)
	}
	return &Reader{
		options:    o,
		decoders:   map[sniff.Format]decode.Decoder{},
		resamplers: map[float64]*resample.Resampler{},
	}, nil
}

// Read returns the excerpts of the file at path.
//
// A damaged file that still yields three seconds of sound succeeds, with
// warnings. Any error is an [io/fs.PathError], even after a decoder's panic;
// the Track then holds no excerpt, but what else was learnt.
func (r *Reader) Read(ctx context.Context, path string) (track Track, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			clear(r.decoders) // their state is unknown
			err = fmt.Errorf("the %s decoder failed on it: %v", track.Format, cause)
		}
		if err != nil {
			track.Excerpts, err = nil, pathError(path, cmp.Or(ctx.Err(), err))
		}
	}()
	file, whole, err := openRegular(path)
	if err != nil {
		return track, err
	}
	defer func() { _ = file.Close() }()
	format, err := r.readBuiltIn(ctx, whole, &track)
	if errors.Is(err, decode.ErrUnsupported) {
		err = r.readThroughFFmpeg(ctx, path, format, err, &track)
	}
	return track, err
}

// readBuiltIn fails with decode.ErrUnsupported if ffmpeg should try.
func (r *Reader) readBuiltIn(ctx context.Context, file *io.SectionReader, track *Track) (sniff.Format, error) {
	format, data, err := sniff.Detect(file, sniff.Deep)
	if err != nil {
		return format, err
	}
	if format == sniff.Foreign {
		return format, ErrNotAudio
	}
	track.Format, track.Tags = string(format), Tags(tags.Read(file, data, format))
	decoder := r.decoder(format)
	if decoder == nil {
		return format, fmt.Errorf("the %s format is %w", format, decode.ErrUnsupported)
	}
	source := decode.Source{Data: data, Warn: track.warn}
	if !r.options.FullBand {
		source.Band = resample.Band(r.options.Settings.Rate)
	}
	stream, err := decoder.Open(source)
	if err != nil {
		return format, err
	}
	return format, r.cut(ctx, stream, track)
}

// decoder returns the built-in decoder of a format, or nil.
func (r *Reader) decoder(format sniff.Format) decode.Decoder {
	d, ok := r.decoders[format]
	if ok {
		return d
	}
	switch format {
	case sniff.WAV:
		d = pcm.NewDecoder(pcm.WAV)
	case sniff.AIFF:
		d = pcm.NewDecoder(pcm.AIFF)
	case sniff.AU:
		d = pcm.NewDecoder(pcm.AU)
	case sniff.MP3:
		d = &mp3Decoder{}
	case sniff.FLAC:
		d = &flac.Decoder{}
	case sniff.Vorbis:
		d = &vorbis.Decoder{}
	}
	r.decoders[format] = d
	return d
}

func (r *Reader) readThroughFFmpeg(ctx context.Context, path string, format sniff.Format, why error, track *Track) error {
	program, err := FindFFmpeg()
	switch {
	case err != nil && format == sniff.Unknown:
		return ErrNotAudio
	case err != nil:
		return fmt.Errorf("%w, and %w; install it, put it on PATH and run again", why, err)
	}
	track.Excerpts, track.Warnings = nil, nil
	s := r.options.Settings
	request := ffmpeg.Request{Path: path, Format: format, First: s.Start, Seconds: s.Seconds, Warn: track.warn}
	file, err := ffmpeg.Program{Path: program, Timeout: r.options.FFmpegTimeout}.Open(ctx, request)
	switch {
	case err != nil && format == sniff.Unknown && !errors.Is(err, ErrUnfinished):
		return ErrNotAudio
	case errors.Is(err, ffmpeg.ErrNoSound):
		return fmt.Errorf("%w: %w", ErrSilent, err)
	case err != nil:
		return err
	}
	defer file.Close()
	track.Tags = Tags(tags.Tags(track.Tags).Or(file.Tags))
	return r.cut(ctx, file, track)
}
