//go:build !amd64 || purego

package simd

func (p Panel) pairwise(dst, rows [][]float32, distance bool) { p.pairwiseGo(dst, rows, distance) }
