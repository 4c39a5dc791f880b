package simd

const (
	// Predictions is the number of signals that Predict takes.
	Predictions = 4
	// PredictorOrder is the most weights that it takes for each.
	PredictorOrder = 12
)

// Predictors holds the linear predictors of several signals, side by side.
type Predictors struct {
	Weights [PredictorOrder][Predictions]int64 // of the latest sample first; each fits 32 bits
	Shifts  [Predictions]uint64                // at most 32
}

// Predict adds to each sample from PredictorOrder on, in turn, its signal's weighted
// sum of the samples before it, shifted right. Samples wrap at 32 bits. The signals
// are equally long, and do not overlap.
func Predict(signals *[Predictions][]int64, p *Predictors) {
	for _, s := range signals {
		if len(s) != len(signals[0]) || len(s) < PredictorOrder {
			panic("simd: Predict: bad lengths")
		}
	}
	predict(signals, p)
}

func predictGo(signals *[Predictions][]int64, p *Predictors) {
	for c, s := range signals {
		for i := PredictorOrder; i < len(s); i++ {
			s[i] = int64(int32(s[i] + p.sum(c, s[:i], 0)>>p.Shifts[c]))
		}
	}
}

// sum is what the past adds to the prediction of the sample that lies so far ahead.
func (p *Predictors) sum(signal int, past []int64, ahead int) (sum int64) {
	for j := range PredictorOrder - ahead {
		sum += p.Weights[ahead+j][signal] * int64(int32(past[len(past)-1-j]))
	}
	return sum
}

// PairMix makes one value of two channels' samples a and b: Scale (A a + B b + (b & Mask)).
type PairMix struct {
	A, B, Mask int32
	Scale      float32
	// Narrow promises that the sum fits 32 bits, which is faster.
	Narrow bool
}

// MixPair fills dst from as many samples of a and b.
func MixPair(dst []float32, a, b []int64, m *PairMix) { mixPair(dst, a[:len(dst)], b[:len(dst)], m) }

func mixPairGo(dst []float32, a, b []int64, m *PairMix) {
	first, second, mask, scale := int64(m.A), int64(m.B), int64(m.Mask), m.Scale
	for i := range dst {
		dst[i] = float32(first*a[i]+second*b[i]+b[i]&mask) * scale
	}
}
