package simd

// Strided is a matrix whose row i starts at Data[i*Row].
type Strided struct {
	Data []float32
	Row  int
}

// AddProduct adds the first rows of the product a b to dst. Neighbours in a row
// of a are step apart. The rows of b are packed, and as wide as those of dst:
// width, a multiple of Width.
func AddProduct(dst, a Strided, step int, b []float32, rows, width int) {
	if rows <= 0 || len(b) < width {
		return
	}
	if width <= 0 || width%Width != 0 || dst.Row < 0 || a.Row < 0 || step < 0 {
		panic("simd: AddProduct needs whole vectors and forward strides")
	}
	inner := len(b) / width
	_, _ = dst.Data[(rows-1)*dst.Row+width-1], a.Data[(rows-1)*a.Row+(inner-1)*step]
	addProduct(dst, a, step, b, rows, inner, width)
}

func addProductGo(dst, a Strided, step int, b []float32, rows, inner, width int) {
	for row := range rows {
		left := a.Data[row*a.Row:]
		for column := 0; column < width; column += Width {
			out := (*Lanes)(dst.Data[row*dst.Row+column:])
			s0, s1, s2, s3, s4, s5, s6, s7 := out[0], out[1], out[2], out[3], out[4], out[5], out[6], out[7]
			for k := range inner {
				x, y := left[k*step], (*Lanes)(b[k*width+column:])
				s0, s1, s2, s3 = s0+x*y[0], s1+x*y[1], s2+x*y[2], s3+x*y[3]
				s4, s5, s6, s7 = s4+x*y[4], s5+x*y[5], s6+x*y[6], s7+x*y[7]
			}
			*out = Lanes{s0, s1, s2, s3, s4, s5, s6, s7}
		}
	}
}

// SubbandTaps is the number of time slots that SubbandWindow sums over.
const SubbandTaps = 16

// SubbandWindow is the last step of MPEG audio's synthesis filter bank. Rows of
// dst and of window have n values, a multiple of Width, and rows of slots 2n:
//
//	dst[t][j] = sum over i < SubbandTaps of window[i][j] slots[t+15-i][j + n (i mod 2)]
func SubbandWindow(dst, slots, window []float32) {
	n := len(window) / SubbandTaps
	if n == 0 || n%Width != 0 || len(dst)%n != 0 || len(slots) < 2*(len(dst)+(SubbandTaps-1)*n) {
		panic("simd: SubbandWindow needs whole rows")
	}
	if len(dst) > 0 {
		subbandWindow(dst, slots, window, n)
	}
}

func subbandWindowGo(dst, slots, window []float32, n int) {
	for t := range len(dst) / n {
		for j := 0; j < n; j += Width {
			var s0, s1, s2, s3, s4, s5, s6, s7 float32
			for i := range SubbandTaps {
				x, y := (*Lanes)(window[i*n+j:]), (*Lanes)(slots[(2*(t+SubbandTaps-1-i)+i&1)*n+j:])
				s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
				s4, s5, s6, s7 = s4+x[4]*y[4], s5+x[5]*y[5], s6+x[6]*y[6], s7+x[7]*y[7]
			}
			*(*Lanes)(dst[t*n+j:]) = Lanes{s0, s1, s2, s3, s4, s5, s6, s7}
		}
	}
}
