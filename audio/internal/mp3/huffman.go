package mp3

import (
	"math"
	"math/bits"
	"sync"
)

const (
	// rootBits is how many bits the first look-up of a pair takes.
	rootBits = 10
	quadBits = 6
	// largestValue is 15 plus the most that 13 escape bits can add.
	largestValue = 15 + 1<<13 - 1
	signBit      = 1 << 31
)

// spectrum is the frequency lines of one granule of one channel.
type spectrum [granuleLines]float32

// pairEntry is one slot of a look-up table. In a link to a second table,
// withSigns is 0, length is that table's bits and x and y hold its offset.
type pairEntry struct {
	withSigns uint8 // the length of the code plus its sign bits
	length    uint8
	x, y      uint8
}

type pairTable struct {
	root [1 << rootBits]pairEntry
	rest []pairEntry
}

type quadEntry struct{ length, values uint8 }

// codebook turns Huffman codes into requantised values, sign(x) |x|^(4/3).
type codebook struct {
	pairs  [32]*pairTable // nil where every value is zero
	quads  [2][1 << quadBits]quadEntry
	powers [largestValue + 1]uint32 // as float32 bits
}

var sharedCodebook = sync.OnceValue(func() *codebook {
	c := new(codebook)
	for i := range c.pairs {
		if i < len(pairCodes) && pairCodes[i] != nil {
			c.pairs[i] = newPairTable(pairCodes[i])
		} else if escapeBits[i] > 0 {
			c.pairs[i] = c.pairs[i-1]
		}
	}
	for values, marked := range quadCodes {
		code, length := splitCode(marked)
		fill(c.quads[0][:], code, quadBits-length, quadEntry{uint8(length), uint8(values)})
		fill(c.quads[1][:], 15-values, quadBits-4, quadEntry{4, uint8(values)})
	}
	for i := range c.powers {
		c.powers[i] = math.Float32bits(float32(float64(i) * math.Cbrt(float64(i))))
	}
	return c
})

func splitCode(marked uint32) (code, length int) {
	length = bits.Len32(marked) - 1
	return int(marked) - 1<<length, length
}

// fill sets every slot whose index is code followed by any spare bits.
func fill[Entry pairEntry | quadEntry](table []Entry, code, spare int, entry Entry) {
	for i := range 1 << spare {
		table[code<<spare+i] = entry
	}
}

func newPairTable(codes []uint32) *pairTable {
	t := new(pairTable)
	for _, marked := range codes {
		if code, length := splitCode(marked); length > rootBits {
			link := &t.root[code>>(length-rootBits)]
			link.length = max(link.length, uint8(length-rootBits))
		}
	}
	for i := range t.root {
		if link := &t.root[i]; link.length > 0 {
			link.x, link.y = uint8(len(t.rest)>>8), uint8(len(t.rest))
			t.rest = append(t.rest, make([]pairEntry, 1<<link.length)...)
		}
	}
	side := int(math.Sqrt(float64(len(codes))))
	for i, marked := range codes {
		code, length := splitCode(marked)
		x, y := uint8(i/side), uint8(i%side)
		entry := pairEntry{uint8(length) + min(x, 1) + min(y, 1), uint8(length), x, y}
		if over := length - rootBits; over <= 0 {
			fill(t.root[:], code, -over, entry)
		} else {
			link := t.root[code>>over]
			fill(t.rest[link.offset():], code&(1<<over-1), int(link.length)-over, entry)
		}
	}
	return t
}

func (e pairEntry) offset() int { return int(e.x)<<8 | int(e.y) }

// follow finishes the look-up of a code longer than rootBits.
func (t *pairTable) follow(link *pairEntry, window uint64) *pairEntry {
	return &t.rest[link.offset()+int(window<<rootBits>>((64-link.length)&63))]
}

// decode reads the granule's values up to line limit or bit end, whichever
// comes first, into lines that are all zero. It returns how many it set.
func (c *codebook) decode(lines *spectrum, r bitReader, end int, g *granule, limit int) int {
	line := 0
	for region, number := range g.tables {
		stop := min(g.regionEnds[region], g.pairLines, limit)
		switch table, run := c.pairs[number], lines[line:stop]; {
		case table == nil:
		case escapeBits[number] == 0:
			r.position = c.smallPairs(run, r, end, table)
		default:
			r.position = c.largePairs(run, r, end, table, uint(escapeBits[number]))
		}
		line = stop
	}
	return line + c.quadruples(lines[line:], limit-line, r, end, &c.quads[g.quadTable])
}

// smallPairs and largePairs never branch on a value, and look up the next code
// in what is left of the current window so as not to wait for the next load.
// A zero takes the sign of whatever bit follows it, which does no harm.
func (c *codebook) smallPairs(lines []float32, r bitReader, end int, t *pairTable) int {
	ahead := r.buffer.peek(r.position)
	for i := 1; i < len(lines) && r.position < end; i += 2 {
		window := r.buffer.peek(r.position)
		e := &t.root[ahead>>(64-rootBits)]
		if e.withSigns == 0 {
			e = t.follow(e, window)
		}
		ahead = window << (e.withSigns & 63)
		r.position += int(e.withSigns)
		lines[i-1] = math.Float32frombits(c.powers[e.x] | uint32(window<<(e.length&63)>>32)&signBit)
		lines[i] = math.Float32frombits(c.powers[e.y] | uint32(window<<((e.withSigns-1)&63)>>32)&signBit)
	}
	return r.position
}

func (c *codebook) largePairs(lines []float32, r bitReader, end int, t *pairTable, escape uint) int {
	extra := [16]uint8{15: uint8(escape)}
	ahead := r.buffer.peek(r.position)
	for i := 1; i < len(lines) && r.position < end; i += 2 {
		window := r.buffer.peek(r.position)
		e := &t.root[ahead>>(64-rootBits)]
		if e.withSigns == 0 {
			e = t.follow(e, window)
		}
		x, y := uint64(e.x&15), uint64(e.y&15)
		xBits, yBits := extra[x], extra[y]
		used := e.withSigns + xBits + yBits
		ahead = window << (used & 63)
		r.position += int(used)

		// Rotating brings a field's last bit to the bottom.
		first := bits.RotateLeft64(window, int(e.length+xBits))
		second := bits.RotateLeft64(window, int(used-1))
		lines[i-1] = math.Float32frombits(c.powers[x+first&(1<<(xBits&63)-1)] | uint32(first>>32)&signBit)
		lines[i] = math.Float32frombits(c.powers[y+second&(1<<(yBits&63)-1)] | uint32(second>>32)&signBit)
	}
	return r.position
}

// quadruples decodes values of -1, 0 and 1 until it has wanted of them, and
// returns how many it set. A quadruple that overruns end is stuffing.
func (c *codebook) quadruples(lines []float32, wanted int, r bitReader, end int, table *[1 << quadBits]quadEntry) int {
	n := 0
	for ; n < wanted && n+4 <= len(lines); n += 4 {
		window := r.buffer.peek(r.position)
		e := table[window>>(64-quadBits)]
		if r.position += int(e.length) + bits.OnesCount8(e.values); r.position > end {
			break
		}
		window <<= e.length & 63
		for i := range 4 {
			value := e.values >> (3 - i) & 1
			lines[n+i] = math.Float32frombits(c.powers[value] | uint32(window>>32)&signBit)
			window <<= value
		}
	}
	return n
}
