//go:build !purego

package simd

//go:noescape
func predictAVX2(signals *[Predictions][]int64, p *Predictors, sums *[PredictorOrder][Predictions]int64, order int)

func predict(signals *[Predictions][]int64, p *Predictors) {
	if !useAVX2 {
		predictGo(signals, p)
		return
	}
	var sums [PredictorOrder][Predictions]int64
	order := 0
	for j := range sums {
		for c, s := range signals {
			if sums[j][c] = p.sum(c, s[:PredictorOrder], j); p.Weights[j][c] != 0 {
				order = j + 1
			}
		}
	}
	predictAVX2(signals, p, &sums, order)
}

//go:noescape
func mixPairAVX2(dst []float32, a, b *int64, m *PairMix)

func mixPair(dst []float32, a, b []int64, m *PairMix) {
	n := 0
	if useAVX2 && m.Narrow && len(dst) >= Width {
		n = whole(len(dst))
		mixPairAVX2(dst[:n], &a[0], &b[0], m)
	}
	mixPairGo(dst[n:], a[n:], b[n:], m)
}
