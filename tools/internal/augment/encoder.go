package augment

import "github.com/mira/mira/convnet"

// Fill copies src to dst and raises every dip that lies more than depth dB
// below the mean of its 3 x 3 neighbourhood. An encoder that is short of bits
// rounds weak lines to zero, so this imitates the same music at a better quality.
func Fill(dst, src []float32, depth float32) {
	frames := len(src) / convnet.Bands
	row := func(band int) []float32 { return src[min(max(band, 0), convnet.Bands-1)*frames:][:frames] }
	sums := make([]float32, frames+2)
	for band := range convnet.Bands {
		below, middle, above := row(band-1), row(band), row(band+1)
		for i, v := range middle {
			sums[i+1] = below[i] + v + above[i]
		}
		sums[0], sums[frames+1] = sums[1], sums[frames]
		for i, v := range middle {
			dst[band*frames+i] = max(v, (sums[i]+sums[i+1]+sums[i+2])/9-depth)
		}
	}
}

// Loop fills dst with repeats of a shorter spectrogram, as the front end does
// with a short track.
func Loop(dst, src []float32) {
	long, short := len(dst)/convnet.Bands, len(src)/convnet.Bands
	for band := range convnet.Bands {
		for at := 0; at < long; at += short {
			copy(dst[band*long:][at:long], src[band*short:][:short])
		}
	}
}
