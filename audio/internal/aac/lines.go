package aac

import (
	"math"
	"math/bits"

	"github.com/mira/mira/audio/internal/packet"
)

// The loops here take two codes from each load of bits, since a band holds a
// multiple of four lines and no code with its signs is longer than 20 bits.

// read fills lines from a codebook, and multiplies them by gain.
func (c *codebooks) read(lines []float32, r *packet.Bits, book int, gain float32) {
	t, data, position := &c.spectra[book], r.Padded, r.Position
	if book < firstPairBook {
		for i := 3; i < len(lines); i += 4 {
			window := packet.Peek(data, position)
			entry := t.look(window)
			position += int(entry & lengthMask)
			v := &c.quads[uint8(entry>>lengthBits)][bits.RotateLeft64(window, int(entry))&15]
			lines[i-3], lines[i-2], lines[i-1], lines[i] = gain*v.w, gain*v.x, gain*v.y, gain*v.z
		}
		r.Position = position
		return
	}
	for i := 3; i < len(lines); i += 4 {
		// Rotating a code out at the top brings its signs in at the bottom.
		window := packet.Peek(data, position)
		first := t.look(window)
		window = bits.RotateLeft64(window, int(first))
		second := t.look(window)
		a, b := c.pairs[first>>lengthBits][window&3], c.pairs[second>>lengthBits][bits.RotateLeft64(window, int(second))&3]
		if first|second < escaped<<lengthBits {
			position += int(first&lengthMask + second&lengthMask)
		} else {
			a, position = c.escapedPair(data, position)
			b, position = c.escapedPair(data, position)
		}
		lines[i-3], lines[i-2], lines[i-1], lines[i] = gain*a.x, gain*a.y, gain*b.x, gain*b.y
	}
	r.Position = position
}

// skip steps over n lines of a codebook. Nothing says where they end but the codes themselves.
func (c *codebooks) skip(n int, r *packet.Bits, book int) {
	t, data, position := &c.spectra[book], r.Padded, r.Position
	if book < firstPairBook {
		if n&4 != 0 {
			position += int(t.look(packet.Peek(data, position)) & lengthMask)
		}
		n = n / 8 * 4
	}
	// The 17 bits that are left of a load hold the next code, so its look-up need not wait for another.
	for ahead := packet.Peek(data, position); n > 0; n -= 4 {
		first := t.look(ahead)
		window := packet.Peek(data, position) << (first & lengthMask)
		if second := t.look(window); first|second < escaped<<lengthBits {
			position += int(first&lengthMask + second&lengthMask)
			ahead = window << (second & lengthMask)
		} else {
			_, position = c.escapedPair(data, position)
			_, position = c.escapedPair(data, position)
			ahead = packet.Peek(data, position)
		}
	}
	r.Position = position
}

// escapedPair reads a pair of the last codebook.
func (c *codebooks) escapedPair(data []byte, position int) (p pair, end int) {
	window := packet.Peek(data, position)
	entry := c.spectra[escapeBook].look(window)
	p, end = c.pairs[entry>>lengthBits][bits.RotateLeft64(window, int(entry))&3], position+int(entry&lengthMask)
	if entry >= escaped<<lengthBits {
		p.x, end = c.unescape(p.x, data, end)
		p.y, end = c.unescape(p.y, data, end)
	}
	return p, end
}

// unescape reads what a value of 16 stands for: n ones, a zero, and the n+4 bits after
// its highest. More than eight ones are damage, and lead to a position beyond the packet.
func (c *codebooks) unescape(v float32, data []byte, position int) (float32, int) {
	const mostOnes, sign = 8, 1 << 31
	if math.Float32bits(v)&^sign != math.Float32bits(c.powers[escape]) {
		return v, position
	}
	window := packet.Peek(data, position)
	ones := bits.LeadingZeros64(^window)
	if ones > mostOnes {
		return v, 8 * len(data)
	}
	value := c.powers[(window<<ones|1<<63)>>(63-4-ones)]
	return math.Float32frombits(math.Float32bits(value) | math.Float32bits(v)&sign), position + 2*ones + 5
}
