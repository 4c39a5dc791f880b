package device

import (
	"context"
	"math"

	"gonum.org/v1/gonum/blas/blas32"
)

// sampleItems is how many items, the first seen, decide which descriptors are
// kept and how they are scaled. Using every item of the trace would leak its future.
const sampleItems = 2048

// content gives each item seen so far a vector of unit length, from its
// standardised descriptors or embedding. As the feature-vector policy
// (section 5.1.3), it lists the items with the highest mean cosine to those that
// the user played more than once, or to all the user's if there are none.
type content struct {
	width int                             // the number of raw values
	raw   func(item int32, d int) float64 // NaN where unknown
	prune bool

	items   int // how many have been seen
	sample  []int32
	axes    []axis
	vectors [][]float32 // by item; nil where unknown
	index   vectorIndex
}

func descriptorContent(columns [][]float64) *content {
	return &content{width: len(columns), prune: true, raw: func(item int32, d int) float64 { return columns[d][item] }}
}

func embeddingContent(rows [][]float32) *content {
	c := &content{raw: func(item int32, d int) float64 {
		if d >= len(rows[item]) {
			return math.NaN()
		}
		return float64(rows[item][d])
	}}
	for _, row := range rows {
		c.width = max(c.width, len(row))
	}
	return c
}

// admit gives vectors to newly seen items, or to all if the sample has grown.
func (c *content) admit(items int) {
	sampled := len(c.sample)
	for ; c.items < items; c.items++ {
		if len(c.sample) < sampleItems && c.describes(int32(c.items)) {
			c.sample = append(c.sample, int32(c.items))
		}
	}
	if len(c.sample) > sampled {
		c.axes = c.chooseAxes()
		c.vectors, c.index = nil, vectorIndex{dimensions: len(c.axes)}
	}
	for item := int32(len(c.vectors)); int(item) < items; item++ {
		vector := c.vectorOf(item)
		if c.vectors = append(c.vectors, vector); vector != nil {
			c.index.add(item, vector)
		}
	}
}

func (c *content) describes(item int32) bool {
	for d := range c.width {
		if !math.IsNaN(c.raw(item, d)) {
			return true
		}
	}
	return false
}

func (c *content) vectorOf(item int32) []float32 {
	vector := make([]float32, len(c.axes))
	for i, a := range c.axes {
		if value := c.raw(item, a.column); !math.IsNaN(value) {
			vector[i] = float32((value - a.mean) / a.deviation)
		}
	}
	if !normalise(vector) {
		return nil
	}
	return vector
}

func (c *content) refill(_ context.Context, p *past) (ranker, error) {
	c.admit(p.items)
	return c.index.ranker(func(user int32, vector []float32) bool {
		return c.profile(p, user, 2, vector) || c.profile(p, user, 1, vector)
	}), nil
}

// profile adds up the items that a user played at least minPlays times, scales the
// sum to unit length, and reports whether there was any.
func (c *content) profile(p *past, user int32, minPlays float32, sum []float32) bool {
	for _, play := range p.plays.Plays(user) {
		if vector := c.vectors[play.Item]; vector != nil && play.Count >= minPlays {
			blas32.Axpy(1, dense(vector), dense(sum))
		}
	}
	return normalise(sum)
}

func normalise(vector []float32) bool {
	length := blas32.Nrm2(dense(vector))
	if !(length > 1e-6) || math.IsInf(float64(length), 0) {
		return false
	}
	blas32.Scal(1/length, dense(vector))
	return true
}

func dense(x []float32) blas32.Vector { return blas32.Vector{N: len(x), Inc: 1, Data: x} }
