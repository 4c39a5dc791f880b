package mp3

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// recipe describes a stream of random content, to reach the corners of the
// format that no common encoder does.
type recipe struct {
	rateIndex                            int
	mono, midSide, intensity, mixed, crc bool
	frames                               int
}

func (r recipe) String() string {
	return fmt.Sprintf("%d Hz mono=%t ms=%t intensity=%t mixed=%t", sampleRates[r.rateIndex], r.mono, r.midSide, r.intensity, r.mixed)
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

func (r recipe) header() header {
	version := [3]int{3, 2, 0}[r.rateIndex/3]
	mode := 1 + 2*bit(r.mono)
	return 0xffe2e000 | header(version<<19|bit(!r.crc)<<16|r.rateIndex%3<<10|mode<<6|bit(r.midSide)<<5|bit(r.intensity)<<4)
}

type bitWriter struct {
	bytes []byte
	bits  int
}

func (w *bitWriter) write(value, n int) {
	for n--; n >= 0; n-- {
		if w.bits%8 == 0 {
			w.bytes = append(w.bytes, 0)
		}
		w.bytes[w.bits/8] |= byte(value >> n & 1 << (7 - w.bits%8))
		w.bits++
	}
}

type builder struct {
	*rand.Rand
	recipe     recipe
	h          header
	layouts    [3]layout
	side, main bitWriter
}

// build returns the frames. None uses the bit reservoir.
func (r recipe) build() [][]byte {
	b := builder{Rand: rand.New(rand.NewPCG(7, uint64(r.header()))), recipe: r, h: r.header(), layouts: newLayouts(r.header())}
	frames := make([][]byte, r.frames)
	for i := range frames {
		for frames[i] == nil {
			frames[i] = b.frame(i)
		}
	}
	return frames
}

func (r recipe) stream() []byte { return slices.Concat(r.build()...) }

// frame returns nil if the content that it drew does not fit.
func (b *builder) frame(number int) []byte {
	b.side, b.main = bitWriter{}, bitWriter{}
	b.side.write(0, 8+b.h.channels())
	if b.h.mpeg1() {
		b.side.write(0, 8+b.h.channels())
	}
	cycle := [6]int{normalBlock, normalBlock, startBlock, shortBlock, shortBlock, stopBlock}
	for i := range b.h.granules() {
		for c := range b.h.channels() {
			// Without joint coding, the channels switch blocks at different times.
			lag := c * bit(!b.recipe.intensity && !b.recipe.midSide)
			if !b.granule(c, cycle[(number*b.h.granules()+i+lag)%len(cycle)]) {
				return nil
			}
		}
	}
	f := frame{b.h, make([]byte, b.h.frameBytes(0))}
	binary.BigEndian.PutUint32(f.bytes, uint32(b.h))
	copy(f.sideInfo(), b.side.bytes)
	if copy(f.mainData(), b.main.bytes) < len(b.main.bytes) {
		return nil
	}
	if b.h.hasCRC() {
		binary.BigEndian.PutUint16(f.bytes[headerBytes:], f.checksum())
	}
	return f.bytes
}

func (b *builder) granule(channel, blockType int) bool {
	g := granule{blockType: blockType, mixed: b.recipe.mixed && blockType != normalBlock, quadTable: b.IntN(2)}
	g.scaleCompress = b.IntN(16 + 496*bit(!b.h.mpeg1()))
	g.pairLines = 2 * b.IntN(130)
	if channel == 1 && b.recipe.intensity {
		g.pairLines = 2 * b.IntN(40)
	}
	for i := range g.tables {
		for g.tables[i] = 4; g.tables[i] == 4 || g.tables[i] == 14; {
			g.tables[i] = b.IntN(32)
		}
	}
	regions := [2]int{b.IntN(12), b.IntN(8)}
	long := b.layouts[longBlocks].bands
	switch blockType {
	case normalBlock:
		g.regionEnds = [3]int{long[regions[0]].end, long[regions[0]+regions[1]+1].end, granuleLines}
	case shortBlock:
		g.regionEnds = [3]int{36 + 36*bit(b.h.rate() == 8000), granuleLines}
	default:
		g.regionEnds = [3]int{long[7].end, granuleLines}
	}
	start := b.main.bits
	b.scaleFactors(&g, channel)
	largest := b.pairs(&g)
	b.quadruples(&g, b.IntN(1+(granuleLines-g.pairLines)/(4+40*channel*bit(b.recipe.intensity))))
	g.bits, g.globalGain = b.main.bits-start, unitGain-16-int(16.0/3*math.Log2(float64(largest)))
	b.sideInfo(&g, regions)
	return g.bits < 1<<12
}

func (b *builder) scaleFactors(g *granule, channel int) {
	sizes, bits := g.scaleGroups(b.h, channel)
	for group, size := range sizes {
		values := 1 << bits[group]
		if channel == 1 && b.recipe.intensity && !b.h.mpeg1() {
			// ffmpeg departs from the standard for the largest position, and from 16 on.
			values = min(max(values-1, 1), 16)
		}
		for range size {
			b.main.write(b.IntN(values), bits[group])
		}
	}
}

// pairs writes random pairs and returns the largest value, at least 1.
func (b *builder) pairs(g *granule) int {
	largest, region := 1, 0
	for line := 0; line < g.pairLines; line += 2 {
		for line >= g.regionEnds[region] {
			region++
		}
		number := g.tables[region]
		escape := int(escapeBits[number])
		if number >= 16 {
			number &^= 7
		}
		codes := pairCodes[number]
		if codes == nil {
			continue
		}
		side, i := int(math.Sqrt(float64(len(codes)))), b.IntN(len(codes))
		b.main.write(splitCode(codes[i]))
		for _, value := range []int{i / side, i % side} {
			if value == 15 {
				extra := b.IntN(1 << escape)
				b.main.write(extra, escape)
				value += extra
			}
			b.main.write(b.IntN(2), min(value, 1))
			largest = max(largest, value)
		}
	}
	return largest
}

func (b *builder) quadruples(g *granule, count int) {
	for range count {
		values := b.IntN(16)
		if g.quadTable == 0 {
			b.main.write(splitCode(quadCodes[values]))
		} else {
			b.main.write(15-values, 4)
		}
		for i := range 4 {
			b.main.write(b.IntN(2), values>>i&1)
		}
	}
}

func (b *builder) sideInfo(g *granule, regions [2]int) {
	w := &b.side
	w.write(g.bits, 12)
	w.write(g.pairLines/2, 9)
	w.write(g.globalGain, 8)
	w.write(g.scaleCompress, 4+5*bit(!b.h.mpeg1()))
	w.write(bit(g.blockType != normalBlock), 1)
	if g.blockType == normalBlock {
		w.write(g.tables[0]<<10|g.tables[1]<<5|g.tables[2], 15)
		w.write(regions[0]<<3|regions[1], 7)
	} else {
		w.write(g.blockType<<1|bit(g.mixed), 3)
		w.write(g.tables[0]<<5|g.tables[1], 10)
		w.write(b.IntN(512)&0o111, 9)
	}
	w.write(bit(g.blockType != shortBlock)*b.IntN(2), bit(b.h.mpeg1()))
	w.write(b.IntN(2), 1)
	w.write(g.quadTable, 1)
}

// recipes returns every joint mode, with and without mixed blocks, at one rate.
func recipes(rateIndex, frames int) []recipe {
	var all []recipe
	for _, mixed := range []bool{false, true} {
		for _, r := range []recipe{{mono: true}, {crc: true}, {midSide: true}, {intensity: true}, {midSide: true, intensity: true}} {
			r.rateIndex, r.frames, r.mixed = rateIndex, frames, mixed
			all = append(all, r)
		}
	}
	return all
}
