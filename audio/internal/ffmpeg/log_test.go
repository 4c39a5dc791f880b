package ffmpeg

import (
	"strings"
	"testing"
	"time"
	"unicode/utf8"
)

const (
	described = "[info] Input #0, aac, from 'file:x':\r\n[info]   Duration: 01:02:03.50, bitrate: 130 kb/s\r\n[info] Stream mapping:\r\n"
	guessed   = "[aac @ 0x55d0] [warning] Estimating duration from bitrate, this may be inaccurate\n"
)

func follow(messages string) *log {
	l := newLog()
	l.follow(strings.NewReader(messages))
	return l
}

func TestLog(t *testing.T) {
	const stated = time.Hour + 2*time.Minute + 3500*time.Millisecond
	for messages, want := range map[string]log{
		described:                                     {length: stated},
		guessed + described:                           {},
		"[info]   Duration: N/A, bitrate: N/A\n":      {},
		"[info]     title  : [error] Duration: 1\n":   {},
		"[error] file:a: b.m4a: Invalid data\n":       {complaint: "Invalid data"},
		described + "[aac @ 0x1] [error] Bad band\n":  {length: stated, complaint: "Bad band"},
		"[fatal] Stream map '0' matches no streams\n": {noSound: true, complaint: "Stream map '0' matches no streams"},
	} {
		if got := follow(messages); got.length != want.length || got.noSound != want.noSound || got.complaint != want.complaint {
			t.Errorf("%q: got %+v", messages, got)
		}
	}
}

func FuzzOutput(f *testing.F) {
	f.Add(guessed + described + "[error] x\n")
	f.Add("RIFF....WAVEfmt \x01\x00\x00\x00..data....")
	f.Fuzz(func(t *testing.T, output string) {
		if l := follow(output); l.length < 0 || len(l.complaint) > 200 || !utf8.ValidString(l.complaint) {
			t.Errorf("got %+v", l)
		}
		rest := strings.NewReader(output)
		if header := readHeader(rest); int(header.Size())+rest.Len() != len(output) {
			t.Errorf("a header of %d bytes leaves %d of %d", header.Size(), rest.Len(), len(output))
		}
	})
}
