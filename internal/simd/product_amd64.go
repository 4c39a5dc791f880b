//go:build !purego

package simd

//go:noescape
func addProductAVX2(dst, a, b *float32, dstRow, aRow, step, rows, inner, width int)

//go:noescape
func subbandWindowAVX2(dst, slots, window *float32, rows, n int)

func addProduct(dst, a Strided, step int, b []float32, rows, inner, width int) {
	if !useAVX2 {
		addProductGo(dst, a, step, b, rows, inner, width)
		return
	}
	addProductAVX2(&dst.Data[0], &a.Data[0], &b[0], dst.Row, a.Row, step, rows, inner, width)
}

func subbandWindow(dst, slots, window []float32, n int) {
	if !useAVX2 {
		subbandWindowGo(dst, slots, window, n)
		return
	}
	subbandWindowAVX2(&dst[0], &slots[0], &window[0], len(dst)/n, n)
}
