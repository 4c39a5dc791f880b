package simd

// PoolGradient is the gradient at one row of a pooled convolution. Only the
// winner of each window has any, which makes the way back sparse.
type PoolGradient struct {
	Values        []float32 // a run of pixels
	Winners       []int32   // from ArgMaxPool
	Rows, Columns int       // the pool's window

	// Input starts at the first corner of the first window's first kernel.
	Input  []float32
	Stride int
}

// maxWindow bounds the positions in a window. It is a power of two, so that
// the assembly can mask a winner instead of checking it.
const maxWindow = 16

// Backward adds the gradient of a convolution of Channels inputs to dKernel,
// and to dInput, which is laid out as Input is. Both kernels are in the order
// (Channels, 3, 3, inputs).
func (p PoolGradient) Backward(dKernel, dInput, kernel []float32) {
	if p.trim(Channels) {
		const size = 9 * Channels * Channels
		poolBackward(&p, dKernel[:size], dInput[:len(p.Input)], kernel[:size])
	}
}

func poolBackwardGo(p *PoolGradient, dKernel, dInput, kernel []float32) {
	const span = 3 * Channels
	for i, g := range p.Values {
		corner := p.corner(i, Channels)
		for row := range 3 {
			at, k := corner+row*p.Stride, (i%Channels*3+row)*span
			for j := range span {
				dKernel[k+j] += g * p.Input[at+j]
				dInput[at+j] += g * kernel[k+j]
			}
		}
	}
}

// BackwardFirst adds the gradient of a convolution of one input to dKernel,
// which is in the order (3, 3, Channels).
func (p PoolGradient) BackwardFirst(dKernel []float32) {
	if p.trim(1) {
		poolBackwardFirst(&p, dKernel[:9*Channels])
	}
}

func poolBackwardFirstGo(p *PoolGradient, dKernel []float32) {
	for i, g := range p.Values {
		corner := p.corner(i, 1)
		for tap := range 9 {
			dKernel[tap*Channels+i%Channels] += g * p.Input[corner+tap/3*p.Stride+tap%3]
		}
	}
}

// corner returns where in Input the kernel that won value i starts.
func (p *PoolGradient) corner(i, inputs int) int {
	return i/Channels*p.Columns*inputs + p.offset(int(p.Winners[i]), inputs)
}

func (p *PoolGradient) offset(position, inputs int) int {
	return position/p.Columns*p.Stride + position%p.Columns*inputs
}

// trim checks the lengths, and reports whether there is anything to do.
func (p *PoolGradient) trim(inputs int) bool {
	if p.Rows < 1 || p.Columns < 1 || p.Rows*p.Columns > maxWindow {
		panic("simd: pool window out of range")
	}
	p.Values = wholePixels(p.Values)
	p.Winners = p.Winners[:len(p.Values)]
	p.Input = p.Input[:(p.Rows+1)*p.Stride+(len(p.Values)/Channels*p.Columns+2)*inputs]
	return len(p.Values) > 0
}
