package mp3

const (
	headerBytes = 4
	// maxFrameBytes fits the largest free-format frame: 640 kbit/s at 8 kHz.
	maxFrameBytes = 5761
	// granuleLines is both the frequency lines and the samples in a granule.
	granuleLines = 576
	subbands     = 32
	subbandLines = granuleLines / subbands
)

// header is the first 32 bits of a frame.
type header uint32

// streamBits are the sync word, version, layer and sample rate, which stay the
// same from frame to frame.
const streamBits header = 0xfffe0c00

var (
	sampleRates = [9]int{44100, 48000, 32000, 22050, 24000, 16000, 11025, 12000, 8000}
	mpeg1Kbps   = [16]int{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}
	mpeg2Kbps   = [16]int{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
)

// valid reports whether h is a Layer III header with no reserved value.
func (h header) valid() bool {
	const syncAndLayer, layer3 = 0xffe60000, 0xffe20000
	return h&syncAndLayer == layer3 && h.version() != 1 && h.bitRateIndex() != 15 && h>>10&3 != 3
}

// continues reports whether h can follow first in one stream.
func (h header) continues(first header) bool {
	return (h^first)&streamBits == 0 && h.bitRateIndex() != 15 && h.freeFormat() == first.freeFormat()
}

// version is 3 for MPEG-1, 2 for MPEG-2 and 0 for MPEG-2.5.
func (h header) version() int      { return int(h >> 19 & 3) }
func (h header) mpeg1() bool       { return h.version() == 3 }
func (h header) hasCRC() bool      { return h>>16&1 == 0 }
func (h header) bitRateIndex() int { return int(h >> 12 & 15) }
func (h header) freeFormat() bool  { return h.bitRateIndex() == 0 }
func (h header) padding() int      { return int(h >> 9 & 1) }
func (h header) jointStereo() bool { return h>>6&3 == 1 }
func (h header) midSide() bool     { return h.jointStereo() && h>>5&1 == 1 }
func (h header) intensity() bool   { return h.jointStereo() && h>>4&1 == 1 }
func (h header) rateIndex() int    { return 3*min(3-h.version(), 2) + int(h>>10&3) }
func (h header) rate() int         { return sampleRates[h.rateIndex()] }
func (h header) samples() int      { return h.granules() * granuleLines }

func (h header) channels() int {
	if h>>6&3 == 3 {
		return 1
	}
	return 2
}

func (h header) granules() int {
	if h.mpeg1() {
		return 2
	}
	return 1
}

// frameBytes is the length of the whole frame. A free-format header does not
// state it, so freeBytes gives the length before padding.
func (h header) frameBytes(freeBytes int) int {
	switch {
	case h.freeFormat():
		return freeBytes + h.padding()
	case h.mpeg1():
		return 144000*mpeg1Kbps[h.bitRateIndex()]/h.rate() + h.padding()
	default:
		return 72000*mpeg2Kbps[h.bitRateIndex()]/h.rate() + h.padding()
	}
}

func (h header) sideInfoStart() int {
	if h.hasCRC() {
		return headerBytes + 2
	}
	return headerBytes
}

func (h header) sideInfoBytes() int {
	if h.mpeg1() {
		return 2 + 15*h.channels()
	}
	return 1 + 8*h.channels()
}

func (h header) mainDataStart() int { return h.sideInfoStart() + h.sideInfoBytes() }

// frame is a header with all the frame's bytes, those of the header included.
type frame struct {
	header
	bytes []byte
}

func (f frame) sideInfo() []byte { return f.bytes[f.sideInfoStart():f.mainDataStart()] }
func (f frame) mainData() []byte { return f.bytes[f.mainDataStart():] }

// checksum is the CRC-16 of the header's second half and the side information.
func (f frame) checksum() uint16 {
	crc := uint16(0xffff)
	for _, part := range [][]byte{f.bytes[2:headerBytes], f.sideInfo()} {
		for _, b := range part {
			crc ^= uint16(b) << 8
			for range 8 {
				crc = crc<<1 ^ 0x8005&-(crc>>15)
			}
		}
	}
	return crc
}

func (f frame) crcMatches() bool {
	return f.checksum() == uint16(f.bytes[4])<<8|uint16(f.bytes[5])
}
