package descriptors

import (
	"math"
	"slices"
)

// targetLoudness is the level of EBU R 128, in LUFS.
const targetLoudness = -23

// normalise keeps a copy of samples without their constant offset, at the
// target loudness. It reports false for silence.
func (p *Plan) normalise(samples []float32) bool {
	var sum float64
	for _, v := range samples {
		sum += float64(v)
	}
	offset := sum / float64(len(samples))
	power := p.gatedPower(samples, offset)
	if !(power > 1e-30) {
		return false
	}
	gain := math.Sqrt(math.Pow(10, (targetLoudness+0.691)/10) / power)
	p.normalised = slices.Grow(p.normalised[:0], len(samples))[:len(samples)]
	for i, v := range samples {
		p.normalised[i] = float32((float64(v) - offset) * gain)
	}
	return true
}

// gatedPower follows ITU-R BS.1770: the K-weighted power of 400 ms blocks,
// without those 10 dB below their mean. It has no absolute gate, which would
// make the result depend on the level.
func (p *Plan) gatedPower(samples []float32, offset float64) float64 {
	shelf, highPass := kWeighting(p.rate)
	steps, stepSize := p.loudnessSteps[:0], int(p.rate/10)
	for step := range slices.Chunk(samples, stepSize) {
		var energy float64
		for _, v := range step {
			y := highPass.next(shelf.next(float64(v) - offset))
			energy += y * y
		}
		steps = append(steps, energy/float64(stepSize))
	}
	p.loudnessSteps = steps
	blocks := steps
	if len(steps) >= 4 {
		blocks = steps[:len(steps)-3]
		for i := range blocks {
			blocks[i] = (steps[i] + steps[i+1] + steps[i+2] + steps[i+3]) / 4
		}
	}
	return meanFrom(blocks, meanFrom(blocks, 0)/10)
}

func meanFrom(values []float64, threshold float64) float64 {
	var m moments
	for _, v := range values {
		if v >= threshold {
			m.add(v)
		}
	}
	return m.mean()
}

// kWeighting derives the standard's two filters, which it gives for 48 kHz
// only, from their analogue forms.
func kWeighting(rate float64) (shelf, highPass biquad) {
	const lift = 1.5848647 // 4 dB
	return newBiquad(rate, 1681.9745, 0.70717524, lift, 1.2587209, 1),
		newBiquad(rate, 38.135471, 0.50032704, 1.0049949, 0, 0)
}

type biquad struct{ b0, b1, b2, a1, a2, z1, z2 float64 }

// newBiquad is the bilinear transform of (high s^2 + band s/q + low) / (s^2 + s/q + 1).
func newBiquad(rate, hz, q, high, band, low float64) biquad {
	k := math.Tan(math.Pi * hz / rate)
	a0 := 1 + k/q + k*k
	return biquad{
		b0: (high + band*k/q + low*k*k) / a0,
		b1: 2 * (low*k*k - high) / a0,
		b2: (high - band*k/q + low*k*k) / a0,
		a1: 2 * (k*k - 1) / a0,
		a2: (1 - k/q + k*k) / a0,
	}
}

func (f *biquad) next(x float64) float64 {
	y := f.b0*x + f.z1
	f.z1, f.z2 = f.b1*x+f.z2-f.a1*y, f.b2*x-f.a2*y
	return y
}
