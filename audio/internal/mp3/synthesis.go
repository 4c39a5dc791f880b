package mp3

import (
	"math"

	"github.com/mira/mira/internal/simd"
)

// pastSlots is how many earlier time slots the synthesis window covers.
const pastSlots = simd.SubbandTaps - 1

// filterBank is the polyphase synthesis filter bank, cut down to the lowest
// subbands and to every step-th output sample. With the upper subbands silent,
// leaving samples out loses nothing.
type filterBank struct {
	kept  int // subbands
	width int // samples out for each time slot
	// cosines has a row for each subband, for even and for odd time slots. The
	// odd ones undo the encoder's inversion of every second subband.
	cosines [2][]float32
	window  []float32
}

// newFilterBank makes the samples at phase, phase+step and so on.
func newFilterBank(kept, step, phase int) filterBank {
	f := filterBank{kept: kept, width: subbands / step, window: make([]float32, 0, 512/step)}
	var cosine [128]float32
	for i := range cosine {
		cosine[i] = float32(math.Cos(float64(i) * math.Pi / 64))
	}
	for parity := range f.cosines {
		f.cosines[parity] = make([]float32, 0, kept*2*f.width)
		for b := range kept {
			halfTurn := 64 * (parity & b)
			for i := phase; i < 64; i += step {
				f.cosines[parity] = append(f.cosines[parity], cosine[((16+i)*(2*b+1)+halfTurn)%128])
			}
		}
	}
	for i := phase; i < 512; i += step {
		f.window = append(f.window, float32(synthesisWindow(i)*(1<<headroomBits)))
	}
	return f
}

// voice is what one output channel carries from granule to granule.
type voice struct {
	overlap overlap
	slots   [(pastSlots + subbandLines) * 2 * subbands]float32 // oldest first
}

// synthesise writes the granule that v.overlap holds to out.
func (f *filterBank) synthesise(out []float32, v *voice) {
	row := 2 * f.width
	slots := v.slots[:(pastSlots+subbandLines)*row]
	fresh := slots[pastSlots*row:]
	clear(fresh)
	for parity, cosines := range f.cosines {
		simd.AddProduct(
			simd.Strided{Data: fresh[parity*row:], Row: 2 * row},
			simd.Strided{Data: v.overlap[parity:], Row: 2}, blockWidth,
			cosines, subbandLines/2, row)
	}
	simd.SubbandWindow(out[:subbandLines*f.width], slots, f.window)
	copy(slots, slots[subbandLines*row:])
	v.overlap.advance(f.kept)
}
