package svm

import (
	"context"
	"slices"

	"github.com/mira/mira/internal/simd"
)

const (
	// A problem above directLimit variables is solved workingSet variables at a time, so
	// that the steps stay in the processor's cache and long rows are computed in batches.
	directLimit = 4096
	workingSet  = 2048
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
	var working []int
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
			working = d.nextWorkingSet(working, active)
			s.solveSubset(d, working, rough, memory)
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

// nextWorkingSet keeps up to half a set of the variables that the last one left between their
// limits: without them, successive sets undo each other. It fills up with the worst
// violators, from both ends of the residuals in turn.
func (d *dual) nextWorkingSet(last, active []int) []int {
	chosen := slices.DeleteFunc(last, func(i int) bool { return d.up[i] != 0 || d.low[i] != 0 })
	chosen = chosen[:min(len(chosen), workingSet/2)]
	taken := make([]bool, len(d.beta))
	for _, i := range chosen {
		taken[i] = true
	}
	slices.SortFunc(active, func(a, b int) int { return bit(d.residual[a] > d.residual[b]) - bit(d.residual[a] < d.residual[b]) })
	falling := slices.DeleteFunc(slices.Clone(active), func(i int) bool { return d.low[i] != 0 })
	rising := slices.DeleteFunc(active, func(i int) bool { return d.up[i] != 0 })
	slices.Reverse(rising)
	for rank := 0; rank < max(len(falling), len(rising)); rank++ {
		for _, end := range [][]int{falling, rising} {
			if rank < len(end) && !taken[end[rank]] && len(chosen) < workingSet {
				chosen, taken[end[rank]] = append(chosen, end[rank]), true
			}
		}
	}
	slices.Sort(chosen)
	return chosen
}
