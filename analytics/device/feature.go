package device

import (
	"cmp"
	"math"
	"slices"
)

// feature is one descriptor. As a policy (section 5.1.3), it lists the items
// whose value is nearest to the mean over the user's plays.
type feature struct {
	values []float64 // by item

	items  int     // how many have been considered for sorted
	sorted []int32 // those with a value, by value and then as first seen
	runs   []int   // where each distinct value starts in sorted, and its end
}

func (f *feature) prepare(p *past) func(*scratch, *list) {
	f.admit(p.items)
	return func(_ *scratch, l *list) {
		if t, ok := f.tasteOf(p, l.user); ok {
			f.fill(l, t.mean)
		}
	}
}

// admit merges newly seen items into the order.
func (f *feature) admit(items int) {
	if items == f.items {
		return
	}
	var added []int32
	for ; f.items < items; f.items++ {
		if !math.IsNaN(f.values[f.items]) {
			added = append(added, int32(f.items))
		}
	}
	slices.SortFunc(added, func(a, b int32) int { return cmp.Or(cmp.Compare(f.values[a], f.values[b]), cmp.Compare(a, b)) })
	old := len(f.sorted)
	f.sorted = append(f.sorted, added...)
	for to := len(f.sorted) - 1; len(added) > 0; to-- {
		if last := added[len(added)-1]; old == 0 || f.values[f.sorted[old-1]] <= f.values[last] {
			f.sorted[to], added = last, added[:len(added)-1]
		} else {
			f.sorted[to], old = f.sorted[old-1], old-1
		}
	}
	f.index()
}

func (f *feature) index() {
	f.runs = f.runs[:0]
	for i, item := range f.sorted {
		if i == 0 || f.values[item] != f.values[f.sorted[i-1]] {
			f.runs = append(f.runs, i)
		}
	}
	f.runs = append(f.runs, len(f.sorted))
}

// fill walks outward from mean. An item's score is minus its distance.
func (f *feature) fill(l *list, mean float64) {
	starts := f.runs[:len(f.runs)-1]
	above, _ := slices.BinarySearchFunc(starts, mean, func(start int, mean float64) int {
		return cmp.Compare(f.values[f.sorted[start]], mean)
	})
	for run := above; run < len(starts) && f.offerRun(l, run, mean); run++ {
		continue
	}
	for run := above - 1; run >= 0 && f.offerRun(l, run, mean); run-- {
		continue
	}
}

// offerRun offers the items of one value, and reports whether to go further.
func (f *feature) offerRun(l *list, run int, mean float64) bool {
	for _, item := range f.sorted[f.runs[run]:f.runs[run+1]] {
		if !l.offer(item, -math.Abs(f.values[item]-mean)) {
			return false
		}
	}
	return true
}

// taste is a descriptor's mean and standard deviation over a user's plays.
type taste struct {
	user            int32
	mean, deviation float64
}

func (f *feature) tasteOf(p *past, user int32) (taste, bool) {
	var n, mean, squares float64
	for _, play := range p.plays.Plays(user) {
		if value, count := f.values[play.Item], float64(play.Count); !math.IsNaN(value) {
			n += count
			step := value - mean
			mean += step * (count / n)
			squares += count * step * (value - mean)
		}
	}
	return taste{user, mean, math.Sqrt(max(0, squares) / n)}, n > 0
}
