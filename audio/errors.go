package audio

import (
	"errors"

	"github.com/mira/mira/audio/internal/ffmpeg"
)

// Causes of a failed [Reader.Read], for [errors.Is]. After ErrNoFFmpeg and
// ErrUnfinished the same file may well succeed another time.
var (
	ErrNotAudio = errors.New("not an audio file")
	ErrSilent   = errors.New("silent")
	ErrTooShort = errors.New("too short")
	ErrNoFFmpeg = errors.New("ffmpeg is not installed")
	// ErrUnfinished means that ffmpeg ran out of time, was killed or did not start.
	ErrUnfinished = ffmpeg.ErrUnfinished
)
