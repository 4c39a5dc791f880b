package svm

import (
	"cmp"
	"context"
	"slices"

	"github.com/mira/mira/internal/simd"
)

const (
	// A problem above directLimit variables is solved workingSet variables at a time, so
	// that the steps stay in the processor's cache and long rows are computed in batches.
	directLimit = 4096
	workingSet  = 1024
	// Shrinking does not pay below shrinkLimit variables.
	shrinkLimit = 96
	// A round is the steps between two attempts to shrink.
	round = 300
	// A problem that outlasts one step for each variable is zigzagging. Overshooting the
	// minimum of each step then saves about two fifths of the steps.
	overshoot = 1.5
)

// A solver drives a dual to its optimum. It shrinks by recursion: the variables that
// can still move become a smaller dual of their own, whose arrays are contiguous.
type solver struct {
	ctx       context.Context
	variables int // of the whole problem
	steps     int
}

// stepLimit bounds the work on one problem. Only a huge C on classes that the kernel
// cannot separate gets near it.
func (s *solver) stepLimit() int { return max(100_000, 200*s.variables) }

func (s *solver) stride() float64 {
	if s.steps >= s.variables {
		return overshoot
	}
	return 1
}

// solve reports whether the violation of optimality fell below the tolerance.
func (s *solver) solve(d *dual, tolerance float64, memory arena) bool {
	n := len(d.beta)
	for s.steps < s.stepLimit() && s.ctx.Err() == nil {
		if n <= directLimit {
			taken := d.iterate(round, s.stride(), tolerance)
			if s.steps += taken; taken < round {
				return true
			}
		}
		if n < shrinkLimit {
			continue
		}
		_, top, bottom := d.extremes()
		if !(top-bottom >= tolerance) {
			return true
		}
		// A subset is chosen on today's residuals, so it is not worth solving exactly.
		rough := max(tolerance, (top-bottom)/10)
		if active := d.active(top, bottom); len(active) <= n*3/5 {
			s.solveSubset(d, active, rough, memory)
		} else if n > directLimit {
			s.solveSubset(d, d.worstViolators(active), rough, memory)
		}
	}
	return false
}

// solveSubset optimises some variables with the others held, then updates every residual.
func (s *solver) solveSubset(d *dual, subset []int, tolerance float64, memory arena) {
	s.steps++
	sub := newDual(d.rows.subset(subset, &memory))
	for k, i := range subset {
		sub.bound[k], sub.residual[k], sub.diagonal[k] = d.bound[i], d.residual[i], d.diagonal[i]
		sub.set(k, d.beta[i])
	}
	s.solve(sub, tolerance, memory)

	var moved []int
	var values []float64
	for k, i := range subset {
		if sub.beta[k] != d.beta[i] {
			moved, values = append(moved, i), append(values, sub.beta[k])
		}
	}
	d.rows.each(moved, func(i int, row []float32) {
		simd.KernelAdd32(d.residual, row, d.beta[i]-values[0])
		d.set(i, values[0])
		values = values[1:]
	})
}

// active lists the variables that belong to a violating pair.
func (d *dual) active(top, bottom float64) []int {
	active, n := make([]int, len(d.beta)), 0
	for i := range active {
		// Counted without a branch, which would be mispredicted half the time.
		active[n] = i
		n += bit(d.residual[i]+d.up[i] >= bottom) | bit(d.residual[i]+d.low[i] <= top)
	}
	return active[:n]
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

// worstViolators takes half a working set from each end of the residuals.
func (d *dual) worstViolators(active []int) []int {
	slices.SortFunc(active, func(a, b int) int {
		return cmp.Or(cmp.Compare(d.residual[a], d.residual[b]), a-b)
	})
	chosen := make([]int, 0, workingSet)
	for _, i := range active {
		if d.low[i] == 0 && len(chosen) < workingSet/2 {
			chosen = append(chosen, i)
		}
	}
	for _, i := range slices.Backward(active) {
		if d.up[i] == 0 && len(chosen) < workingSet {
			chosen = append(chosen, i)
		}
	}
	slices.Sort(chosen)
	return slices.Compact(chosen)
}
