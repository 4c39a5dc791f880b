package svm

import (
	"math"

	"github.com/mira/mira/internal/simd"
)

// A dual is the problem of separating two classes, in the signed variables
// beta = y alpha:
//
//	minimise ½ beta'K beta - y'beta,  with sum(beta) = 0 and beta between 0 and y C.
//
// It is solved when no variable that can rise has a larger residual than one that
// can fall. Slices other than beta and bound are padded for the vector kernels.
type dual struct {
	rows     *rowCache
	beta     []float64
	bound    []float64 // y C: beta lies between 0 and this
	residual []float64 // y - K beta, the negative gradient
	diagonal []float64
	up       []float64 // 0 if beta can rise, else -Inf
	low      []float64 // 0 if beta can fall, else +Inf
}

func newDual(rows *rowCache) *dual {
	n := len(rows.ids)
	m := matrix[float64](6, rows.width())
	d := &dual{rows: rows, beta: m[0][:n], bound: m[1][:n], residual: m[2], diagonal: m[3], up: m[4], low: m[5]}
	for i := n; i < len(d.up); i++ {
		d.up[i], d.low[i] = math.Inf(-1), math.Inf(1)
	}
	return d
}

func (d *dual) limits(i int) (lower, upper float64) {
	if d.bound[i] > 0 {
		return 0, d.bound[i]
	}
	return d.bound[i], 0
}

func (d *dual) set(i int, beta float64) {
	lower, upper := d.limits(i)
	d.beta[i], d.up[i], d.low[i] = beta, 0, 0
	if beta >= upper {
		d.beta[i], d.up[i] = upper, math.Inf(-1)
	} else if beta <= lower {
		d.beta[i], d.low[i] = lower, math.Inf(1)
	}
}

// iterate takes at most limit SMO steps and returns how many it took: fewer if the
// problem is solved. A stride of 1 steps to the minimum along each pair.
func (d *dual) iterate(limit int, stride, tolerance float64) int {
	i, top, _ := d.extremes()
	for step := range limit {
		ki := d.rows.row(i)
		j, gap := simd.SMOPartner(d.residual, d.low, d.diagonal, ki, top, d.diagonal[i])
		if !(gap >= tolerance) || j >= len(d.beta) {
			return step
		}
		curvature := max(d.diagonal[i]+d.diagonal[j]-2*float64(ki[j]), simd.SMOMinCurvature)
		di, dj := d.move(i, j, stride*(top-d.residual[j])/curvature)
		i, top = simd.SMOStep(d.residual, d.up, ki, d.rows.row(j), di, dj)
		if i >= len(d.beta) {
			return step
		}
	}
	return limit
}

// move raises beta[i] and lowers beta[j] by delta, or as far as their limits allow,
// and returns both changes.
func (d *dual) move(i, j int, delta float64) (di, dj float64) {
	oldI, oldJ := d.beta[i], d.beta[j]
	_, upper := d.limits(i)
	lower, _ := d.limits(j)
	delta = min(delta, upper-oldI, oldJ-lower)
	newI, newJ := oldI+delta, oldJ-delta
	if delta == upper-oldI {
		newI = upper
	}
	if delta == oldJ-lower {
		newJ = lower
	}
	d.set(i, newI)
	d.set(j, newJ)
	return d.beta[i] - oldI, d.beta[j] - oldJ
}

// extremes returns the largest residual that can rise, with its index, and the
// smallest that can fall.
func (d *dual) extremes() (index int, top, bottom float64) {
	top, bottom = math.Inf(-1), math.Inf(1)
	for i := range d.beta {
		if r := d.residual[i] + d.up[i]; r >= top {
			index, top = i, r
		}
		if r := d.residual[i] + d.low[i]; r < bottom {
			bottom = r
		}
	}
	return index, top, bottom
}

// bias is the constant of the decision function: the mean residual of the variables
// strictly between their limits, or else the middle of the range that optimality allows.
func (d *dual) bias() float64 {
	sum, free := 0.0, 0
	for i := range d.beta {
		if d.up[i] == 0 && d.low[i] == 0 {
			sum += d.residual[i]
			free++
		}
	}
	if free > 0 {
		return sum / float64(free)
	}
	_, top, bottom := d.extremes()
	return (top + bottom) / 2
}
