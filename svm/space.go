package svm

import (
	"context"

	"github.com/mira/mira/internal/parallel"
	"github.com/mira/mira/internal/simd"
)

// A space holds the scaled vectors of one fold, training rows first, and gives the
// raw kernel values between them.
type space struct {
	vectors [][]float32
	// gram has the raw values of each training vector with every vector, or is nil
	// if they do not fit in memory.
	gram [][]float32
}

// precompute fills the Gram matrix for the first rows vectors.
func (s *space) precompute(ctx context.Context, jobs int, k kernel, rows int, memory arena) error {
	const block = 8 * simd.PanelBatch
	width := simd.PanelPadded(len(s.vectors))
	panel := s.pack(sequence(len(s.vectors)), &memory)
	s.gram = reshape(memory.take(rows*width), rows, width)
	return parallel.For(ctx, jobs, (rows+block-1)/block, func(_, i int) error {
		from, to := i*block, min((i+1)*block, rows)
		k.raw(s.gram[from:to], s.vectors[from:to], panel)
		return nil
	})
}

func (s *space) pack(ids []int, memory *arena) simd.Panel {
	dims := len(s.vectors[0])
	buf := memory.take(simd.PanelPadded(len(ids)) * dims)
	return simd.NewPanel(buf, len(ids), dims, func(i int) []float32 { return s.vectors[ids[i]] })
}

// A view is a list of a space's vectors, prepared for comparing others with them.
type view struct {
	space  *space
	ids    []int
	picker picker     // with a Gram matrix
	panel  simd.Panel // without one
}

func (s *space) view(ids []int, memory *arena) view {
	if s.gram != nil {
		return view{space: s, ids: ids, picker: newPicker(ids)}
	}
	return view{space: s, ids: ids, panel: s.pack(ids, memory)}
}

// width is the length of a padded row of values.
func (v *view) width() int { return simd.PanelPadded(len(v.ids)) }

// raw sets dst[r] to the raw values of training vector ids[r] with the view's vectors.
// It takes at most rowBatch rows.
func (v *view) raw(k kernel, dst [][]float32, ids []int) {
	if v.space.gram != nil {
		for r, id := range ids {
			v.picker.copy(dst[r], v.space.gram[id])
		}
		return
	}
	var rows [rowBatch][]float32
	for r, id := range ids {
		rows[r] = v.space.vectors[id]
	}
	k.raw(dst, rows[:len(ids)], v.panel)
}

// A picker copies chosen elements of a row. Training rows are sorted by class, so the
// rows of two classes are two runs, which are copied whole.
type picker struct {
	indices []int
	runs    [][2]int // nil if they would be too short to pay
}

func newPicker(indices []int) picker {
	const shortestMeanRun = 8
	p := picker{indices: indices}
	for i, index := range indices {
		if i > 0 && index == indices[i-1]+1 {
			p.runs[len(p.runs)-1][1]++
		} else if p.runs = append(p.runs, [2]int{index, index + 1}); len(p.runs)*shortestMeanRun > len(indices) {
			return picker{indices: indices}
		}
	}
	return p
}

// copy also zeroes the padding after the chosen elements.
func (p picker) copy(dst, src []float32) {
	clear(dst[len(p.indices):])
	if p.runs == nil {
		dst = dst[:len(p.indices)]
		for i, index := range p.indices {
			dst[i] = src[index]
		}
		return
	}
	for _, run := range p.runs {
		dst = dst[copy(dst, src[run[0]:run[1]]):]
	}
}
