//go:build !purego

#include "textflag.h"

#define LOAD_UNITS(from) \
	VMOVUPS (from), Y0   \
	VMOVUPS 32(from), Y1 \
	VMOVUPS 64(from), Y2 \
	VMOVUPS 96(from), Y3

// func activateAVX2(hidden *Units, x []float32, weights []Units)
TEXT ·activateAVX2(SB), NOSPLIT, $0-56
	MOVQ   hidden+0(FP), DI
	MOVQ   x_base+8(FP), SI
	MOVQ   x_len+16(FP), CX
	MOVQ   weights_base+32(FP), DX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	TESTQ  CX, CX
	JZ     rectify

input:
	VBROADCASTSS (SI), Y8
	VMULPS       (DX), Y8, Y4
	VMULPS       32(DX), Y8, Y5
	VMULPS       64(DX), Y8, Y6
	VMULPS       96(DX), Y8, Y7
	VADDPS       Y4, Y0, Y0
	VADDPS       Y5, Y1, Y1
	VADDPS       Y6, Y2, Y2
	VADDPS       Y7, Y3, Y3
	ADDQ         $4, SI
	ADDQ         $128, DX
	DECQ         CX
	JNZ          input

rectify:
	VXORPS  Y8, Y8, Y8
	VMAXPS  Y8, Y0, Y0
	VMAXPS  Y8, Y1, Y1
	VMAXPS  Y8, Y2, Y2
	VMAXPS  Y8, Y3, Y3
	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VMOVUPS Y2, 64(DI)
	VMOVUPS Y3, 96(DI)
	VZEROUPPER
	RET

// func readOutAVX2(out []float32, hidden *Units, weights []Units)
TEXT ·readOutAVX2(SB), NOSPLIT, $0-56
	MOVQ  out_base+0(FP), DI
	MOVQ  out_len+8(FP), CX
	MOVQ  hidden+24(FP), SI
	MOVQ  weights_base+32(FP), DX
	TESTQ CX, CX
	JZ    done
	LOAD_UNITS(SI)

output:
	VMULPS       (DX), Y0, Y4
	VMULPS       32(DX), Y1, Y5
	VMULPS       64(DX), Y2, Y6
	VMULPS       96(DX), Y3, Y7
	VADDPS       Y5, Y4, Y4
	VADDPS       Y6, Y4, Y4
	VADDPS       Y7, Y4, Y4
	VEXTRACTF128 $1, Y4, X5
	VADDPS       X5, X4, X4
	VMOVHLPS     X4, X4, X5
	VADDPS       X5, X4, X4
	VMOVSHDUP    X4, X5
	VADDSS       X5, X4, X4
	VMOVSS       X4, (DI)
	ADDQ         $4, DI
	ADDQ         $128, DX
	DECQ         CX
	JNZ          output

done:
	VZEROUPPER
	RET

// func addOuterAVX2(sums []Units, x []float32, units *Units)
TEXT ·addOuterAVX2(SB), NOSPLIT, $0-56
	MOVQ  sums_base+0(FP), DI
	MOVQ  x_base+24(FP), SI
	MOVQ  x_len+32(FP), CX
	MOVQ  units+48(FP), DX
	TESTQ CX, CX
	JZ    done
	LOAD_UNITS(DX)

row:
	VBROADCASTSS (SI), Y8
	VMULPS       Y0, Y8, Y4
	VMULPS       Y1, Y8, Y5
	VMULPS       Y2, Y8, Y6
	VMULPS       Y3, Y8, Y7
	VADDPS       (DI), Y4, Y4
	VADDPS       32(DI), Y5, Y5
	VADDPS       64(DI), Y6, Y6
	VADDPS       96(DI), Y7, Y7
	VMOVUPS      Y4, (DI)
	VMOVUPS      Y5, 32(DI)
	VMOVUPS      Y6, 64(DI)
	VMOVUPS      Y7, 96(DI)
	ADDQ         $4, SI
	ADDQ         $128, DI
	DECQ         CX
	JNZ          row

done:
	VZEROUPPER
	RET
