package resample

import "math"

// The filter, as fractions of the target's Nyquist frequency. For 12 kHz it is
// 6 dB down at 5,950 Hz and has stopped by 6,500 Hz.
const (
	cutoff     = 5950.0 / 6000
	transition = 1100.0 / 6000
	// A source below the target has images just above its own Nyquist
	// frequency, so the filter falls over the last 2% below that.
	imageTransition = 0.02
	attenuationDB   = 63
)

// Band returns the frequency above which nothing reaches a signal at this rate.
func Band(rate int) float64 { return math.Round((cutoff + transition/2) * float64(rate) / 2) }

// A lowpass is a Kaiser-windowed sinc. It is designed in seconds and hertz and
// only then sampled, so its response does not depend on the source's rate.
type lowpass struct {
	cycles    float64 // the cutoff, in cycles a source sample
	halfWidth float64 // in source samples
}

func newLowpass(from, to float64) lowpass {
	cutoffHz, transitionHz := cutoff*to/2, transition*to/2
	if from < to {
		transitionHz = imageTransition * from / 2
		cutoffHz = (from - transitionHz) / 2
	}
	seconds := (attenuationDB - 7.95) / (2.285 * 2 * math.Pi * transitionHz) // Kaiser's estimate
	// Ending on a zero of the sinc leaves no step, which would fall between
	// samples differently at each rate.
	seconds = math.Ceil(seconds*cutoffHz) / cutoffHz
	return lowpass{cycles: cutoffHz / from, halfWidth: seconds * from / 2}
}

// lead is the number of taps before the source sample at or just before an output.
func (l lowpass) lead() int { return int(l.halfWidth) }

// length is the number of taps that covers the filter at any phase.
func (l lowpass) length() int { return 2*l.lead() + 2 }

// taps samples the filter for an output that lies phase (0 to 1) samples after
// tap number lead. The taps sum to one, so a constant stays constant.
func (l lowpass) taps(phase float64) []float32 {
	const beta = 0.1102 * (attenuationDB - 8.7)
	taps := make([]float32, l.length())
	var sum float64
	for k := range taps {
		t := float64(k-l.lead()) - phase
		if u := t / l.halfWidth; u*u < 1 {
			v := sinc(2*l.cycles*t) * besselI0(beta*math.Sqrt(1-u*u))
			taps[k] = float32(v)
			sum += v
		}
	}
	for k := range taps {
		taps[k] /= float32(sum)
	}
	return taps
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// besselI0 sums the power series of the modified Bessel function of order zero.
func besselI0(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-10*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}
