package mp3

import "math"

// joinStereo turns the two transmitted channels of a joint-stereo granule into
// left and right, in the bands that start below end. g, l and positions are
// those of the right channel.
func joinStereo(lines *[2]spectrum, end int, h header, g *granule, l *layout, positions *scaleFactors) {
	intensityFrom := [4]int{maxBands, maxBands, maxBands, maxBands}
	if h.intensity() {
		intensityFrom = silentFrom(&lines[1], l)
	}
	for i, b := range l.bands {
		if b.start >= end {
			return
		}
		left, right := lines[0][b.start:b.end], lines[1][b.start:b.end]
		source := l.positionSource(i)
		switch position := positions.values[source]; {
		case i >= intensityFrom[b.window] && position < positions.largest[source]:
			toLeft, toRight := intensityGains(h, g, int(position))
			for j, value := range left {
				left[j], right[j] = value*toLeft, value*toRight
			}
		case h.midSide():
			for j, mid := range left {
				left[j], right[j] = (mid+right[j])*(1/math.Sqrt2), (mid-right[j])*(1/math.Sqrt2)
			}
		}
	}
}

// silentFrom returns, for each window, the band from which the right channel
// is all zero. Intensity coding starts there.
func silentFrom(right *spectrum, l *layout) (from [4]int) {
	for i, b := range l.bands {
		for _, value := range right[b.start:b.end] {
			if value != 0 {
				from[b.window], from[longWindow] = i+1, i+1
				break
			}
		}
	}
	return from
}

// positionSource is the band whose scale factor gives band i's intensity
// position. The top band has none of its own and uses the one below.
func (l *layout) positionSource(i int) int {
	windows := 3
	if l.bands[i].window == longWindow {
		windows = 1
	}
	if i+windows >= len(l.bands) {
		return i - windows
	}
	return i
}

// leftShares is tan(p pi/12) / (1 + tan(p pi/12)) for MPEG-1's positions p.
var leftShares = [7]float32{0, 0.2113248654, 0.3660254038, 0.5, 0.6339745962, 0.7886751346, 1}

func intensityGains(h header, g *granule, position int) (left, right float32) {
	if h.mpeg1() {
		return leftShares[position], 1 - leftShares[position]
	}
	gain := quarterPower(-((position + 1) / 2) << (g.scaleCompress & 1))
	if position%2 == 1 {
		return gain, 1
	}
	return 1, gain
}
