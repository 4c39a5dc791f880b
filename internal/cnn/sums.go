package cnn

import "github.com/mira/mira/internal/simd"

// Sums accumulates, for each channel, a's values and the products of a and b.
type Sums struct {
	Values, Products [Channels]float64
	Count            float64
}

// Add adds two runs of pixels. Each is summed in float32, so keep them to a band.
func (s *Sums) Add(a, b []float32) {
	var values, products simd.Pixel
	simd.ChannelSums(&values, &products, a, b)
	for c := range Channels {
		s.Values[c] += float64(values[c])
		s.Products[c] += float64(products[c])
	}
	s.Count += float64(len(a) / Channels)
}

// Merge adds other's sums to s.
func (s *Sums) Merge(other *Sums) {
	for c := range Channels {
		s.Values[c] += other.Values[c]
		s.Products[c] += other.Products[c]
	}
	s.Count += other.Count
}

// Moments returns the mean and variance of values that were added as both a and b.
func (s *Sums) Moments() Moments {
	m := Moments{make([]float32, Channels), make([]float32, Channels)}
	for c := range Channels {
		mean := s.Values[c] / s.Count
		m.Mean[c] = float32(mean)
		m.Variance[c] = float32(max(s.Products[c]/s.Count-mean*mean, 0))
	}
	return m
}
