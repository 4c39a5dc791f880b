package mp3

import (
	"bytes"
	"encoding/binary"
)

// decoderDelay is the samples by which the two filter banks delay the signal.
const decoderDelay = 529

// summary is what an encoder wrote about the stream in a silent first frame.
type summary struct {
	frames, bytes int64 // 0 if not stated; bytes counts the summary's own frame
	lead, trail   int64 // decoded samples before and after the real audio
}

// readSummary reports whether f is a Xing, Info or VBRI frame, and its content.
func readSummary(f frame) (summary, bool) {
	// Encoders disagree on whether a CRC moves the Xing header.
	for _, at := range []int{headerBytes + f.sideInfoBytes(), f.mainDataStart()} {
		if data := f.bytes[at:]; len(data) >= 8 && (string(data[:4]) == "Xing" || string(data[:4]) == "Info") {
			return readXing(data), true
		}
	}
	const vbriStart, vbriBytes = 36, 18
	if len(f.bytes) >= vbriStart+vbriBytes && bytes.HasPrefix(f.bytes[vbriStart:], []byte("VBRI")) {
		data := f.bytes[vbriStart:]
		return summary{
			lead:   int64(binary.BigEndian.Uint16(data[6:])),
			bytes:  int64(binary.BigEndian.Uint32(data[10:])),
			frames: int64(binary.BigEndian.Uint32(data[14:])),
		}, true
	}
	return summary{}, false
}

func readXing(data []byte) summary {
	present := data[7]
	data = data[8:]
	var fields [4]int64 // frames, bytes, seek table, quality
	for i, size := range [4]int{4, 4, 100, 4} {
		if present>>i&1 == 0 {
			continue
		}
		if len(data) < size {
			return summary{}
		}
		fields[i], data = int64(binary.BigEndian.Uint32(data)), data[size:]
	}
	s := summary{frames: fields[0], bytes: fields[1]}
	if len(data) >= 24 && writesLAMEHeader(string(data[:4])) {
		gaps := int64(binary.BigEndian.Uint32(data[20:]))
		s.lead = gaps>>12&0xfff + decoderDelay
		s.trail = max(gaps&0xfff-decoderDelay, 0)
	}
	return s
}

func writesLAMEHeader(encoder string) bool {
	return encoder == "LAME" || encoder == "Lavf" || encoder == "Lavc"
}

// describes reports whether the summary fits a stream of that many bytes. It
// does not once a file has been cut or joined to another.
func (s summary) describes(streamBytes int64, h header) bool {
	const fewestFrameBytes = 13
	return s.bytes == streamBytes && s.frames*fewestFrameBytes <= s.bytes && s.bytes <= (s.frames+1)*maxFrameBytes &&
		s.frames*int64(h.samples()) > s.lead+s.trail
}
