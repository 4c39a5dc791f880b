//go:build !purego

#include "textflag.h"

// exp(x) = 2^n exp(r), where n = round(x / ln 2) and r = x - n ln 2.
//
// func eluAVX2(x *float32, n int, constants *float32)
TEXT ·eluAVX2(SB), NOSPLIT, $0-24
	MOVQ         x+0(FP), DI
	MOVQ         n+8(FP), CX
	MOVQ         constants+16(FP), AX
	VBROADCASTSS (AX), Y6
	VBROADCASTSS 4(AX), Y7
	VBROADCASTSS 8(AX), Y8
	VBROADCASTSS 12(AX), Y9
	VBROADCASTSS 16(AX), Y10
	VBROADCASTSS 20(AX), Y11
	VBROADCASTSS 24(AX), Y12
	VBROADCASTSS 28(AX), Y13
	VBROADCASTSS 32(AX), Y14
	VXORPS       Y5, Y5, Y5

loop:
	VMOVUPS      (DI), Y0
	VMINPS       Y5, Y0, Y1
	VMAXPS       Y6, Y1, Y1
	VMULPS       Y7, Y1, Y2
	VCVTPS2DQ    Y2, Y2
	VCVTDQ2PS    Y2, Y3
	VFNMADD231PS Y8, Y3, Y1
	VMOVAPS      Y9, Y3
	VFMADD213PS  Y10, Y1, Y3
	VFMADD213PS  Y11, Y1, Y3
	VFMADD213PS  Y12, Y1, Y3
	VFMADD213PS  Y13, Y1, Y3
	VFMADD213PS  Y14, Y1, Y3
	VFMADD213PS  Y14, Y1, Y3
	VPSLLD       $23, Y2, Y2
	VPADDD       Y2, Y3, Y3
	VSUBPS       Y14, Y3, Y3
	VBLENDVPS    Y0, Y3, Y0, Y0
	VMOVUPS      Y0, (DI)
	ADDQ         $32, DI
	SUBQ         $8, CX
	JNZ          loop
	VZEROUPPER
	RET

// EACH_QUARTER applies a step to the four vectors of the pixel at index BX.
#define EACH_QUARTER(STEP) \
	STEP(0, Y0, Y4)  \
	STEP(32, Y1, Y5) \
	STEP(64, Y2, Y6) \
	STEP(96, Y3, Y7)

#define GRADIENT(offset, unused0, unused1) \
	VADDPS  offset(SI)(BX*4), Y8, Y9   \
	VMINPS  Y8, Y9, Y9                 \
	VMOVUPS offset(AX), Y10            \
	VADDPS  offset(DI)(BX*4), Y10, Y10 \
	VMULPS  Y9, Y10, Y10               \
	VMOVUPS Y10, offset(DI)(BX*4)

// func eluGradientAVX2(grad, y *float32, n int, extra *Pixel)
TEXT ·eluGradientAVX2(SB), NOSPLIT, $0-32
	MOVQ         grad+0(FP), DI
	MOVQ         y+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         extra+24(FP), AX
	MOVL         $0x3f800000, BX // 1.0
	VMOVD        BX, X8
	VBROADCASTSS X8, Y8
	XORQ         BX, BX

loop:
	EACH_QUARTER(GRADIENT)
	ADDQ $32, BX
	CMPQ BX, CX
	JLT  loop
	VZEROUPPER
	RET

#define SUMS_CLEAR(offset, value, product) \
	VXORPS value, value, value \
	VXORPS product, product, product

#define SUMS_ADD(offset, value, product) \
	VMOVUPS     offset(SI)(BX*4), Y8 \
	VADDPS      Y8, value, value     \
	VFMADD231PS offset(DX)(BX*4), Y8, product

#define SUMS_STORE(offset, value, product) \
	VMOVUPS value, offset(DI) \
	VMOVUPS product, offset(AX)

// func channelSumsAVX2(values, products *Pixel, a, b *float32, n int)
TEXT ·channelSumsAVX2(SB), NOSPLIT, $0-40
	MOVQ values+0(FP), DI
	MOVQ products+8(FP), AX
	MOVQ a+16(FP), SI
	MOVQ b+24(FP), DX
	MOVQ n+32(FP), CX
	XORQ BX, BX
	EACH_QUARTER(SUMS_CLEAR)

loop:
	EACH_QUARTER(SUMS_ADD)
	ADDQ $32, BX
	CMPQ BX, CX
	JLT  loop
	EACH_QUARTER(SUMS_STORE)
	VZEROUPPER
	RET

#define MAP_LOAD(offset, forX, forY) \
	VMOVUPS offset(AX), forX \
	VMOVUPS (128+offset)(AX), forY

#define MAP_APPLY(offset, forX, forY) \
	VMOVUPS     (256+offset)(AX), Y8       \
	VFMADD231PS offset(SI)(BX*4), forX, Y8 \
	VFMADD231PS offset(DX)(BX*4), forY, Y8 \
	VMOVUPS     Y8, offset(DI)(BX*4)

// func channelMapAVX2(dst, x, y *float32, n int, m *ChannelMap)
TEXT ·channelMapAVX2(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), DX
	MOVQ n+24(FP), CX
	MOVQ m+32(FP), AX
	XORQ BX, BX
	EACH_QUARTER(MAP_LOAD)

loop:
	EACH_QUARTER(MAP_APPLY)
	ADDQ $32, BX
	CMPQ BX, CX
	JLT  loop
	VZEROUPPER
	RET
