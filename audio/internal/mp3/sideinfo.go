package mp3

// The block types, which choose the window of the inverse transform.
const (
	normalBlock = iota
	startBlock
	shortBlock
	stopBlock
)

// granule is the side information for 576 samples of one channel.
type granule struct {
	bits           int // of scale factors and Huffman codes together
	pairLines      int // the lines coded in pairs; quadruples follow
	globalGain     int
	scaleCompress  int
	blockType      int
	mixed          bool
	tables         [3]int
	regionEnds     [3]int
	windowGain     [4]int // by band.window
	preemphasis    bool
	scaleShift     int // a scale factor counts 2^scaleShift quarter powers of two
	quadTable      int
	reservedValues bool
}

func (g *granule) kind() blockKind {
	switch {
	case g.blockType != shortBlock:
		return longBlocks
	case g.mixed:
		return mixedBlocks
	default:
		return shortBlocks
	}
}

// sameTransform reports whether two channels can be added before their
// inverse transforms.
func (g *granule) sameTransform(other *granule) bool {
	return g.blockType == other.blockType && g.mixed == other.mixed
}

type sideInfo struct {
	reach    int    // how many bytes before the frame its main data starts
	reuse    [2]int // by channel, a bit for each group of scale factors sent only once
	granules [2][2]granule
}

func (s *sideInfo) read(r *bitReader, h header, layouts *[3]layout) {
	channels := h.channels()
	if h.mpeg1() {
		s.reach = r.read(9)
		r.position += 7 - 2*channels
		for c := range channels {
			s.reuse[c] = r.read(4)
		}
	} else {
		s.reach = r.read(8)
		r.position += channels
	}
	for i := range h.granules() {
		for c := range channels {
			s.granules[i][c].read(r, h, layouts)
		}
	}
}

func (g *granule) read(r *bitReader, h header, layouts *[3]layout) {
	*g = granule{bits: r.read(12), pairLines: 2 * r.read(9), globalGain: r.read(8)}
	g.reservedValues = g.pairLines > granuleLines
	if h.mpeg1() {
		g.scaleCompress = r.read(4)
	} else {
		g.scaleCompress = r.read(9)
	}
	if switchesWindow := r.flag(); switchesWindow {
		g.readSwitchedBlock(r, layouts)
	} else {
		g.readNormalBlock(r, layouts[longBlocks].bands)
	}
	g.preemphasis = h.mpeg1() && r.flag()
	g.scaleShift = 1 + r.read(1)
	g.quadTable = r.read(1)
}

func (g *granule) readNormalBlock(r *bitReader, bands []band) {
	g.tables = [3]int{r.read(5), r.read(5), r.read(5)}
	first := r.read(4)
	second := min(first+1+r.read(3), len(bands)-1)
	g.regionEnds = [3]int{bands[first].end, bands[second].end, granuleLines}
}

func (g *granule) readSwitchedBlock(r *bitReader, layouts *[3]layout) {
	g.blockType, g.mixed = r.read(2), r.flag()
	g.tables = [3]int{r.read(5), r.read(5)}
	g.windowGain = [4]int{r.read(3), r.read(3), r.read(3)}
	g.reservedValues = g.reservedValues || g.blockType == normalBlock
	g.regionEnds = [3]int{layouts[longBlocks].bands[7].end, granuleLines, granuleLines}
	if g.blockType == shortBlock {
		g.regionEnds[0] = layouts[shortBlocks].bands[8].end
	}
}
