//go:build !amd64 || purego

package simd

func predictPair(a, b []int64, p *PairPredictor) { predictPairGo(a, b, p) }
