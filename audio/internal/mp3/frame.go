package mp3

// Gains, in quarter powers of two, that make the mean of left and right.
const (
	meanOfTwo   = -4 // (left + right) / 2
	meanFromMid = -2 // mid / sqrt(2)
)

// frameDecoder turns frames into samples. Whatever it cannot decode, it
// replaces by silence of the same length.
type frameDecoder struct {
	voices [2]voice
	lines  [2]spectrum

	codebook   *codebook
	transforms *transforms
	layouts    [3]layout
	limits     [3]int // the lines worth decoding, by blockKind
	bank       filterBank
	channels   int // of the output
	checkCRC   bool
	inverted   bool // whether a mono mix reverses the right channel
	silenced   bool // whether damage has been replaced by silence

	reservoir reservoir
	sideBits  bitBuffer
	side      sideInfo
	scales    [2]scaleFactors
	codes     [2]codeSpan
}

// codeSpan is where one channel's Huffman codes lie in the reservoir, in bits.
// It is empty if they are missing or damaged.
type codeSpan struct{ start, end int }

func (d *frameDecoder) init(h header, bank filterBank, channels int) {
	d.codebook, d.transforms = sharedCodebook(), sharedTransforms()
	d.layouts, d.bank, d.channels = newLayouts(h), bank, channels
	for kind := range d.limits {
		d.limits[kind] = d.layouts[kind].linesFor(bank.kept)
	}
}

// decode writes the frame's samples to out, a slice for each channel.
func (d *frameDecoder) decode(out *[2][2 * granuleLines]float32, f frame) {
	copy(d.sideBits[:], f.sideInfo())
	d.side.read(&bitReader{buffer: &d.sideBits}, f.header, &d.layouts)
	position := 8 * (d.reservoir.add(f.mainData()) - d.side.reach)
	intact := !d.checkCRC || !f.hasCRC() || f.crcMatches()
	d.silenced = d.silenced || !intact
	d.scales = [2]scaleFactors{}
	for i := range f.granules() {
		if pair := &d.side.granules[i]; intact {
			for c := range f.channels() {
				d.locate(f.header, &pair[c], c, i*d.side.reuse[c], position)
				position += pair[c].bits
			}
			d.addGranule(f.header, pair)
		}
		for c := range d.channels {
			d.bank.synthesise(out[c][i*subbandLines*d.bank.width:], &d.voices[c])
		}
	}
}

// locate reads a channel's scale factors and finds the codes that follow them.
func (d *frameDecoder) locate(h header, g *granule, channel, reuse, position int) {
	d.codes[channel] = codeSpan{}
	switch end := position + g.bits; {
	case position < 0: // the stream was cut from a longer one
	case end > 8*d.reservoir.size || g.reservedValues:
		d.silenced = true
	default:
		r := bitReader{&d.reservoir.buffer, position}
		d.scales[channel].read(&r, h, g, channel, reuse)
		d.codes[channel] = codeSpan{r.position, end}
	}
}

// addGranule adds one granule to the subband samples of the output channels.
func (d *frameDecoder) addGranule(h header, pair *[2]granule) {
	left, right := &pair[0], &pair[1]
	switch {
	case h.channels() == 1:
		d.readLines(0, left, d.limits[left.kind()], 0)
		if d.channels == 2 {
			d.lines[1] = d.lines[0]
			d.transform(1, 1, left)
		}
		d.transform(0, 0, left)
	case d.channels == 2:
		d.readStereo(h, pair, 0)
		d.transform(0, 0, left)
		d.transform(1, 1, right)
	case d.inverted:
		d.readStereo(h, pair, meanOfTwo)
		for i, value := range d.lines[1] {
			d.lines[1][i] = -value
		}
		d.transform(0, 0, left)
		d.transform(0, 1, right)
	case !left.sameTransform(right):
		d.readStereo(h, pair, meanOfTwo)
		d.transform(0, 0, left)
		d.transform(0, 1, right)
	case h.midSide() && !h.intensity():
		d.readLines(0, left, d.limits[left.kind()], meanFromMid)
		d.transform(0, 0, left)
	default:
		d.readStereo(h, pair, meanOfTwo)
		for i, value := range d.lines[1][:d.limits[left.kind()]] {
			d.lines[0][i] += value
		}
		d.transform(0, 0, left)
	}
}

func (d *frameDecoder) transform(voice, channel int, g *granule) {
	d.transforms.add(&d.voices[voice].overlap, &d.lines[channel], d.bank.kept, g, &d.layouts)
}

// readStereo leaves the left and right spectra in d.lines.
func (d *frameDecoder) readStereo(h header, pair *[2]granule, gain int) {
	left, right := &pair[0], &pair[1]
	limit := max(d.limits[left.kind()], d.limits[right.kind()])
	d.readLines(0, left, limit, gain)
	if h.intensity() {
		// Intensity coding starts above the right channel's last value.
		d.readLines(1, right, granuleLines, gain)
	} else {
		d.readLines(1, right, limit, gain)
	}
	if h.intensity() || h.midSide() {
		joinStereo(&d.lines, limit, h, right, &d.layouts[right.kind()], &d.scales[1])
	}
}

// readLines decodes and scales a channel's lines below limit.
func (d *frameDecoder) readLines(channel int, g *granule, limit, gain int) {
	lines, codes := &d.lines[channel], d.codes[channel]
	clear(lines[:])
	if codes.start >= codes.end {
		return
	}
	n := d.codebook.decode(lines, bitReader{&d.reservoir.buffer, codes.start}, codes.end, g, limit)
	if !d.scales[channel].apply(lines, n, g, &d.layouts[g.kind()], gain) {
		clear(lines[:])
		d.silenced = true
	}
}
