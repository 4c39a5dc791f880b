// Package descriptors computes the low-level descriptors of an excerpt: timbre,
// spectral shape, harmony and tempo, each a named number.
//
// The excerpt is first brought to -23 LUFS, so no value depends on how loud a
// track was mastered. The descriptors cover the band up to half the sample
// rate: 6 kHz for Mira's excerpts. A plain name is the mean over frames of
// about 43 ms, and the suffix _std marks the standard deviation.
//
//	spectral_mean      mean of the amplitude spectrum
//	spectral_centroid  its centre of mass, in Hz
//	spectral_spread    its deviation about that centre, in Hz
//	spectral_rolloff   the frequency below which 85% of the power lies
//	spectral_flux      Euclidean distance from the frame before
//	spectral_flatness  geometric over arithmetic mean of the power, 0 to 1
//	spectral_entropy   of the power's distribution over bins, 0 to 1
//	zero_crossings     changes of sign a second
//	rms                root mean square of the samples
//	mfcc_0 to 12       orthonormal DCT-II of 40 Mel bands in dB
//	mfcc_delta_0 to 12 their slope over 85 ms, a second
//	chroma_0 to 11     share of each pitch class from C up, 60 to 2,100 Hz
//	key, mode          tonic, with C as 0; 1 for major and 0 for minor
//	key_strength       correlation of the chroma with that key's profile
//	tempo              beats a minute, 40 to 208, or 0 without onsets
//	tempo_strength     autocorrelation of the onsets at that tempo, up to 1
package descriptors
