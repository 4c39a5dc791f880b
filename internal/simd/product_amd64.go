//go:build !purego

package simd

//go:noescape
func addProductAVX2(dst, a, b *float32, dstRow, aRow, step, rows, inner, width int)

//go:noescape
func addProductPairsAVX2(dst, a, b *float32, dstRow, aRow, step, pairs, inner, width int)

//go:noescape
func subbandWindowAVX2(dst, slots, window *float32, rows, n int)

func addProduct(dst, a Strided, step int, b []float32, rows, inner, width int) {
	if !useAVX2 {
		addProductGo(dst, a, step, b, rows, inner, width)
		return
	}
	done := 0
	if rows > 1 && (width == 4*Width || width == 5*Width) {
		done = rows &^ 1
		addProductPairsAVX2(&dst.Data[0], &a.Data[0], &b[0], dst.Row, a.Row, step, done/2, inner, width)
	}
	if done < rows {
		addProductAVX2(&dst.Data[done*dst.Row], &a.Data[done*a.Row], &b[0], dst.Row, a.Row, step, rows-done, inner, width)
	}
}

func subbandWindow(dst, slots, window []float32, n int) {
	if !useAVX2 {
		subbandWindowGo(dst, slots, window, n)
		return
	}
	subbandWindowAVX2(&dst[0], &slots[0], &window[0], len(dst)/n, n)
}
