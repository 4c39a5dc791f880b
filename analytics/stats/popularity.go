package stats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/mira/mira/analytics/trace"
)

// Ranked is an item and its requests.
type Ranked struct {
	Item     int32
	Requests int
}

// Curve is the items of a trace, the most requested first.
type Curve []Ranked

// Popularity ranks the items. Ties go to the item first seen.
func Popularity(t *trace.Trace) Curve {
	curve := make(Curve, t.Items.Len())
	for item, requests := range t.Requests() {
		curve[item] = Ranked{int32(item), requests}
	}
	slices.SortFunc(curve, func(a, b Ranked) int {
		return cmp.Or(cmp.Compare(b.Requests, a.Requests), cmp.Compare(a.Item, b.Item))
	})
	return curve
}

// TopShare returns the share of requests that go to the first n items.
func (c Curve) TopShare(n int) float64 {
	top, all := 0, 0
	for i, r := range c {
		if all += r.Requests; i < n {
			top = all
		}
	}
	return float64(top) / float64(all)
}

// ZipfExponent returns s in requests ∝ rank^-s, by least squares over ranks evenly
// spaced on a log scale. It leaves out items requested once, whose counts are
// mostly chance, and is NaN if fewer than three remain.
func (c Curve) ZipfExponent() float64 {
	var ranks, requests []float64
	for rank := 1; rank <= len(c) && c[rank-1].Requests > 1; rank += 1 + rank/5 {
		ranks, requests = append(ranks, math.Log(float64(rank))), append(requests, math.Log(float64(c[rank-1].Requests)))
	}
	if len(ranks) < 3 {
		return math.NaN()
	}
	_, slope := stat.LinearRegression(ranks, requests, nil, false)
	return math.Abs(slope)
}
