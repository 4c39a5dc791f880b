//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// useAVX512 widens the pairwise and SMO kernels. Both widths give the same bits.
var useAVX512 = useAVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ

//go:noescape
func pairwiseAVX2(dst, rows *[PanelBatch]*float32, group []float32, distance bool)

//go:noescape
func pairwiseAVX512(dst, rows *[PanelBatch]*float32, group []float32, distance bool)

// rowDistancesAVX2 meets one row with four groups, as a prediction needs.
//
//go:noescape
func rowDistancesAVX2(dst *float32, row []float32, groups *float32)

func (p Panel) pairwise(dst, rows [][]float32, distance bool) {
	if useAVX2 {
		p.pairwiseAVX(dst, rows, distance, useAVX512)
	} else {
		p.pairwiseGo(dst, rows, distance)
	}
}

// pairwiseAVX meets each group with all the rows while it is in the first-level cache.
// A short batch repeats its last row.
func (p Panel) pairwiseAVX(dst, rows [][]float32, distance, wide bool) {
	batch := PanelBatch / 2
	if wide {
		batch = PanelBatch
	}
	var out, in [PanelBatch]*float32
	start, n := 0, p.Len()
	for ; distance && len(rows) == 1 && start+4*PanelWidth <= n; start += 4 * PanelWidth {
		rowDistancesAVX2(&dst[0][start], rows[0][:p.dims], &p.values[start*p.dims])
	}
	for ; start < n; start += PanelWidth {
		group := p.values[start*p.dims:][:PanelWidth*p.dims]
		for first := 0; first < len(rows); first += batch {
			for i := range batch {
				r := min(first+i, len(rows)-1)
				out[i], in[i] = &dst[r][start], &rows[r][0]
			}
			if wide {
				pairwiseAVX512(&out, &in, group, distance)
			} else {
				pairwiseAVX2(&out, &in, group, distance)
			}
		}
	}
}
