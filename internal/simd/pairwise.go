package simd

// PanelWidth is the number of vectors that a Panel interleaves. Pairwise results
// are written in whole groups of this size.
const PanelWidth = 16

// PanelBatch is the number of rows that the pairwise kernels take at once; they
// are fastest on a multiple of it.
const PanelBatch = 8

// A Panel holds vectors transposed in groups of PanelWidth, so that one row can
// be compared with a whole group by vertical arithmetic alone.
type Panel struct {
	values []float32
	dims   int
}

// PanelPadded rounds a number of vectors up to whole groups.
func PanelPadded(n int) int { return (n + PanelWidth - 1) / PanelWidth * PanelWidth }

// NewPanel packs n vectors of dims values into buf, which must hold
// PanelPadded(n)*dims values.
func NewPanel(buf []float32, n, dims int, vector func(i int) []float32) Panel {
	buf = buf[:PanelPadded(n)*dims]
	clear(buf[n/PanelWidth*PanelWidth*dims:])
	for i := range n {
		group := buf[i/PanelWidth*PanelWidth*dims+i%PanelWidth:]
		for d, v := range vector(i)[:dims] {
			group[d*PanelWidth] = v
		}
	}
	return Panel{values: buf, dims: dims}
}

// Len is the number of vectors, padding included.
func (p Panel) Len() int { return len(p.values) / p.dims }

// SquaredDistances sets dst[r][i] to the squared distance from rows[r] to vector i.
// It sums squared differences, so equal vectors are at exactly zero.
func (p Panel) SquaredDistances(dst, rows [][]float32) {
	p.check(dst, rows)
	p.pairwise(dst, rows, true)
}

// Dots sets dst[r][i] to the dot product of rows[r] and vector i.
func (p Panel) Dots(dst, rows [][]float32) {
	p.check(dst, rows)
	p.pairwise(dst, rows, false)
}

func (p Panel) check(dst, rows [][]float32) {
	n := p.Len()
	for r, row := range rows {
		if len(row) < p.dims || len(dst[r]) < n {
			panic("simd: a row is shorter than the panel")
		}
	}
}

func (p Panel) pairwiseGo(dst, rows [][]float32, distance bool) {
	for start := 0; start < p.Len(); start += PanelWidth {
		group := p.values[start*p.dims:][:PanelWidth*p.dims]
		for r, row := range rows {
			for lane := 0; lane < PanelWidth; lane += 4 {
				out := dst[r][start+lane:][:4]
				if distance {
					out[0], out[1], out[2], out[3] = fourDistances(row[:p.dims], group[lane:])
				} else {
					out[0], out[1], out[2], out[3] = fourDots(row[:p.dims], group[lane:])
				}
			}
		}
	}
}

func fourDistances(row, group []float32) (a, b, c, d float32) {
	for i, x := range row {
		v := group[i*PanelWidth:][:4]
		da, db, dc, dd := v[0]-x, v[1]-x, v[2]-x, v[3]-x
		a, b, c, d = a+da*da, b+db*db, c+dc*dc, d+dd*dd
	}
	return a, b, c, d
}

func fourDots(row, group []float32) (a, b, c, d float32) {
	for i, x := range row {
		v := group[i*PanelWidth:][:4]
		a, b, c, d = a+v[0]*x, b+v[1]*x, c+v[2]*x, d+v[3]*x
	}
	return a, b, c, d
}

// Vector copies vector i into dst.
func (p Panel) Vector(dst []float32, i int) {
	group := p.values[i/PanelWidth*PanelWidth*p.dims+i%PanelWidth:]
	for d := range dst[:p.dims] {
		dst[d] = group[d*PanelWidth]
	}
}
