// Package flac decodes FLAC (RFC 9639) to the mean of its channels.
//
// It seeks by searching among the frames themselves, so it needs no seek table, and
// it replaces a frame that fails its checksum by silence.
package flac

import (
	"bytes"
	"cmp"
	"errors"
	"io"

	"github.com/mira/mira/audio/internal/decode"
	"github.com/mira/mira/audio/internal/window"
)

const (
	// searchBytes is how much is looked at in one step of a search for a frame,
	// and how close a seek gets.
	searchBytes = 32 << 10
	// maxFailures bounds the time spent on what only looks like frames.
	maxFailures = 1000
)

var (
	errNoFrames = errors.New("it holds no whole FLAC frame")
	errRuined   = errors.New("too many of its FLAC frames are damaged")
)

// Decoder is a decode.Decoder and its own decode.Stream.
type Decoder struct {
	file     *window.Reader
	warn     func(string)
	info     streamInfo
	inverted bool

	current, spare frame
	held, ahead    place // of those two; ahead is zero if spare holds nothing

	start, last place // the frames at both ends
	sought      place // where the last seek landed
	length      int64
	position    int64 // the next sample to deliver, as the frames number it
	failures    int
}

// place is a frame's extent in bytes and in samples.
type place struct{ offset, endOffset, first, end int64 }

// Open reads the metadata and the frames at both ends.
func (d *Decoder) Open(source decode.Source) (decode.Stream, error) {
	if d.file != nil {
		d.file.Close()
	}
	*d = Decoder{file: window.New(source.Data, source.Data.Size()), warn: source.Warn, current: d.current, spare: d.spare}
	info, offset, err := readMetadata(d.file)
	if err == nil {
		err = decode.CheckLayout(float64(info.rate), info.channels)
	}
	if err != nil {
		return nil, cmp.Or(d.file.Err(), err)
	}
	d.info = info
	if !d.find(offset, d.file.Size()) {
		return nil, d.failure(errNoFrames)
	}
	d.findNumbering()
	d.start = d.held
	d.measure()
	return d, d.SeekFrame(0)
}

func (d *Decoder) failure(otherwise error) error {
	if d.failures > maxFailures {
		otherwise = errRuined
	}
	return cmp.Or(d.file.Err(), otherwise)
}

// find holds the first sound frame that starts in [offset, limit).
func (d *Decoder) find(offset, limit int64) bool {
	for offset < limit && d.failures <= maxFailures {
		if seemsFrame := d.readAhead(offset); d.ahead != (place{}) {
			d.current, d.spare, d.held, d.ahead = d.spare, d.current, d.ahead, place{}
			return true
		} else if seemsFrame {
			d.failures++
		}
		data := d.file.At(offset+1, searchBytes)
		if len(data) == 0 {
			break
		}
		skipped, _, _ := bytes.Cut(data, []byte{0xff})
		offset += 1 + int64(len(skipped))
	}
	return false
}

// readAhead leaves the frame at an offset in d.spare, if it is sound. It reports
// whether its header is.
func (d *Decoder) readAhead(offset int64) bool {
	if d.ahead.offset == offset && d.ahead != (place{}) {
		return true
	}
	d.ahead = place{}
	h, ok := d.info.readHeader(d.file.At(offset, maxHeaderBytes))
	if !ok {
		return false
	}
	if size := d.spare.read(d.file.At(offset, d.info.maxFrameBytes(h)), h, &d.info); size > 0 {
		d.ahead = place{offset, offset + int64(size), h.first, h.first + int64(h.samples)}
	}
	return true
}

// restore makes the held frame's samples, and on the way the next one's.
func (d *Decoder) restore() {
	if d.current.restored {
		return
	}
	var next *frame
	if d.readAhead(d.held.endOffset); d.ahead != (place{}) && !d.spare.restored {
		next = &d.spare
	}
	d.current.restore(next, &d.info)
}

// Info describes the stream.
func (d *Decoder) Info() decode.Info {
	return decode.Info{Rate: float64(d.info.rate), Frames: d.length}
}

// Invert implements decode.Stereo.
func (d *Decoder) Invert(on bool) bool {
	d.inverted = on && d.info.channels == 2
	return d.info.channels == 2
}

// SeekFrame moves to a sample.
func (d *Decoder) SeekFrame(sample int64) error {
	d.position = d.start.first + sample
	low, high := d.start, d.last
	if d.sought.end > 0 && d.sought.first <= d.position {
		low = d.sought
	}
	// A guess by the mean size of the frames is seldom far out. Halving bounds the search if it is.
	for step := 0; d.position >= low.end && high.offset-low.endOffset > searchBytes; step++ {
		share := 0.5
		if step%3 < 2 && high.first > d.position {
			share = float64(d.position-low.end) / float64(high.first-low.end)
		}
		span := high.offset - low.endOffset
		guess := low.endOffset + max(int64(share*float64(span))-(low.endOffset-low.offset), 0)
		if found := d.find(guess, high.offset); found && d.held.first <= d.position {
			low = d.held
		} else if high.offset = guess; found {
			high.first = d.held.first
		}
	}
	d.sought = low
	if d.held != low && !d.find(low.offset, low.endOffset) {
		return d.failure(errNoFrames)
	}
	return nil
}

// Read delivers the rest of one frame, or of the silence that stands for lost ones.
func (d *Decoder) Read(mono []float32) (int, error) {
	for d.position >= d.held.end {
		if d.position >= d.start.first+d.length || !d.find(d.held.endOffset, d.file.Size()) {
			return 0, d.failure(io.EOF)
		}
	}
	var n int
	if lost := d.held.first - d.position; lost > 0 {
		d.warn("damaged FLAC frames were replaced by silence")
		n = int(min(lost, int64(len(mono))))
		clear(mono[:n])
	} else {
		d.restore()
		n = d.current.mix(mono, -lost, &d.info, d.inverted)
	}
	d.position += int64(n)
	return n, nil
}
