package review

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas32"

	"github.com/mira/mira/internal/scaling"
)

// A space holds each track's embedding, standardised over the catalog and scaled to length 1.
// A dot product is then the similarity that catalog.Similar gives, without reading the table twice.
type space struct {
	vectors [][]float32 // nil for a track without an embedding
	members []int       // the tracks that have one
}

type match struct {
	track      int
	similarity float32
}

func newSpace(tracks []track) *space {
	s, dims := &space{vectors: make([][]float32, len(tracks))}, 0
	for i := range tracks {
		if dims == 0 {
			dims = len(tracks[i].embedding)
		}
		if dims > 0 && len(tracks[i].embedding) == dims {
			s.members = append(s.members, i)
		}
	}
	if dims == 0 {
		return s
	}
	embeddings := make([][]float32, len(s.members))
	for place, i := range s.members {
		embeddings[place] = tracks[i].embedding
	}
	scale, store := scaling.Standard(embeddings, nil), make([]float32, dims*len(s.members))
	for place, i := range s.members {
		vector := scale.Apply(store[place*dims:][:dims], embeddings[place])
		if length := math.Sqrt(float64(dot(vector, vector))); length > 0 {
			blas32.Implementation().Sscal(dims, float32(1/length), vector, 1)
		}
		s.vectors[i] = vector
	}
	return s
}

func dot(a, b []float32) float32 { return blas32.Implementation().Sdot(len(a), a, 1, b, 1) }

// nearest returns the n tracks among some that are most like one, the nearest first.
func (s *space) nearest(to int, among []int, n int) (best []match) {
	if s.vectors[to] == nil {
		return nil
	}
	for _, i := range among {
		similarity := dot(s.vectors[to], s.vectors[i])
		if i == to || len(best) == n && similarity <= best[n-1].similarity {
			continue
		}
		place := len(best)
		for place > 0 && best[place-1].similarity < similarity {
			place--
		}
		best = slices.Insert(best[:min(len(best), n-1)], place, match{i, similarity})
	}
	return best
}
