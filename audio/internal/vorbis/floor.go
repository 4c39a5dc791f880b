package vorbis

import (
	"math"
	"math/bits"
	"slices"
	"sync"
)

// maxPoints is the most that 31 partitions of eight, and both ends, can hold.
const maxPoints = 250

// floor is a spectral envelope of type 1: straight lines on a decibel scale.
type floor struct {
	partitions []*floorClass
	multiplier int
	points     []floorPoint // in transmitted order
	byX        []int
}

type floorClass struct {
	dimensions, subclassBits int
	master                   *codebook
	books                    [8]*codebook // nil for values that are always zero
}

// floorPoint names the nearest earlier points on each side, which predict it.
type floorPoint struct{ x, low, high int }

// curve is a floor's heights in one packet and channel.
type curve struct {
	y    [maxPoints]int
	used [maxPoints]bool
}

// amplitudes runs in equal steps from about -140 dB to 0 dB.
var amplitudes = sync.OnceValue(func() *[256]float32 {
	table := new([256]float32)
	for i := range table {
		table[i] = float32(math.Pow(1.0649863e-07, float64(255-i)/255))
	}
	return table
})

func (r *setupReader) floor() floor {
	var f floor
	var classes [16]floorClass
	count := 0
	for range r.read(5) {
		class := r.read(4)
		f.partitions, count = append(f.partitions, &classes[class]), max(count, class+1)
	}
	for i := range count {
		c := &classes[i]
		if c.dimensions, c.subclassBits = r.read(3)+1, r.read(2); c.subclassBits > 0 {
			c.master = r.book(r.read(8))
		}
		for j := range 1 << c.subclassBits {
			if number := r.read(8); number > 0 {
				c.books[j] = r.book(number - 1)
			}
		}
	}
	f.multiplier = r.read(2) + 1
	xBits := r.read(4)
	f.points, f.byX = []floorPoint{{x: 0}, {x: 1 << xBits}}, []int{0, 1}
	for _, class := range f.partitions {
		for range class.dimensions {
			x := r.read(xBits)
			at, repeated := slices.BinarySearchFunc(f.byX, x, func(i, x int) int { return f.points[i].x - x })
			if r.require(!repeated) {
				f.points = append(f.points, floorPoint{x, f.byX[at-1], f.byX[at]})
				f.byX = slices.Insert(f.byX, at, len(f.points)-1)
			}
		}
	}
	return f
}

// decode reports whether the channel has any sound in this packet.
func (f *floor) decode(r *bitReader, c *curve) bool {
	if !r.flag() {
		return false
	}
	heights := [4]int{256, 128, 86, 64}[f.multiplier-1]
	yBits := bits.Len(uint(heights - 1))
	c.y[0], c.y[1], c.used[0], c.used[1] = r.read(yBits), r.read(yBits), true, true
	point := 2
	for _, class := range f.partitions {
		choices := 0
		if class.master != nil {
			choices = class.master.decode(r)
		}
		for range class.dimensions {
			correction := 0
			if book := class.books[choices&(1<<class.subclassBits-1)]; book != nil {
				correction = book.decode(r)
			}
			f.place(c, point, correction, heights)
			point, choices = point+1, choices>>class.subclassBits
		}
	}
	return !r.overran()
}

// place sets a point's height from its neighbours' and its coded correction.
func (f *floor) place(c *curve, i, correction, heights int) {
	p := f.points[i]
	left, right := f.points[p.low].x, f.points[p.high].x
	y := c.y[p.low] + (c.y[p.high]-c.y[p.low])*(p.x-left)/(right-left)
	if c.used[i] = correction != 0; c.used[i] {
		c.used[p.low], c.used[p.high] = true, true
		switch above := heights - y; {
		case correction < 2*min(above, y):
			y += correction>>1 ^ -(correction & 1)
		case above > y:
			y = correction
		default:
			y = heights - 1 - correction
		}
	}
	c.y[i] = min(max(y, 0), heights-1)
}

// addProduct adds residue times the curve to sum.
func (f *floor) addProduct(sum, residue []float32, c *curve) {
	x, y := 0, c.y[0]*f.multiplier
	for _, i := range f.byX[1:] {
		if c.used[i] && x < len(sum) {
			nextX, nextY := f.points[i].x, c.y[i]*f.multiplier
			addLine(sum[x:min(nextX, len(sum))], residue[x:], y, nextY-y, nextX-x)
			x, y = nextX, nextY
		}
	}
	if x < len(sum) {
		addLine(sum[x:], residue[x:], y, 0, 1)
	}
}

// addLine follows the standard's line, y + rise*i/run rounded towards y, in
// fixed point with enough bits to be exact.
func addLine(sum, residue []float32, y, rise, run int) {
	table := amplitudes()
	height, slope := int64(y)<<32, (int64(max(rise, -rise))<<32+int64(run)-1)/int64(run)
	if rise < 0 {
		height, slope = height+1<<32-1, -slope
	}
	for i, value := range residue[:len(sum)] {
		sum[i] += value * table[uint8(height>>32)]
		height += slope
	}
}
