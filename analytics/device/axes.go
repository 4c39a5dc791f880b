package device

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	maxDescriptors = 100 // as in the paper
	maxSpearman    = 0.9 // a descriptor this correlated with a kept one is dropped
)

// axis is one dimension of the content vectors.
type axis struct {
	column          int
	mean, deviation float64
}

// chooseAxes goes through the raw columns in order, and keeps those that vary
// and, if they are descriptors, do not repeat an earlier one.
func (c *content) chooseAxes() []axis {
	var axes []axis
	var kept [][]float64
	for column := range c.width {
		values, a := c.sampled(column)
		if !(a.deviation > 1e-12*math.Abs(a.mean)) {
			continue
		}
		if c.prune {
			ranks := unitRanks(values)
			repeats := func(other []float64) bool { return math.Abs(floats.Dot(ranks, other)) > maxSpearman }
			if len(kept) == maxDescriptors || slices.ContainsFunc(kept, repeats) {
				continue
			}
			kept = append(kept, ranks)
		}
		axes = append(axes, a)
	}
	return axes
}

// sampled returns a column's values over the sample, with the mean for unknown ones.
func (c *content) sampled(column int) ([]float64, axis) {
	values := make([]float64, len(c.sample))
	for i, item := range c.sample {
		values[i] = c.raw(item, column)
	}
	a := axis{column: column}
	if known := slices.DeleteFunc(slices.Clone(values), math.IsNaN); len(known) > 1 {
		a.mean, a.deviation = stat.PopMeanStdDev(known, nil)
	}
	for i, v := range values {
		if math.IsNaN(v) {
			values[i] = a.mean
		}
	}
	return values, a
}

// unitRanks returns the ranks of values, ties sharing theirs, centred and scaled to
// unit length. The inner product of two such vectors is Spearman's correlation.
func unitRanks(values []float64) []float64 {
	sorted := slices.Sorted(slices.Values(values))
	ranks := make([]float64, len(values))
	for i, v := range values {
		below, _ := slices.BinarySearch(sorted, v)
		upTo, _ := slices.BinarySearchFunc(sorted, v, func(x, v float64) int { return cmp.Or(cmp.Compare(x, v), -1) })
		ranks[i] = float64(below + upTo - len(values))
	}
	floats.Scale(1/floats.Norm(ranks, 2), ranks)
	return ranks
}
