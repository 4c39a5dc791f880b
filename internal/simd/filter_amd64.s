//go:build !purego

#include "textflag.h"

#define ACCUMULATE(sample, sum) \
	VBROADCASTSS sample, Y9; \
	VFMADD231PS  Y8, Y9, sum

#define STORE(sum) \
	VMOVUPS sum, (DI); \
	ADDQ    R8, DI

// func polyphaseAVX2(dst []float32, dstStep int, src []float32, srcStep int, taps []Lanes)
TEXT ·polyphaseAVX2(SB), NOSPLIT, $0-88
	MOVQ   dst_base+0(FP), DI
	MOVQ   dstStep+24(FP), R8
	MOVQ   src_base+32(FP), SI
	MOVQ   srcStep+56(FP), BX
	MOVQ   taps_base+64(FP), AX
	MOVQ   taps_len+72(FP), CX
	SHLQ   $2, R8
	SHLQ   $2, BX
	LEAQ   (BX)(BX*2), DX
	LEAQ   (SI)(BX*4), R9
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	VXORPS Y4, Y4, Y4
	VXORPS Y5, Y5, Y5
	VXORPS Y6, Y6, Y6
	VXORPS Y7, Y7, Y7
	PCALIGN $32

tap:
	VMOVUPS (AX), Y8
	ACCUMULATE((SI), Y0)
	ACCUMULATE((SI)(BX*1), Y1)
	ACCUMULATE((SI)(BX*2), Y2)
	ACCUMULATE((SI)(DX*1), Y3)
	ACCUMULATE((R9), Y4)
	ACCUMULATE((R9)(BX*1), Y5)
	ACCUMULATE((R9)(BX*2), Y6)
	ACCUMULATE((R9)(DX*1), Y7)
	ADDQ    $32, AX
	ADDQ    $4, SI
	ADDQ    $4, R9
	DECQ    CX
	JNZ     tap
	STORE(Y0)
	STORE(Y1)
	STORE(Y2)
	STORE(Y3)
	STORE(Y4)
	STORE(Y5)
	STORE(Y6)
	STORE(Y7)
	VZEROUPPER
	RET

// func dotAVX2(a, b []float32) float32
TEXT ·dotAVX2(SB), NOSPLIT, $0-52
	MOVQ   a_base+0(FP), SI
	MOVQ   a_len+8(FP), CX
	MOVQ   b_base+24(FP), DI
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1

sixteen:
	CMPQ        CX, $16
	JB          reduce
	VMOVUPS     (SI), Y2
	VMOVUPS     32(SI), Y3
	VFMADD231PS (DI), Y2, Y0
	VFMADD231PS 32(DI), Y3, Y1
	ADDQ        $64, SI
	ADDQ        $64, DI
	SUBQ        $16, CX
	JMP         sixteen

reduce:
	VADDPS       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VMOVHLPS     X0, X0, X1
	VADDPS       X1, X0, X0
	VMOVSHDUP    X0, X1
	VADDSS       X1, X0, X0
	TESTQ        CX, CX
	JZ           done

one:
	VMOVSS      -4(SI)(CX*4), X1
	VFMADD231SS -4(DI)(CX*4), X1, X0
	DECQ        CX
	JNZ         one

done:
	VMOVSS X0, ret+48(FP)
	VZEROUPPER
	RET
