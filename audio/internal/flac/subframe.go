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

// subframe decodes one channel into padded[maxOrder:], and reports whether it
// was well formed. The padding lets a predictor of any order run as a longer one.
func (r *bitReader) subframe(padded []int64, depth int) bool {
	samples := padded[maxOrder:]
	kind, wasted := r.unsigned(7), 0
	if r.unsigned(1) == 1 {
		wasted = r.unary() + 1
	}
	if depth -= wasted; depth <= 0 {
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
	case !r.predicted(padded, kind, depth):
		return false
	}
	if wasted > 0 {
		for i := range samples {
			samples[i] <<= wasted
		}
	}
	return !r.overran()
}

func (r *bitReader) verbatim(out []int64, depth int) {
	for i := range out {
		out[i] = r.signed(depth)
	}
}

func (r *bitReader) predicted(padded []int64, kind, depth int) bool {
	var weights [maxOrder]int64
	var order, shift int
	switch {
	case kind >= fixedType && kind <= fixedType+maxFixedOrder:
		order = kind - fixedType
		weights = fixedPredictors[order]
	case kind >= linearType && kind < linearType+maxOrder:
		order = kind - linearType + 1
	default:
		return false
	}
	samples := padded[maxOrder:]
	if order > len(samples) {
		return false
	}
	r.verbatim(samples[:order], depth)
	if kind >= linearType {
		precision := r.unsigned(4) + 1
		if shift = int(r.signed(5)); precision == 16 || shift < 0 {
			return false
		}
		r.verbatim(weights[:order], precision)
	}
	if !r.residual(samples, order) {
		return false
	}
	predict(padded[order:], &weights, order, uint(shift))
	return true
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

// predict adds its prediction to each of s[maxOrder:]. The common orders are
// written out, and keep the latest sample in a register.
func predict(s []int64, w *[maxOrder]int64, order int, shift uint) {
	shift &= 63
	latest := s[maxOrder-1]
	switch {
	case order == 0:
	case order <= 4:
		for s = s[maxOrder-4:]; len(s) > 4; s = s[1:] {
			latest = s[4] + (w[3]*s[0]+w[2]*s[1]+w[1]*s[2]+w[0]*latest)>>shift
			s[4] = latest
		}
	case order <= 8:
		for s = s[maxOrder-8:]; len(s) > 8; s = s[1:] {
			older := w[7]*s[0] + w[6]*s[1] + w[5]*s[2] + w[4]*s[3] + w[3]*s[4] + w[2]*s[5] + w[1]*s[6]
			latest = s[8] + (older+w[0]*latest)>>shift
			s[8] = latest
		}
	case order <= 12:
		for s = s[maxOrder-12:]; len(s) > 12; s = s[1:] {
			older := w[11]*s[0] + w[10]*s[1] + w[9]*s[2] + w[8]*s[3] + w[7]*s[4] + w[6]*s[5] +
				w[5]*s[6] + w[4]*s[7] + w[3]*s[8] + w[2]*s[9] + w[1]*s[10]
			latest = s[12] + (older+w[0]*latest)>>shift
			s[12] = latest
		}
	default:
		for ; len(s) > maxOrder; s = s[1:] {
			var sum int64
			for j := min(order, maxOrder) - 1; j >= 0; j-- {
				sum += w[j] * s[maxOrder-1-j]
			}
			s[maxOrder] += sum >> shift
		}
	}
}
