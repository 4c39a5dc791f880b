//go:build !purego

#include "textflag.h"

// SCATTER windows one transposed row and stores it where order says. The mask
// in R11 keeps a bad index inside dst.
#define SCATTER(offset, row) \
	VBROADCASTSS offset(R8), Y8; \
	VMULPS       Y8, row, row;   \
	MOVL         offset(R9), AX; \
	ANDQ         R11, AX;        \
	SHLQ         $5, AX;         \
	VMOVUPS      row, (DI)(AX*1)

// func windowFramesAVX2(dst []Lanes, src []float32, hop int, window []float32, order []uint32)
TEXT ·windowFramesAVX2(SB), NOSPLIT, $0-104
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ hop+48(FP), BX
	MOVQ window_base+56(FP), R8
	MOVQ window_len+64(FP), CX
	MOVQ order_base+80(FP), R9
	LEAQ -1(CX), R11
	SHLQ $2, BX
	LEAQ (BX)(BX*2), DX
	LEAQ (SI)(BX*4), R10

four:
	// Four samples of frames 0 to 3 in the low halves, of 4 to 7 in the high.
	VMOVUPS     (SI), X0
	VMOVUPS     (SI)(BX*1), X1
	VMOVUPS     (SI)(BX*2), X2
	VMOVUPS     (SI)(DX*1), X3
	VINSERTF128 $1, (R10), Y0, Y0
	VINSERTF128 $1, (R10)(BX*1), Y1, Y1
	VINSERTF128 $1, (R10)(BX*2), Y2, Y2
	VINSERTF128 $1, (R10)(DX*1), Y3, Y3
	VUNPCKLPS   Y1, Y0, Y4
	VUNPCKHPS   Y1, Y0, Y5
	VUNPCKLPS   Y3, Y2, Y6
	VUNPCKHPS   Y3, Y2, Y7
	VUNPCKLPD   Y6, Y4, Y0
	VUNPCKHPD   Y6, Y4, Y1
	VUNPCKLPD   Y7, Y5, Y2
	VUNPCKHPD   Y7, Y5, Y3
	SCATTER(0, Y0)
	SCATTER(4, Y1)
	SCATTER(8, Y2)
	SCATTER(12, Y3)
	ADDQ        $16, SI
	ADDQ        $16, R10
	ADDQ        $16, R8
	ADDQ        $16, R9
	SUBQ        $4, CX
	JNZ         four
	VZEROUPPER
	RET

// func butterfliesAVX2(z []Lanes, twiddles []float32)
TEXT ·butterfliesAVX2(SB), NOSPLIT, $0-48
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), R8
	MOVQ twiddles_base+24(FP), SI
	MOVQ twiddles_len+32(FP), CX
	SHLQ $5, R8
	ADDQ DI, R8
	MOVQ CX, BX
	SHLQ $5, BX                   // bytes from a to b

run:
	XORQ AX, AX

pair:
	VBROADCASTSS (SI)(AX*4), Y0
	VBROADCASTSS 4(SI)(AX*4), Y1
	VMOVUPS      (DI)(BX*1), Y2
	VMOVUPS      32(DI)(BX*1), Y3
	VMULPS       Y0, Y2, Y4
	VMULPS       Y0, Y3, Y5
	VFNMADD231PS Y1, Y3, Y4
	VFMADD231PS  Y1, Y2, Y5
	VMOVUPS      (DI), Y6
	VMOVUPS      32(DI), Y7
	VADDPS       Y4, Y6, Y0
	VADDPS       Y5, Y7, Y1
	VSUBPS       Y4, Y6, Y2
	VSUBPS       Y5, Y7, Y3
	VMOVUPS      Y0, (DI)
	VMOVUPS      Y1, 32(DI)
	VMOVUPS      Y2, (DI)(BX*1)
	VMOVUPS      Y3, 32(DI)(BX*1)
	ADDQ         $64, DI
	ADDQ         $2, AX
	CMPQ         AX, CX
	JB           pair
	ADDQ         BX, DI
	CMPQ         DI, R8
	JB           run
	VZEROUPPER
	RET

// func realPowerAVX2(dst, z []Lanes, twiddles []float32)
TEXT ·realPowerAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), R8
	MOVQ z_base+24(FP), SI
	MOVQ z_len+32(FP), R9
	MOVQ twiddles_base+48(FP), DX
	SHLQ $5, R8
	LEAQ -32(DI)(R8*1), R8        // bin m-k
	SHLQ $5, R9
	ADDQ SI, R9                   // z[m-k]
	MOVQ SI, BX                   // the same, but z[0] for k = 0

bin:
	VMOVUPS      (SI), Y0
	VMOVUPS      32(SI), Y1
	VMOVUPS      (BX), Y2
	VMOVUPS      32(BX), Y3
	VADDPS       Y2, Y0, Y4 // even
	VSUBPS       Y3, Y1, Y5
	VADDPS       Y3, Y1, Y6 // odd
	VSUBPS       Y0, Y2, Y7
	VBROADCASTSS (DX), Y0
	VBROADCASTSS 4(DX), Y1
	VMULPS       Y0, Y6, Y2
	VMULPS       Y0, Y7, Y3
	VFNMADD231PS Y1, Y7, Y2
	VFMADD231PS  Y1, Y6, Y3
	VADDPS       Y2, Y4, Y0
	VADDPS       Y3, Y5, Y1
	VSUBPS       Y2, Y4, Y6
	VSUBPS       Y3, Y5, Y7
	VMULPS       Y0, Y0, Y0
	VMULPS       Y6, Y6, Y6
	VFMADD231PS  Y1, Y1, Y0
	VFMADD231PS  Y7, Y7, Y6
	VMOVUPS      Y0, (DI)
	VMOVUPS      Y6, (R8)
	ADDQ         $8, DX
	ADDQ         $64, SI
	SUBQ         $64, R9
	MOVQ         R9, BX
	ADDQ         $32, DI
	SUBQ         $32, R8
	CMPQ         DI, R8
	JBE          bin
	VZEROUPPER
	RET

// func weightedSumAVX2(dst *Lanes, rows []Lanes, weights []float32)
TEXT ·weightedSumAVX2(SB), NOSPLIT, $0-56
	MOVQ   dst+0(FP), DI
	MOVQ   rows_base+8(FP), SI
	MOVQ   weights_base+32(FP), DX
	MOVQ   weights_len+40(FP), CX
	VXORPS Y0, Y0, Y0
	TESTQ  CX, CX
	JZ     done

row:
	VBROADCASTSS (DX), Y1
	VFMADD231PS  (SI), Y1, Y0
	ADDQ         $4, DX
	ADDQ         $32, SI
	DECQ         CX
	JNZ          row

done:
	VMOVUPS Y0, (DI)
	VZEROUPPER
	RET
