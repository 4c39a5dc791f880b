package descriptors

import (
	"math"

	"github.com/mira/mira/internal/simd"
)

const (
	spectralMean = iota
	centroid
	spread
	rollOff
	flux
	flatness
	entropy
	zeroCrossings
	rms
)

var shapeNames = [...]string{
	spectralMean:  "spectral_mean",
	centroid:      "spectral_centroid",
	spread:        "spectral_spread",
	rollOff:       "spectral_rolloff",
	flux:          "spectral_flux",
	flatness:      "spectral_flatness",
	entropy:       "spectral_entropy",
	zeroCrossings: "zero_crossings",
	rms:           "rms",
}

const (
	rollOffShare = 0.85
	// quietPower is the mean square, 60 dB below the target loudness, under
	// which a frame has no shape to speak of.
	quietPower = 5e-9
)

// shape accumulates the descriptors of single frames.
type shape struct {
	size               int
	rate, binHz        float64
	scale              float32 // from |X| to the amplitude of a sinusoid
	amplitudes, levels []float32
	moments            [len(shapeNames)]moments
}

func newShape(size, rate int) shape {
	return shape{
		size: size, rate: float64(rate), binHz: float64(rate) / float64(size), scale: 4 / float32(size),
		amplitudes: make([]float32, size/2+1), levels: make([]float32, size/2+1),
	}
}

func (s *shape) reset() { clear(s.moments[:]) }

// add takes the frame that samples begin with, and its spectrum.
func (s *shape) add(power, samples []float32) {
	frame := samples[:min(s.size, len(samples))]
	meanSquare := float64(simd.Dot(frame, frame)) / float64(len(frame))
	var sum, first, second, change float64
	for bin, p := range power {
		amplitude := s.scale * float32(math.Sqrt(float64(p)))
		a, k, d := float64(amplitude), float64(bin), float64(amplitude-s.amplitudes[bin])
		sum, first, second, change = sum+a, first+a*k, second+a*k*k, change+d*d
		s.amplitudes[bin] = amplitude
	}
	if s.moments[rms].n > 0 {
		s.moments[flux].add(math.Sqrt(change))
	}
	s.moments[rms].add(math.Sqrt(meanSquare))
	s.moments[spectralMean].add(sum / float64(len(power)))
	if meanSquare < quietPower || sum == 0 {
		return
	}
	centre := first / sum
	s.moments[centroid].add(s.binHz * centre)
	s.moments[spread].add(s.binHz * math.Sqrt(max(second/sum-centre*centre, 0)))
	s.moments[zeroCrossings].add(s.rate * crossingsPerStep(samples[:min(s.size+1, len(samples))]))
	s.addPower(power)
}

func (s *shape) addPower(power []float32) {
	const nepers = math.Ln10 / 10 // in a decibel of power
	copy(s.levels, power)
	simd.Decibels(s.levels, 1e-20)
	var total, logs float64
	for bin, p := range power {
		total, logs = total+float64(p), logs+nepers*float64(s.levels[bin])
	}
	bins := float64(len(power))
	s.moments[flatness].add(min(math.Exp(logs/bins)/(total/bins), 1))
	s.moments[entropy].add((math.Log(total) - nepers*float64(simd.Dot(power, s.levels))/total) / math.Log(bins))

	below := 0.0
	for bin, p := range power {
		if below += float64(p); below >= rollOffShare*total {
			s.moments[rollOff].add(s.binHz * float64(bin))
			return
		}
	}
}

func crossingsPerStep(frame []float32) float64 {
	var changes uint32
	last := math.Float32bits(frame[0])
	for _, v := range frame {
		bits := math.Float32bits(v)
		changes, last = changes+(bits^last)>>31, bits
	}
	return float64(changes) / float64(max(len(frame)-1, 1))
}
