//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// Part of the gain here is from LZCNT and from BMI2's shifts, which the compiler only
// uses under a build flag. Every processor with AVX2 and BMI2 has LZCNT.

//go:noescape
func ricePairsAVX2(out []int64, data []byte, position, k int) (n, end int)

func ricePairs(out []int64, data []byte, position, k int) (n, end int) {
	if !useAVX2 || !cpu.X86.HasBMI2 {
		return ricePairsGo(out, data, position, k)
	}
	return ricePairsAVX2(out, data, position, k)
}
