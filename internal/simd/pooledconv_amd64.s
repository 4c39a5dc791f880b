//go:build !purego

#include "textflag.h"

// SLIDE passes the six columns of a row of inputs under a row of the kernel, in
// Y8 to Y10, for four neighbouring sums. AX is a run's bytes, and BX three times
// that. start is VMULPS for the kernel's first row, and otherwise VFMADD231PS.
#define SLIDE(start, inputs, s0, s1, s2, s3) \
	VMOVUPS     (inputs), Y14;        \
	start       Y14, Y8, s0;          \
	VMOVUPS     (inputs)(AX*1), Y15;  \
	start       Y15, Y8, s1;          \
	VMOVUPS     (inputs)(AX*2), Y14;  \
	start       Y14, Y8, s2;          \
	VFMADD231PS Y15, Y9, s0;          \
	VMOVUPS     (inputs)(BX*1), Y15;  \
	start       Y15, Y8, s3;          \
	VFMADD231PS Y14, Y9, s1;          \
	VFMADD231PS Y15, Y9, s2;          \
	VFMADD231PS Y14, Y10, s0;         \
	VMOVUPS     4(inputs), Y14;       \
	VFMADD231PS Y14, Y9, s3;          \
	VFMADD231PS Y15, Y10, s1;         \
	VFMADD231PS Y14, Y10, s2;         \
	VFMADD231PS 4(inputs)(AX*1), Y10, s3

// KERNEL_ROW applies a row of the kernel to both rows of the window.
#define KERNEL_ROW(start, row, upper, lower) \
	VBROADCASTSS (row*12)(DX), Y8;       \
	VBROADCASTSS (row*12+4)(DX), Y9;     \
	VBROADCASTSS (row*12+8)(DX), Y10;    \
	SLIDE(start, upper, Y0, Y1, Y2, Y3); \
	SLIDE(start, lower, Y4, Y5, Y6, Y7)

// Rounding keeps order, so the bias may follow the maximum.
//
// func pooledConvRowAVX2(dst []float32, src *float32, stride int, kernel *[9]float32, bias float32)
TEXT ·pooledConvRowAVX2(SB), NOSPLIT, $0-52
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src+24(FP), R8
	MOVQ         stride+32(FP), AX
	MOVQ         kernel+40(FP), DX
	VBROADCASTSS bias+48(FP), Y11
	SHLQ         $2, AX
	LEAQ         (AX)(AX*2), BX
	LEAQ         (R8)(AX*4), R9
	LEAQ         (R9)(AX*4), R10
	LEAQ         (R10)(AX*4), R11

vector:
	KERNEL_ROW(VMULPS, 0, R8, R9)
	KERNEL_ROW(VFMADD231PS, 1, R9, R10)
	KERNEL_ROW(VFMADD231PS, 2, R10, R11)
	VMAXPS  Y1, Y0, Y0
	VMAXPS  Y3, Y2, Y2
	VMAXPS  Y5, Y4, Y4
	VMAXPS  Y7, Y6, Y6
	VMAXPS  Y2, Y0, Y0
	VMAXPS  Y6, Y4, Y4
	VMAXPS  Y4, Y0, Y0
	VADDPS  Y11, Y0, Y0
	VMOVUPS Y0, (DI)
	ADDQ    $32, R8
	ADDQ    $32, R9
	ADDQ    $32, R10
	ADDQ    $32, R11
	ADDQ    $32, DI
	SUBQ    $8, CX
	JNZ     vector
	VZEROUPPER
	RET
