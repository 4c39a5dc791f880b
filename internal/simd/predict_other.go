//go:build !amd64 || purego

package simd

func predict(signals *[Predictions][]int64, p *Predictors) { predictGo(signals, p) }

func mixPair(dst []float32, a, b []int64, m *PairMix) { mixPairGo(dst, a, b, m) }
