//go:build !purego

#include "textflag.h"

// SCATTER does one vector of dKernel += g*input and dInput += g*kernel.
#define SCATTER(offset) \
	VMOVUPS     offset(DI), Y1           \
	VFMADD231PS offset(SI)(AX*4), Y0, Y1 \
	VMOVUPS     Y1, offset(DI)           \
	VMOVUPS     offset(R8)(AX*4), Y2     \
	VFMADD231PS offset(DX), Y0, Y2       \
	VMOVUPS     Y2, offset(R8)(AX*4)

#define SCATTER_PIXEL(offset) \
	SCATTER(offset)      \
	SCATTER((offset+32)) \
	SCATTER((offset+64)) \
	SCATTER((offset+96))

// One pooled pixel.
//
// func poolBackwardAVX2(dKernel, dInput, kernel, input, values *float32, winners *int32, offsets *[16]int, stride int)
TEXT ·poolBackwardAVX2(SB), NOSPLIT, $0-64
	MOVQ dKernel+0(FP), DI
	MOVQ dInput+8(FP), R8
	MOVQ kernel+16(FP), DX
	MOVQ input+24(FP), SI
	MOVQ values+32(FP), R9
	MOVQ winners+40(FP), R10
	MOVQ offsets+48(FP), R11
	MOVQ stride+56(FP), R12
	XORQ BX, BX

channel:
	VBROADCASTSS (R9)(BX*4), Y0
	MOVL         (R10)(BX*4), AX
	ANDL         $15, AX
	MOVQ         (R11)(AX*8), AX
	MOVQ         $3, CX

row:
	SCATTER_PIXEL(0)
	SCATTER_PIXEL(128)
	SCATTER_PIXEL(256)
	ADDQ $384, DI
	ADDQ $384, DX
	ADDQ R12, AX
	DECQ CX
	JNZ  row
	INCQ BX
	CMPQ BX, $32
	JLT  channel
	VZEROUPPER
	RET

// A 2 x 4 window fills one vector, so the winners can select from it directly.
#define TAP(upper, lower, sum) \
	VMOVUPS     upper, X11          \
	VINSERTF128 $1, lower, Y11, Y11 \
	VPERMPS     Y11, Y10, Y11       \
	VFMADD231PS Y11, Y9, sum

#define EACH_TAP(STEP) \
	STEP(0, Y0)   \
	STEP(128, Y1) \
	STEP(256, Y2) \
	STEP(384, Y3) \
	STEP(512, Y4) \
	STEP(640, Y5) \
	STEP(768, Y6) \
	STEP(896, Y7) \
	STEP(1024, Y8)

#define TAP_LOAD(offset, sum) VMOVUPS offset(DI), sum
#define TAP_STORE(offset, sum) VMOVUPS sum, offset(DI)

// Eight channels of every pixel.
//
// func poolBackwardFirstAVX2(dKernel, input, values *float32, winners *int32, pixels, stride int)
TEXT ·poolBackwardFirstAVX2(SB), NOSPLIT, $0-48
	MOVQ dKernel+0(FP), DI
	MOVQ input+8(FP), SI
	MOVQ values+16(FP), R9
	MOVQ winners+24(FP), R10
	MOVQ pixels+32(FP), CX
	MOVQ stride+40(FP), AX
	LEAQ (AX)(AX*2), BX
	EACH_TAP(TAP_LOAD)

pixel:
	VMOVUPS (R9), Y9
	VMOVDQU (R10), Y10
	TAP(0(SI), 0(SI)(AX*4), Y0)
	TAP(4(SI), 4(SI)(AX*4), Y1)
	TAP(8(SI), 8(SI)(AX*4), Y2)
	TAP(0(SI)(AX*4), 0(SI)(AX*8), Y3)
	TAP(4(SI)(AX*4), 4(SI)(AX*8), Y4)
	TAP(8(SI)(AX*4), 8(SI)(AX*8), Y5)
	TAP(0(SI)(AX*8), 0(SI)(BX*4), Y6)
	TAP(4(SI)(AX*8), 4(SI)(BX*4), Y7)
	TAP(8(SI)(AX*8), 8(SI)(BX*4), Y8)
	ADDQ    $16, SI
	ADDQ    $128, R9
	ADDQ    $128, R10
	DECQ    CX
	JNZ     pixel
	EACH_TAP(TAP_STORE)
	VZEROUPPER
	RET
