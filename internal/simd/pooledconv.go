package simd

// The window that PooledConvRow pools over.
const (
	PooledRows    = 2
	PooledColumns = 4
)

// Deal deals a row out in turn to PooledColumns runs, which are stride apart in dst.
// The first turn is skipped, since it belongs to the padding before the row.
func Deal(dst, row []float32, stride int) {
	n := len(row) / PooledColumns
	a, b, c, d := dst[stride:][:n], dst[2*stride:][:n], dst[3*stride:][:n], dst[1:][:n]
	for i := range n {
		four := (*[PooledColumns]float32)(row[PooledColumns*i:])
		a[i], b[i], c[i], d[i] = four[0], four[1], four[2], four[3]
	}
}

// PooledConvRow computes a row of one channel of a 3 x 3 correlation of one input,
// and of the max pool after it. src holds PooledRows+2 rows as Deal leaves them.
//
// Unlike ConvRow it adds the bias last, as ONNX Runtime does. Where the kernels
// are Accelerated, the two agree to the bit.
func PooledConvRow(dst, src []float32, stride int, kernel *[9]float32, bias float32) {
	if stride <= len(dst) || len(src) < (PooledRows+2)*PooledColumns*stride {
		panic("simd: PooledConvRow: bad lengths")
	}
	pooledConvRow(dst, src, stride, kernel, bias)
}

func pooledConvRowGo(dst, src []float32, stride int, kernel *[9]float32, bias float32) {
	for x := range dst {
		for position := range PooledRows * PooledColumns {
			var sum float32
			for tap, weight := range kernel {
				row, column := position/PooledColumns+tap/3, position%PooledColumns+tap%3
				sum += weight * src[(row*PooledColumns+column%PooledColumns)*stride+x+column/PooledColumns]
			}
			if sum += bias; position == 0 || sum > dst[x] {
				dst[x] = sum
			}
		}
	}
}
