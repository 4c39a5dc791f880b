package synth

import (
	"math"
	"math/rand/v2"
)

// An instrument is a tone of harmonics plus noise, under one envelope.
type instrument struct {
	harmonics int
	rollOff   float64 // harmonic k has amplitude 1/k^rollOff
	attack    float64 // seconds
	decay     float64 // seconds to fall to 1/e
	bend      float64 // a drum's pitch starts this much higher
	vibrato   float64
	noise     float64
	bright    float64 // 0 for white noise, 1 for hiss
	drive     float64 // distortion
}

var (
	violin = instrument{harmonics: 9, rollOff: 1.3, attack: 0.25, decay: 6, vibrato: 0.005}
	piano  = instrument{harmonics: 7, rollOff: 1.7, attack: 0.004, decay: 0.6}
	organ  = instrument{harmonics: 8, rollOff: 0.7, attack: 0.004, decay: 0.12}
	horn   = instrument{harmonics: 10, rollOff: 1, attack: 0.03, decay: 1.5, vibrato: 0.004, noise: 0.02}
	guitar = instrument{harmonics: 24, rollOff: 0.6, attack: 0.002, decay: 1, noise: 0.35, drive: 6}
	bass   = instrument{harmonics: 4, rollOff: 2, attack: 0.008, decay: 0.5}
	kick   = instrument{harmonics: 1, attack: 0.001, decay: 0.09, bend: 2.5, noise: 0.02}
	snare  = instrument{attack: 0.001, decay: 0.07, noise: 1}
	hat    = instrument{attack: 0.001, decay: 0.025, noise: 1, bright: 1}
	cymbal = instrument{attack: 0.001, decay: 0.16, noise: 1, bright: 1}
)

const cycleLength = 2048

// cycle returns one period of the tone, without harmonics that would alias.
func (in instrument) cycle(hz, rate float64) (cycle [cycleLength]float64) {
	for k := 1.0; k <= float64(in.harmonics) && k*hz < 0.45*rate; k++ {
		sin, cos := math.Sincos(2 * math.Pi * k / cycleLength)
		turn, z := complex(cos, sin), complex(math.Pow(k, -in.rollOff), 0)
		for i := range cycle {
			cycle[i] += imag(z)
			z *= turn
		}
	}
	return cycle
}

func (in instrument) render(hz, seconds, rate float64, random *rand.Rand) []float32 {
	const release, vibratoHz, bendSeconds = 0.02, 5.5, 0.03
	sound := make([]float32, int(min(seconds, 7*in.decay)*rate))
	cycle := in.cycle(hz, rate)
	fade, bendFade := math.Exp(-1/(in.decay*rate)), math.Exp(-1/(bendSeconds*rate))
	level, bend := 1.0, in.bend
	var phase, wobble, lastNoise float64
	for i := range sound {
		if i%64 == 0 {
			wobble = in.vibrato * math.Sin(2*math.Pi*vibratoHz*float64(i)/rate)
		}
		phase += (1 + bend + wobble) * (hz * cycleLength / rate)
		v := cycle[int64(phase)%cycleLength]
		if in.noise > 0 {
			noise := 2*random.Float64() - 1
			v += in.noise * (noise - in.bright*lastNoise)
			lastNoise = noise
		}
		if in.drive > 0 {
			v = in.drive * v / (1 + in.drive*math.Abs(v))
		}
		sound[i] = float32(v * level * min(1, float64(i)/(in.attack*rate), float64(len(sound)-i)/(release*rate)))
		level, bend = level*fade, bend*bendFade
	}
	return sound
}
