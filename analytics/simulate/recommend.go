package simulate

import (
	"cmp"
	"slices"
)

// Recommendation holds the best results at one size among those that do not see the future.
type Recommendation struct {
	Size    int64
	HitRate Result // the most hits
	Offload Result // the fewest origin fetches; often the same run
}

// Recommend picks the best runs at each size, in rising order of size. LRU always
// competes, and wins ties; other ties go to the smaller proactive share.
func Recommend(results []Result) []Recommendation {
	bySize := map[int64][]Result{}
	var sizes []int64
	for _, r := range results {
		if bySize[r.Size] == nil {
			sizes = append(sizes, r.Size)
			bySize[r.Size] = []Result{{Run: Run{Policy: lruPolicy, Size: r.Size}, Counts: r.LRU, LRU: r.LRU}}
		}
		if !r.Bound {
			bySize[r.Size] = append(bySize[r.Size], r)
		}
	}
	slices.Sort(sizes)
	recommendations := make([]Recommendation, len(sizes))
	for i, size := range sizes {
		recommendations[i] = Recommendation{
			Size: size,
			HitRate: slices.MinFunc(bySize[size], func(a, b Result) int {
				return cmp.Or(moreHits(a, b), fewerFetches(a, b), cmp.Compare(a.Share, b.Share))
			}),
			Offload: slices.MinFunc(bySize[size], func(a, b Result) int {
				return cmp.Or(fewerFetches(a, b), moreHits(a, b), cmp.Compare(a.Share, b.Share))
			}),
		}
	}
	return recommendations
}

func moreHits(a, b Result) int { return cmp.Compare(b.Counts.Hits, a.Counts.Hits) }

func fewerFetches(a, b Result) int {
	return cmp.Compare(a.Counts.OriginFetches, b.Counts.OriginFetches)
}
