package sniff

import "bytes"

// prefixes lists the formats that their first bytes settle.
var prefixes = [...]struct {
	prefix string
	format Format
}{
	{"fLaC", FLAC},
	{".snd", AU},
	{"dns.", AU},
	{"\x1a\x45\xdf\xa3", "matroska"},
	{"\x30\x26\xb2\x75\x8e\x66\xcf\x11", "asf"},
	{"FLV\x01", "flv"},
	{"\x00\x00\x01\xba", "mpeg"},
	{"wvpk", "wavpack"},
	{"MAC \x96\x0f", "ape"},
	{"TTA1", "tta"},
	{"tBaK", "tak"},
	{"MPCK", "musepack"},
	{"MP+\x07", "musepack"},
	{"caff\x00\x01", "caf"},
	{"DSD \x1c\x00", "dsf"},
	{"FRM8", "dff"},
	{"#!AMR", "amr"},
	{".RMF", "realmedia"},
	{"riff\x2e\x91\xcf\x11", "w64"},
	{"\x0b\x77", "ac3"},
	{"\x7f\xfe\x80\x01", "dts"},

	{"\xff\xd8\xff", Foreign}, // JPEG
	{"\x89PNG", Foreign},
	{"GIF8", Foreign},
	{"%PDF", Foreign},
	{"PK\x03\x04", Foreign},
	{"Rar!", Foreign},
	{"7z\xbc\xaf", Foreign},
	{"\x1f\x8b\x08", Foreign},         // gzip
	{"\x00\x05\x16\x07", Foreign},     // the ._ files of macOS
	{"\x00\x00\x00\x01Bud1", Foreign}, // .DS_Store
	{"\xd0\xcf\x11\xe0", Foreign},     // Thumbs.db
	{"\x7fELF", Foreign},
	{"ARROW1", Foreign},
	{"PAR1", Foreign},
}

func bySignature(head []byte) Format {
	switch {
	case has(head, 0, "RIFF", "RIFX", "RF64", "BW64") && has(head, 8, "WAVE"):
		return WAV
	case has(head, 0, "FORM") && has(head, 8, "AIFF", "AIFC"):
		return AIFF
	case has(head, 0, "RIFF") && has(head, 8, "AVI "):
		return "avi"
	case has(head, 0, "OggS"):
		return oggCodec(head)
	case has(head, 8, "WEBP"), has(head, 257, "ustar"),
		has(head, 4, "ftyp") && has(head, 8, "heic", "heix", "mif1", "msf1", "avif", "avis", "crx "):
		return Foreign
	case has(head, 0, "\x00") && has(head, 4, "ftyp", "styp", "moov", "wide", "free", "mdat"):
		return "mp4"
	case isTransportStream(head, 0, 188), isTransportStream(head, 4, 192):
		return "mpegts"
	}
	for _, p := range prefixes {
		if has(head, 0, p.prefix) {
			return p.format
		}
	}
	return Unknown
}

// oggCodec looks at the first packet. A file of several streams, such as a
// video, is plain "ogg".
func oggCodec(head []byte) Format {
	const packet, startsStream = 28, "OggS\x00\x02"
	switch {
	case bytes.Contains(head[1:], []byte(startsStream)):
		return "ogg"
	case has(head, packet, "\x01vorbis"):
		return Vorbis
	case has(head, packet, "OpusHead"):
		return "opus"
	}
	return "ogg"
}

func isTransportStream(head []byte, offset, packetSize int) bool {
	for i := range 5 {
		if !has(head, offset+i*packetSize, "G") {
			return false
		}
	}
	return !isText(head)
}
