//go:build !amd64 || purego

package simd

func ricePairs(out []int64, data []byte, position, k int) (n, end int) {
	return ricePairsGo(out, data, position, k)
}
