package flac

import (
	"slices"

	"github.com/mira/mira/internal/simd"
)

// A channel holds a subframe: residuals after the first order samples, until it is restored.
type channel struct {
	// padded has maxOrder values before the samples, so that a predictor of any order can run as a longer one.
	padded []int64
	predictor
}

type predictor struct {
	weights      [maxOrder]int64
	order, shift int
	wasted       int // low bits that are zero in every sample
}

func (c *channel) samples() []int64 { return c.padded[maxOrder:] }

func (c *channel) resize(samples int) {
	c.padded = slices.Grow(c.padded[:0], maxOrder+samples)[:maxOrder+samples]
}

func (c *channel) restore() {
	c.predictUpTo(len(c.samples()))
	c.addWastedBits()
}

func (c *channel) predictUpTo(end int) {
	predict(c.padded[c.order:maxOrder+end], &c.weights, c.order, uint(c.shift))
}

func (c *channel) addWastedBits() {
	if samples := c.samples(); c.wasted > 0 {
		for i := range samples {
			samples[i] <<= c.wasted
		}
	}
}

// restoreTogether restores equally long channels, all at once if it can. Prediction
// is serial within one.
func restoreTogether(channels [simd.Predictions]*channel, depth int) {
	order := 0
	for _, c := range channels {
		order = max(order, c.order)
	}
	if !simd.Accelerated() || order > simd.PredictorOrder || depth >= 32 { // A difference has one more bit.
		for _, c := range channels {
			c.restore()
		}
		return
	}
	var predictors simd.Predictors
	var signals [simd.Predictions][]int64
	for i, c := range channels {
		c.predictUpTo(order)
		signals[i], predictors.Shifts[i] = c.padded[maxOrder+order-simd.PredictorOrder:], uint64(c.shift)
		for j, weight := range c.weights[:c.order] {
			predictors.Weights[j][i] = weight
		}
	}
	simd.Predict(&signals, &predictors)
	for _, c := range channels {
		c.addWastedBits()
	}
}

// predict adds its prediction to each of s[maxOrder:]. The common orders are
// written out, and keep the latest sample in a register.
func predict(s []int64, w *[maxOrder]int64, order int, shift uint) {
	shift &= 63
	latest := s[maxOrder-1]
	switch {
	case order == 0:
	case order <= 4:
		for s = s[maxOrder-4:]; len(s) > 4; s = s[1:] {
			latest = s[4] + (w[3]*s[0]+w[2]*s[1]+w[1]*s[2]+w[0]*latest)>>shift
			s[4] = latest
		}
	case order <= 8:
		for s = s[maxOrder-8:]; len(s) > 8; s = s[1:] {
			older := w[7]*s[0] + w[6]*s[1] + w[5]*s[2] + w[4]*s[3] + w[3]*s[4] + w[2]*s[5] + w[1]*s[6]
			latest = s[8] + (older+w[0]*latest)>>shift
			s[8] = latest
		}
	case order <= 12:
		for s = s[maxOrder-12:]; len(s) > 12; s = s[1:] {
			older := w[11]*s[0] + w[10]*s[1] + w[9]*s[2] + w[8]*s[3] + w[7]*s[4] + w[6]*s[5] +
				w[5]*s[6] + w[4]*s[7] + w[3]*s[8] + w[2]*s[9] + w[1]*s[10]
			latest = s[12] + (older+w[0]*latest)>>shift
			s[12] = latest
		}
	default:
		for ; len(s) > maxOrder; s = s[1:] {
			var sum int64
			for j := min(order, maxOrder) - 1; j >= 0; j-- {
				sum += w[j] * s[maxOrder-1-j]
			}
			s[maxOrder] += sum >> shift
		}
	}
}
