package simd

// Units holds one value for each unit of a small network's hidden layer.
//
// The kernels on it multiply and add in separate steps, in the order of their
// twins, so that a network trains to the same weights with or without them.
type Units [32]float32

// Activate sets hidden to max(0, the sum of x[i] * weights[i]).
func Activate(hidden *Units, x []float32, weights []Units) { activate(hidden, x, weights[:len(x)]) }

func activateGo(hidden *Units, x []float32, weights []Units) {
	*hidden = Units{}
	for i, v := range x {
		for j, w := range &weights[i] {
			hidden[j] += float32(v * w)
		}
	}
	for j, v := range hidden {
		if !(v > 0) {
			hidden[j] = 0
		}
	}
}

// ReadOut sets each out[i] to the dot product of hidden and weights[i].
func ReadOut(out []float32, hidden *Units, weights []Units) { readOut(out, hidden, weights[:len(out)]) }

func readOutGo(out []float32, hidden *Units, weights []Units) {
	for i := range out {
		var s Lanes
		for j, w := range &weights[i] {
			s[j%Width] += float32(hidden[j] * w)
		}
		out[i] = ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]))
	}
}

// AddOuter adds x[i] * units to each sums[i].
func AddOuter(sums []Units, x []float32, units *Units) { addOuter(sums[:len(x)], x, units) }

func addOuterGo(sums []Units, x []float32, units *Units) {
	for i, v := range x {
		for j, u := range units {
			sums[i][j] += float32(v * u)
		}
	}
}
