package svm

// An arena hands out a worker's share of the memory budget. It is passed by value,
// so whatever a call takes is free again when the call returns.
type arena []float32

// take returns n values with any content. Past the budget it allocates: only the
// few buffers without which no progress is possible ask for more than is left.
func (a *arena) take(n int) []float32 {
	if n > len(*a) {
		return make([]float32, n)
	}
	taken := (*a)[:n:n]
	*a = (*a)[n:]
	return taken
}
