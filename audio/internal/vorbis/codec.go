package vorbis

import (
	"bytes"
	"slices"

	library "github.com/jfreymuth/vorbis"

	"github.com/mira/mira/audio/internal/decode"
	"github.com/mira/mira/internal/simd"
)

const (
	identificationMagic = "\x01vorbis"
	setupMagic          = "\x05vorbis"
	identificationBytes = 30
	// loudest, an RMS level, is 24 dB above full scale, which only damage reaches.
	loudest = 16
)

// codec turns packets into mono samples, and the library's panics into failures.
type codec struct {
	library.Decoder
	interleaved []float32
}

func (c *codec) readHeaders(identification, setup []byte) (err error) {
	defer func() {
		if recover() != nil {
			err = errHeader
		}
	}()
	if len(identification) < identificationBytes || !bytes.HasPrefix(setup, []byte(setupMagic)) {
		return errHeader
	}
	if short, long := identification[28]&15, identification[28]>>4; short < 6 || long < short || long > 13 {
		return errHeader
	}
	if c.ReadHeader(identification) != nil {
		return errHeader
	}
	if err := decode.CheckLayout(float64(c.SampleRate()), c.Channels()); err != nil {
		return err
	}
	if setup, err = safeSetup(setup); err != nil {
		return err
	}
	if c.ReadHeader(setup) != nil {
		return errHeader
	}
	c.interleaved = make([]float32, c.BufferSize())
	return nil
}

// decode returns the packet's samples in mono's memory, or false if it is damaged.
func (c *codec) decode(mono []float32, packet []byte) (_ []float32, ok bool) {
	defer func() { ok = recover() == nil && ok }()
	if len(packet) == 0 {
		return mono[:0], true
	}
	samples, err := c.DecodeInto(packet, c.interleaved)
	channels := c.Channels()
	mono = slices.Grow(mono[:0], len(samples)/channels)[:len(samples)/channels]
	simd.MixChannels(mono, samples, channels)
	return mono, err == nil && simd.Dot(mono, mono) <= loudest*loudest*float32(len(mono))
}
