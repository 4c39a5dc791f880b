package mp3

// Widths of the scale factor bands, in the order of sampleRates: table B.8 of
// ISO/IEC 11172-3, table B.2 of ISO/IEC 13818-3, and the MPEG-2.5 extension.
//
// Implementations differ on one edge at 24 kHz, near 6.9 kHz: line 330 in ffmpeg
// and 332 in LAME. This table follows ffmpeg, which the tests compare with.
var (
	longWidths = [9][22]uint8{
		{4, 4, 4, 4, 4, 4, 6, 6, 8, 8, 10, 12, 16, 20, 24, 28, 34, 42, 50, 54, 76, 158},
		{4, 4, 4, 4, 4, 4, 6, 6, 6, 8, 10, 12, 16, 18, 22, 28, 34, 40, 46, 54, 54, 192},
		{4, 4, 4, 4, 4, 4, 6, 6, 8, 10, 12, 16, 20, 24, 30, 38, 46, 56, 68, 84, 102, 26},
		{6, 6, 6, 6, 6, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 38, 46, 52, 60, 68, 58, 54},
		{6, 6, 6, 6, 6, 6, 8, 10, 12, 14, 16, 18, 22, 26, 32, 38, 46, 52, 64, 70, 76, 36},
		{6, 6, 6, 6, 6, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 38, 46, 52, 60, 68, 58, 54},
		{6, 6, 6, 6, 6, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 38, 46, 52, 60, 68, 58, 54},
		{6, 6, 6, 6, 6, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 38, 46, 52, 60, 68, 58, 54},
		{12, 12, 12, 12, 12, 12, 16, 20, 24, 28, 32, 40, 48, 56, 64, 76, 90, 2, 2, 2, 2, 2},
	}
	shortWidths = [9][13]uint8{
		{4, 4, 4, 4, 6, 8, 10, 12, 14, 18, 22, 30, 56},
		{4, 4, 4, 4, 6, 6, 10, 12, 14, 16, 20, 26, 66},
		{4, 4, 4, 4, 6, 8, 12, 16, 20, 26, 34, 42, 12},
		{4, 4, 4, 6, 6, 8, 10, 14, 18, 26, 32, 42, 18},
		{4, 4, 4, 6, 8, 10, 12, 14, 18, 24, 32, 44, 12},
		{4, 4, 4, 6, 8, 10, 12, 14, 18, 24, 30, 40, 18},
		{4, 4, 4, 6, 8, 10, 12, 14, 18, 24, 30, 40, 18},
		{4, 4, 4, 6, 8, 10, 12, 14, 18, 24, 30, 40, 18},
		{8, 8, 8, 12, 16, 20, 24, 28, 36, 2, 2, 2, 26},
	}
)

// blockKind says which transform lengths a granule uses.
type blockKind int

const (
	longBlocks blockKind = iota
	shortBlocks
	mixedBlocks // long in the lowest subbands, short above
)

const (
	// longWindow stands in for the window number of a long band.
	longWindow = 3
	maxBands   = 39
)

// band is a run of lines, in transmitted order, that share a scale factor.
type band struct {
	start, end int
	window     int
}

// layout is how one kind of granule is divided at one sample rate.
type layout struct {
	bands     []band
	longLines int // the lines below the first short band
}

func newLayouts(h header) [3]layout {
	long, short := longWidths[h.rateIndex()][:], shortWidths[h.rateIndex()][:]
	mixedLong := 6
	if h.mpeg1() {
		mixedLong = 8
	}
	return [3]layout{
		longBlocks:  newLayout(long, nil),
		shortBlocks: newLayout(nil, short),
		mixedBlocks: newLayout(long[:mixedLong], short[3:]),
	}
}

func newLayout(long, short []uint8) layout {
	l := layout{bands: make([]band, 0, maxBands)}
	line := 0
	add := func(width uint8, window int) {
		l.bands = append(l.bands, band{line, line + int(width), window})
		line += int(width)
	}
	for _, width := range long {
		add(width, longWindow)
	}
	l.longLines = line
	for _, width := range short {
		for window := range 3 {
			add(width, window)
		}
	}
	return l
}

// linesFor is how many transmitted lines the lowest subbands depend on: alias
// reduction reaches into the next subband, and a short band sends one window
// after another.
func (l *layout) linesFor(kept int) int {
	lines := kept * subbandLines
	if lines <= l.longLines {
		return min(lines+aliasPairs, granuleLines)
	}
	for _, b := range l.bands {
		if b.window == 2 && b.end >= lines {
			return b.end
		}
	}
	return granuleLines
}

// interleave puts the short bands below end into frequency order, with the
// three windows' values for a frequency side by side.
func (l *layout) interleave(lines *spectrum, end int) {
	sent := *lines
	for _, b := range l.bands {
		if b.window == longWindow {
			continue
		}
		first := b.start - b.window*(b.end-b.start)
		if first >= end {
			return
		}
		for i, value := range sent[b.start:b.end] {
			lines[first+3*i+b.window] = value
		}
	}
}
