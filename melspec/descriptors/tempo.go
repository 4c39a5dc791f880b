package descriptors

import (
	"math"

	"github.com/mira/mira/internal/simd"
)

const (
	slowest, fastest = 40, 208 // beats a minute, as on a metronome
	likeliest        = 120
	beatsHeard       = 4
	// steadyDB is the deviation of onsets below which a sound has none.
	steadyDB = 0.05
	// Pulses between beats count as beats if they are nearly as strong, and as
	// regular as a metronome's. In most music they are mere subdivisions.
	equalBeats = 0.92
	metronomic = 0.8
)

// findTempo picks the beat at whose first multiples the onsets best repeat,
// leaning towards 120 a minute as listeners do. It overwrites onsets.
func findTempo(onsets []float32, frameRate float64) (tempo, strength float64) {
	correlation := autocorrelate(onsets, int(beatsHeard*60*frameRate/slowest)+2)
	if correlation == nil {
		return 0, 0
	}
	after := func(beats, bpm float64) float64 {
		lag, fraction := math.Modf(beats * 60 * frameRate / bpm)
		return correlation[int(lag)]*(1-fraction) + correlation[int(lag)+1]*fraction
	}
	repeats := func(bpm float64) (mean float64) {
		for beats := 1.0; beats <= beatsHeard; beats++ {
			mean += after(beats, bpm) / beatsHeard
		}
		return mean
	}
	best := 0.0
	for tenths := 10 * slowest; tenths <= 10*fastest; tenths++ {
		bpm := float64(tenths) / 10
		octaves := math.Log2(bpm / likeliest)
		if score := repeats(bpm) * math.Exp(-octaves*octaves/2); score > best && after(1, bpm) > 0 {
			best, tempo = score, bpm
		}
	}
	if best == 0 {
		return 0, 0
	}
	if 2*tempo <= fastest && repeats(2*tempo) >= max(equalBeats*repeats(tempo), metronomic) {
		tempo *= 2
	}
	return tempo, repeats(tempo)
}

// autocorrelate returns 1 at lag 0, or nil for a steady signal. It smooths x
// first, so that a beat may fall between frames.
func autocorrelate(x []float32, lags int) []float64 {
	var m moments
	for range 4 {
		for i := 1; i < len(x); i++ {
			x[i-1] = (x[i-1] + x[i]) / 2
		}
	}
	for _, v := range x {
		m.add(float64(v))
	}
	if m.deviation() < steadyDB {
		return nil
	}
	for i := range x {
		x[i] -= float32(m.mean())
	}
	correlation, energy := make([]float64, lags), float64(simd.Dot(x, x))
	for lag := range min(lags, len(x)) {
		correlation[lag] = float64(simd.Dot(x[lag:], x)) / energy
	}
	return correlation
}
