package flac

const (
	maxOrder      = 32
	verbatimType  = 1
	fixedType     = 8  // plus the order
	linearType    = 32 // plus the order, less one
	maxFixedOrder = 4
)

// fixedPredictors lists, by order, the weights of the latest sample and of
// those before it.
var fixedPredictors = [maxFixedOrder + 1][maxOrder]int64{{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}}

// subframe reads one channel, and reports whether it was well formed.
func (r *bitReader) subframe(c *channel, depth int) bool {
	samples := c.samples()
	kind := r.unsigned(7)
	c.predictor = predictor{}
	if r.unsigned(1) == 1 {
		c.wasted = r.unary() + 1
	}
	if depth -= c.wasted; depth <= 0 {
		return false
	}
	switch {
	case kind == 0:
		value := r.signed(depth)
		for i := range samples {
			samples[i] = value
		}
	case kind == verbatimType:
		r.verbatim(samples, depth)
	case !r.predicted(c, kind, depth):
		return false
	}
	return !r.overran()
}

func (r *bitReader) verbatim(out []int64, depth int) {
	for i := range out {
		out[i] = r.signed(depth)
	}
}

func (r *bitReader) predicted(c *channel, kind, depth int) bool {
	switch {
	case kind >= fixedType && kind <= fixedType+maxFixedOrder:
		c.order = kind - fixedType
		c.weights = fixedPredictors[c.order]
	case kind >= linearType && kind < linearType+maxOrder:
		c.order = kind - linearType + 1
	default:
		return false
	}
	samples := c.samples()
	if c.order > len(samples) {
		return false
	}
	r.verbatim(samples[:c.order], depth)
	if kind >= linearType {
		precision := r.unsigned(4) + 1
		if c.shift = int(r.signed(5)); precision == 16 || c.shift < 0 {
			return false
		}
		r.verbatim(c.weights[:c.order], precision)
	}
	return r.residual(samples, c.order)
}

// residual reads what the predictor missed into samples[order:].
func (r *bitReader) residual(samples []int64, order int) bool {
	parameterBits, partitions := 4+r.unsigned(2), 1<<r.unsigned(4)
	size := len(samples) / partitions
	if parameterBits > 5 || size*partitions != len(samples) || size < order {
		return false
	}
	for p := range partitions {
		part := samples[max(p*size, order) : (p+1)*size]
		if k := r.unsigned(parameterBits); k == 1<<parameterBits-1 {
			r.verbatim(part, r.unsigned(5))
		} else {
			r.rice(part, k)
		}
	}
	return true
}
