package svm

import (
	"math"

	"github.com/mira/mira/internal/simd"
)

// A kernel is evaluated in two steps. The raw value of two vectors, their squared
// distance for RBF and their dot product otherwise, does not depend on gamma, so a
// grid search computes it once.
type kernel struct {
	kind         Kernel
	gamma, coef0 float64
	degree       int
}

func (s Settings) kernel() kernel {
	return kernel{kind: s.Kernel, gamma: s.Gamma, coef0: s.Coef0, degree: s.Degree}
}

// raw sets dst[r] to the raw values of rows[r] with every vector of the panel.
func (k kernel) raw(dst, rows [][]float32, panel simd.Panel) {
	if k.kind == RBF {
		panel.SquaredDistances(dst, rows)
	} else {
		panel.Dots(dst, rows)
	}
}

// self is the kernel of a vector with itself, rounded like the solver's other values.
func (k kernel) self(x []float32) float64 {
	if k.kind == RBF {
		return 1
	}
	var dot float64
	for _, v := range x {
		dot += float64(v) * float64(v)
	}
	return float64(float32(k.ofDot(float32(dot))))
}

func (k kernel) ofDot(dot float32) float64 {
	base := k.gamma*float64(dot) + k.coef0
	switch k.kind {
	case Polynomial:
		power := base
		for range k.degree - 1 {
			power *= base
		}
		return power
	case Sigmoid:
		return math.Tanh(base)
	default:
		return float64(dot)
	}
}

// finish32 turns raw values into kernel values, in place.
func (k kernel) finish32(values []float32) {
	switch k.kind {
	case RBF:
		simd.KernelExp32(values, values, -k.gamma)
	case Polynomial, Sigmoid:
		for i, dot := range values {
			values[i] = float32(k.ofDot(dot))
		}
	}
}

// finish64 is for decisions, which need the range of float64: with a large gamma
// the vote rests on values far below the smallest float32.
func (k kernel) finish64(dst []float64, raw []float32) {
	if k.kind == RBF {
		simd.KernelExp64(dst, raw, -k.gamma)
		return
	}
	for i := range dst {
		dst[i] = k.ofDot(raw[i])
	}
}
