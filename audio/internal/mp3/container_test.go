package mp3

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

func emptyFrame(r recipe) []byte {
	data := make([]byte, r.header().frameBytes(0))
	binary.BigEndian.PutUint32(data, uint32(r.header()))
	return data
}

func xingFrame(r recipe, audioBytes, delay, padding int) []byte {
	data := emptyFrame(r)
	xing := data[headerBytes+r.header().sideInfoBytes():]
	copy(xing, "Xing\x00\x00\x00\x03........LAME3.100")
	binary.BigEndian.PutUint32(xing[8:], uint32(r.frames))
	binary.BigEndian.PutUint32(xing[12:], uint32(len(data)+audioBytes))
	binary.BigEndian.PutUint32(xing[36:], uint32(delay<<12|padding))
	return data
}

func vbriFrame(r recipe, audioBytes, delay int) []byte {
	data := emptyFrame(r)
	copy(data[36:], "VBRI\x00\x01")
	binary.BigEndian.PutUint16(data[42:], uint16(delay))
	binary.BigEndian.PutUint32(data[46:], uint32(len(data)+audioBytes))
	binary.BigEndian.PutUint32(data[50:], uint32(r.frames))
	return data
}

func id3v2Tag(body []byte) []byte {
	n := len(body)
	return append([]byte{'I', 'D', '3', 3, 0, 0, byte(n >> 21 & 127), byte(n >> 14 & 127), byte(n >> 7 & 127), byte(n & 127)}, body...)
}

func id3v1Tag() []byte { return append([]byte("TAG"), make([]byte, id3v1Bytes-3)...) }

func apeTag(body []byte) []byte {
	footer := make([]byte, apeFooterBytes)
	copy(footer, "APETAGEX")
	binary.LittleEndian.PutUint32(footer[12:], uint32(len(body)+apeFooterBytes))
	footer[23] = 0x80
	return slices.Concat(footer, body, footer)
}

func freeFormat(frames [][]byte) [][]byte {
	for _, f := range frames {
		f[2] &= 0x0f
	}
	return frames
}

func noise(n int) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

func TestOnlyTheAudioIsDecoded(t *testing.T) {
	r := recipe{midSide: true, frames: 12}
	frames, audio := r.build(), r.stream()
	front, back := slices.Concat(frames[:5]...), slices.Concat(frames[5:]...)
	want := decodeAll(t, audio, narrow)
	for _, c := range []struct {
		name    string
		parts   [][]byte
		damaged bool
	}{
		{"cover art that looks like frames", [][]byte{id3v2Tag(slices.Concat(audio, noise(2<<20))), id3v2Tag(nil), audio}, false},
		{"APE and ID3v1", [][]byte{audio, apeTag(audio), id3v1Tag()}, false},
		{"a tag in the middle", [][]byte{front, id3v2Tag(audio), back}, false},
		{"junk at both ends", [][]byte{noise(200_000), audio, noise(5000)}, false},
		{"junk in the middle", [][]byte{front, noise(300_000), back}, true},
		{"a false header", [][]byte{front, {0}, frames[0][:90], back}, true},
		{"another sample rate", [][]byte{audio, recipe{rateIndex: 1, frames: 80}.stream()}, true},
		{"a cut last frame", [][]byte{audio, frames[0][:500]}, false},
		{"free format", freeFormat(r.build()), false},
	} {
		d := open(t, slices.Concat(c.parts...), narrow)
		if got := readRest(t, d); !slices.Equal(got, want) || d.Damaged() != c.damaged {
			t.Errorf("%s: got %d samples for %d, damaged = %t", c.name, len(got), len(want), d.Damaged())
		}
	}
}

func TestSummariesTrimTheEncodersGaps(t *testing.T) {
	r := recipe{mono: true, frames: 10}
	audio := r.stream()
	all, xing := decodeAll(t, audio, Options{}), xingFrame(r, len(audio), 576, 1000)
	for name, c := range map[string]struct {
		parts    [][]byte
		from, to int
	}{
		"LAME":       {[][]byte{xing, audio}, 1105, len(all) - 471},
		"VBRI":       {[][]byte{vbriFrame(r, len(audio), 1201), audio}, 1201, len(all)},
		"cut short":  {[][]byte{xing, audio[:len(audio)/2]}, 1105, len(all) / 2},
		"junk after": {[][]byte{xing, audio, noise(99)}, 1105, len(all) - 471},
	} {
		d := open(t, slices.Concat(c.parts...), Options{})
		if got := readRest(t, d); !slices.Equal(got, all[c.from:c.to]) || d.Stream.Length != int64(len(got)) {
			t.Errorf("%s: got %d of %d samples, want %d", name, len(got), d.Stream.Length, c.to-c.from)
		}
	}
}

func TestADamagedFrameBecomesSilence(t *testing.T) {
	for name, c := range map[string]struct {
		crc   bool
		spoil func(side []byte)
	}{
		"checksum":       {true, func(side []byte) { side[5] ^= 1 }},
		"too loud":       {false, func(side []byte) { side[3] |= 0x03; side[4] |= 0xfc }},
		"too many pairs": {false, func(side []byte) { side[2] |= 0x07; side[3] |= 0xfc }},
	} {
		r := recipe{rateIndex: 3, mono: true, crc: c.crc, frames: 12}
		frames := r.build()
		c.spoil(frame{r.header(), frames[6]}.sideInfo())
		d := open(t, slices.Concat(frames...), Options{})
		got := readRest(t, d)
		frames[6] = emptyFrame(r)
		if !slices.Equal(got, decodeAll(t, slices.Concat(frames...), Options{})) || !d.Damaged() {
			t.Errorf("%s: the frame was not silenced and reported", name)
		}
	}
}

func TestOtherDataIsRefused(t *testing.T) {
	layer2 := bytes.Repeat(append([]byte{0xff, 0xfd, 0x90, 0}, make([]byte, 518)...), 20)
	for _, data := range [][]byte{nil, []byte("text"), id3v2Tag(nil), noise(3 << 20), bytes.Repeat([]byte{0xff}, 9999), layer2} {
		if _, err := Open(bytes.NewReader(data), int64(len(data)), Options{}); !errors.Is(err, ErrNoFrames) {
			t.Errorf("%d bytes: got %v", len(data), err)
		}
	}
}
