package simd

// Channels is the number of channels in the network's feature maps.
const Channels = 32

// Pixel holds one value for each channel. A run of pixels is a []float32 whose
// length is a multiple of Channels.
type Pixel [Channels]float32

// ConvRow computes a run of pixels of a 3 x 3 correlation. src starts at the
// first corner of the first pixel's kernel, has inputs values a position and
// stride values a row. kernel is in the order (3, 3, inputs, Channels).
func ConvRow(dst, src []float32, stride, inputs int, kernel []float32, bias *Pixel) {
	if pixels := len(dst) / Channels; pixels > 0 {
		convRow(dst[:pixels*Channels], src[:2*stride+(pixels+2)*inputs], stride, inputs, kernel[:9*inputs*Channels], bias)
	}
}

func convRowGo(dst, src []float32, stride, inputs int, kernel []float32, bias *Pixel) {
	for x := range len(dst) / Channels {
		// Eight sums at a time stay in registers.
		for c := 0; c < Channels; c += 8 {
			b := bias[c:][:8]
			s0, s1, s2, s3, s4, s5, s6, s7 := b[0], b[1], b[2], b[3], b[4], b[5], b[6], b[7]
			k := c
			for row := range 3 {
				for _, v := range src[row*stride+x*inputs:][:3*inputs] {
					w := (*[8]float32)(kernel[k : k+8])
					s0, s1, s2, s3 = s0+v*w[0], s1+v*w[1], s2+v*w[2], s3+v*w[3]
					s4, s5, s6, s7 = s4+v*w[4], s5+v*w[5], s6+v*w[6], s7+v*w[7]
					k += Channels
				}
			}
			*(*[8]float32)(dst[x*Channels+c:]) = [8]float32{s0, s1, s2, s3, s4, s5, s6, s7}
		}
	}
}

// MaxPool writes to each pixel of dst the maximum of a window of src, which
// holds rows runs of columns pixels for each pixel of dst.
func MaxPool(dst, src []float32, rows, columns int) {
	if dst = wholePixels(dst); len(dst) > 0 && rows > 0 && columns > 0 {
		maxPool(dst, src[:rows*columns*len(dst)], rows, columns)
	}
}

func maxPoolGo(dst, src []float32, rows, columns int) {
	for x := 0; x < len(dst); x += Channels {
		best := Pixel(src[x*columns:])
		for position := 1; position < rows*columns; position++ {
			for c, v := range windowPixel(src, len(dst), x, position, columns) {
				best[c] = max(best[c], v)
			}
		}
		copy(dst[x:], best[:])
	}
}

// ArgMaxPool is MaxPool that also writes to winners where each maximum first
// occurs in its window, as row*columns + column.
func ArgMaxPool(dst []float32, winners []int32, src []float32, rows, columns int) {
	if dst = wholePixels(dst); len(dst) > 0 && rows > 0 && columns > 0 {
		argMaxPool(dst, winners[:len(dst)], src[:rows*columns*len(dst)], rows, columns)
	}
}

func argMaxPoolGo(dst []float32, winners []int32, src []float32, rows, columns int) {
	for x := 0; x < len(dst); x += Channels {
		for position := range rows * columns {
			for c, v := range windowPixel(src, len(dst), x, position, columns) {
				if position == 0 || v > dst[x+c] {
					dst[x+c], winners[x+c] = v, int32(position)
				}
			}
		}
	}
}

// windowPixel returns one position of the window that is pooled into value x of size.
func windowPixel(src []float32, size, x, position, columns int) *Pixel {
	return (*Pixel)(src[(position/columns*size+x)*columns+position%columns*Channels:])
}

func wholePixels(values []float32) []float32 { return values[:len(values)/Channels*Channels] }
