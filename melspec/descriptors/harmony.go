package descriptors

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	pitchClasses = 12
	lowestPitch  = 60.0 // Hz
	highestPitch = 2100.0
	middleC      = 261.6255653
)

// chroma sums the amplitudes of spectral peaks by their nearest pitch class,
// and returns each class's share.
func (p *Plan) chroma() (chroma [pitchClasses]float64) {
	binHz := p.rate / float64(p.long.size)
	for _, power := range p.long.spectra(p.normalised) {
		for bin := int(lowestPitch / binHz); bin < min(int(highestPitch/binHz)+1, len(power)-1); bin++ {
			if power[bin] <= power[bin-1] || power[bin] < power[bin+1] {
				continue
			}
			left, peak, right := math.Sqrt(float64(power[bin-1])), math.Sqrt(float64(power[bin])), math.Sqrt(float64(power[bin+1]))
			offset := 2 * (right - left) / (left + 2*peak + right) // exact for a sinusoid under a Hann window
			semitones := int(math.Round(pitchClasses * math.Log2((float64(bin)+offset)*binHz/middleC)))
			chroma[(semitones%pitchClasses+pitchClasses)%pitchClasses] += math.Sqrt(left*left + peak*peak + right*right)
		}
	}
	if total := floats.Sum(chroma[:]); total > 0 {
		floats.Scale(1/total, chroma[:])
	}
	return chroma
}

// keyProfiles are the probe-tone ratings of Krumhansl and Kessler (1982), from
// the tonic up: minor, then major.
var keyProfiles = [2][pitchClasses]float64{
	{6.33, 2.68, 3.52, 5.38, 2.60, 3.53, 2.54, 4.75, 3.98, 2.69, 3.34, 3.17},
	{6.35, 2.23, 3.48, 2.33, 4.38, 4.09, 2.52, 5.19, 2.39, 3.66, 2.29, 2.88},
}

// findKey returns the key whose profile correlates best with the chroma.
func findKey(chroma [pitchClasses]float64) (key, mode, strength float64) {
	for tonic := range pitchClasses {
		var rotated [pitchClasses]float64
		for i := range rotated {
			rotated[i] = chroma[(tonic+i)%pitchClasses]
		}
		for m := range keyProfiles {
			if r := stat.Correlation(rotated[:], keyProfiles[m][:], nil); r > strength {
				key, mode, strength = float64(tonic), float64(m), r
			}
		}
	}
	return key, mode, strength
}
