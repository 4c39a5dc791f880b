// Package mp3 decodes MPEG-1, MPEG-2 and MPEG-2.5 Layer III audio, after
// ISO/IEC 11172-3 and 13818-3.
//
// It can decode every channel in full, or do only the work that the low
// frequencies of a mono mix need. Both give the same samples in that band.
package mp3

import (
	"errors"
	"io"
	"math"

	"github.com/mira/mira/audio/internal/window"
)

// ErrNoFrames means that the file is not Layer III audio.
var ErrNoFrames = errors.New("no MP3 frames found")

const (
	// warmUpGranules is how far back the two filter banks remember.
	warmUpGranules = 2
	// maxLeftOver is the most bytes after the last frame that pass for a tag of
	// some unknown kind. More may be lost audio, or audio at another rate.
	maxLeftOver = 64 << 10
)

// Options choose how much of a stream to decode. The zero value decodes all.
type Options struct {
	// Mono gives the mean of the channels.
	Mono bool
	// Bandwidth, if not 0, is the highest frequency in Hz that has to be right.
	// The decoder may then deliver a half or a quarter of the sample rate.
	Bandwidth float64
}

// Info describes a stream.
type Info struct {
	Rate     int
	Channels int
	Length   int64 // samples a channel, without the encoder's delay and padding
}

// Decoder reads one stream.
type Decoder struct {
	// These come first, so that no vector in them straddles two cache lines.
	samples [2][2 * granuleLines]float32
	frames  frameDecoder

	// Stream is the audio as encoded, and Output what Read delivers. Output
	// sample i lies at the same instant as sample i*Stream.Rate/Output.Rate.
	Stream, Output Info

	origin    scanner // at the first audio frame
	scanner   scanner
	mark      scanner // shortly before the last seek, so that going back there is cheap
	marked    int64   // its frame
	lead      int64   // output samples before the real audio
	position  int64   // of the next sample to deliver, lead not counted
	next      int64   // the number of the frame that the scanner is at
	endsEarly bool
}

// Open finds the stream in the first size bytes of file.
func Open(file io.ReaderAt, size int64, options Options) (*Decoder, error) {
	whole := window.New(file, size)
	end := audioEnd(whole)
	whole.Close()
	d := &Decoder{origin: scanner{file: window.New(file, end)}}
	found := d.origin.start()
	if found {
		d.plan(d.measure(), options)
	}
	err := errors.Join(whole.Err(), d.origin.file.Err())
	if err == nil && !found {
		err = ErrNoFrames
	}
	if err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

// Close frees the decoder's buffer, and leaves the file open.
func (d *Decoder) Close() { d.origin.file.Close() }

// Damaged reports whether reading has met junk between frames, much of it after
// them, or a frame that had to be replaced by silence.
func (d *Decoder) Damaged() bool { return d.scanner.junk > 0 || d.endsEarly || d.frames.silenced }

// measure sets d.Stream, moves d.origin past any summary frame and returns the
// number of samples before the real audio.
func (d *Decoder) measure() int64 {
	streamBytes := d.origin.file.Size() - d.origin.offset
	ahead := d.origin
	first, ok := ahead.next()
	var s summary
	if ok {
		if s, ok = readSummary(first); ok {
			d.origin = ahead
		}
	}
	// Some encoders write wrong checksums throughout.
	ahead = d.origin
	first, ok = ahead.next()
	d.frames.checkCRC = ok && first.hasCRC() && first.crcMatches()

	h := d.origin.first
	if !s.describes(streamBytes, h) {
		frames, leftOver := d.origin.count()
		if frames != s.frames {
			s.frames, s.trail = frames, 0
		}
		d.endsEarly = leftOver > maxLeftOver
	}
	d.Stream = Info{h.rate(), h.channels(), max(s.frames*int64(h.samples())-s.lead-s.trail, 0)}
	return s.lead
}

// plan chooses the subbands to keep and the rate to synthesise them at.
func (d *Decoder) plan(lead int64, options Options) {
	rate, kept, step := d.Stream.Rate, subbands, 1
	if options.Bandwidth > 0 {
		// A subband's filter reaches half-way into its neighbours.
		kept = int(min(math.Ceil(options.Bandwidth*2*subbands/float64(rate)+0.5), subbands))
	}
	for step < 4 && kept < subbands/(2*step) && rate%(2*step) == 0 {
		step *= 2
	}
	d.Output = Info{rate / step, d.Stream.Channels, (d.Stream.Length + int64(step) - 1) / int64(step)}
	if options.Mono {
		d.Output.Channels = 1
	}
	d.lead, d.scanner, d.mark = lead/int64(step), d.origin, d.origin
	d.frames.init(d.origin.first, newFilterBank(kept, step, int(lead)%step), d.Output.Channels)
}

// SetPosition makes the next Read start at an output sample. What follows is
// exactly what reading from the start would give.
func (d *Decoder) SetPosition(sample int64) { d.position = max(sample, 0) }

// Invert makes a mono mix half the difference of two channels, or their mean again.
func (d *Decoder) Invert(on bool) { d.frames.inverted, d.next = on, math.MaxInt64 }

// Read fills dst with interleaved samples, in which 1 is full scale, and
// returns how many it wrote for each channel. At the end it returns io.EOF.
func (d *Decoder) Read(dst []float32) (int, error) {
	channels := d.Output.Channels
	perFrame := int64(d.origin.first.granules() * subbandLines * d.frames.bank.width)
	done, wanted := 0, len(dst)/channels
	for done < wanted {
		at := d.lead + d.position
		if d.position >= d.Output.Length || !d.reach(at/perFrame) {
			if err := d.origin.file.Err(); err != nil {
				return done, err
			}
			return done, io.EOF
		}
		from := at % perFrame
		n := min(int64(wanted-done), perFrame-from, d.Output.Length-d.position)
		d.deliver(dst[done*channels:], from, from+n)
		done += int(n)
		d.position += n
	}
	return done, nil
}

func (d *Decoder) deliver(dst []float32, from, to int64) {
	if d.Output.Channels == 1 {
		copy(dst, d.samples[0][from:to])
		return
	}
	for i := range to - from {
		dst[2*i], dst[2*i+1] = d.samples[0][from+i], d.samples[1][from+i]
	}
}

// reach leaves the numbered frame in d.samples, if the stream has it. Frames
// before it only feed the bit reservoir, or are passed over.
func (d *Decoder) reach(number int64) bool {
	lead := d.origin.first.framesToFillReservoir() + warmUpGranules
	if number < d.next-1 {
		if d.scanner, d.next = d.mark, d.marked; number < d.marked+lead {
			d.scanner, d.next = d.origin, 0
		}
		d.frames.reservoir.size, d.frames.voices = 0, [2]voice{}
	}
	for ; d.next <= number; d.next++ {
		if number-d.next == lead {
			d.mark, d.marked = d.scanner, d.next
		}
		f, ok := d.scanner.next()
		if !ok {
			return false
		}
		if ahead := number - d.next; ahead*int64(f.granules()) <= warmUpGranules {
			d.frames.decode(&d.samples, f)
		} else if ahead <= lead {
			d.frames.reservoir.add(f.mainData())
		}
	}
	return true
}
