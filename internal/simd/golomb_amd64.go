//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// The code is serial. As in RiceCodes, the gain is from LZCNT and BMI2.

// golombLimit is the largest parameter with which two codes fit one load. Encoders use 14.
const golombLimit = 19

//go:noescape
func readGolombBMI2(state *Golomb, out []int32, data []byte) (n int)

func readGolomb(g *Golomb, out []int32, data []byte) int {
	if !useAVX2 || !cpu.X86.HasBMI2 || g.Limit > golombLimit {
		return readGolombGo(g, out, data)
	}
	return readGolombBMI2(g, out, data)
}
