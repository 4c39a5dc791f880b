// Package simd holds Mira's vector kernels.
//
// A kernel is three functions. The exported one, in NAME.go, checks lengths
// and calls its lower-case namesake. That one chooses, in NAME_amd64.go,
// between the assembly (suffix AVX2) and the portable twin (suffix Go), and in
// NAME_other.go is the twin alone. Tests compare each kernel with its twin.
// The purego build tag leaves all assembly out.
package simd

// Width is the number of float32 values that a kernel handles at once.
const Width = 8

// Lanes holds one value from each of Width independent signals.
type Lanes [Width]float32

// Accelerated reports whether the kernels run as AVX2 assembly.
func Accelerated() bool { return useAVX2 }

// whole rounds n down to a multiple of Width.
func whole(n int) int { return n &^ (Width - 1) }
