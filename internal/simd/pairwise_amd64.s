//go:build !purego

#include "textflag.h"

// In both kernels SI walks the group, 16 values a dimension, up to DI; AX counts
// dimensions; R8 and up point to the rows.

#define DISTANCE2(row, left, right) \
	VBROADCASTSS (row)(AX*4), Y10; \
	VSUBPS       Y10, Y8, Y11; \
	VSUBPS       Y10, Y9, Y12; \
	VFMADD231PS  Y11, Y11, left; \
	VFMADD231PS  Y12, Y12, right

#define DOT2(row, left, right) \
	VBROADCASTSS (row)(AX*4), Y10; \
	VFMADD231PS  Y10, Y8, left; \
	VFMADD231PS  Y10, Y9, right

#define LOOP2(label, TERM) \
label: \
	VMOVUPS (SI), Y8; \
	VMOVUPS 32(SI), Y9; \
	TERM(R8, Y0, Y1); \
	TERM(R9, Y2, Y3); \
	TERM(R10, Y4, Y5); \
	TERM(R11, Y6, Y7); \
	INCQ    AX; \
	ADDQ    $64, SI; \
	CMPQ    SI, DI; \
	JB      label

#define STORE2(offset, left, right) \
	MOVQ    offset(AX), SI; \
	VMOVUPS left, (SI); \
	VMOVUPS right, 32(SI)

#define ZERO_SUMS \
	VXORPS X0, X0, X0; VXORPS X1, X1, X1; VXORPS X2, X2, X2; VXORPS X3, X3, X3; \
	VXORPS X4, X4, X4; VXORPS X5, X5, X5; VXORPS X6, X6, X6; VXORPS X7, X7, X7; \
	XORQ   AX, AX

// func pairwiseAVX2(dst, rows *[8]*float32, group []float32, distance bool)
TEXT ·pairwiseAVX2(SB), NOSPLIT, $0-41
	MOVQ rows+8(FP), AX
	MOVQ (AX), R8
	MOVQ 8(AX), R9
	MOVQ 16(AX), R10
	MOVQ 24(AX), R11
	MOVQ group_base+16(FP), SI
	MOVQ group_len+24(FP), DI
	LEAQ (SI)(DI*4), DI
	ZERO_SUMS
	CMPB distance+40(FP), $0
	JEQ  dots
	LOOP2(distances, DISTANCE2)
	JMP  store
	LOOP2(dots, DOT2)

store:
	MOVQ dst+0(FP), AX
	STORE2(0, Y0, Y1)
	STORE2(8, Y2, Y3)
	STORE2(16, Y4, Y5)
	STORE2(24, Y6, Y7)
	VZEROUPPER
	RET

#define GROUP_DISTANCE(group, left, right) \
	VSUBPS      (group), Y10, Y11; \
	VSUBPS      32(group), Y10, Y12; \
	VFMADD231PS Y11, Y11, left; \
	VFMADD231PS Y12, Y12, right; \
	ADDQ        $64, group

// func rowDistancesAVX2(dst *float32, row []float32, groups *float32)
TEXT ·rowDistancesAVX2(SB), NOSPLIT, $0-40
	MOVQ row_base+8(FP), SI
	MOVQ row_len+16(FP), CX
	MOVQ groups+32(FP), R8
	MOVQ CX, DX
	SHLQ $6, DX
	LEAQ (R8)(DX*1), R9
	LEAQ (R9)(DX*1), R10
	LEAQ (R10)(DX*1), R11
	ZERO_SUMS

dimension:
	VBROADCASTSS (SI)(AX*4), Y10
	GROUP_DISTANCE(R8, Y0, Y1)
	GROUP_DISTANCE(R9, Y2, Y3)
	GROUP_DISTANCE(R10, Y4, Y5)
	GROUP_DISTANCE(R11, Y6, Y7)
	INCQ         AX
	CMPQ         AX, CX
	JB           dimension
	MOVQ         dst+0(FP), DI
	VMOVUPS      Y0, (DI)
	VMOVUPS      Y1, 32(DI)
	VMOVUPS      Y2, 64(DI)
	VMOVUPS      Y3, 96(DI)
	VMOVUPS      Y4, 128(DI)
	VMOVUPS      Y5, 160(DI)
	VMOVUPS      Y6, 192(DI)
	VMOVUPS      Y7, 224(DI)
	VZEROUPPER
	RET

#define DISTANCE512(row, sum) \
	VSUBPS.BCST (row)(AX*4), Z8, Z9; \
	VFMADD231PS Z9, Z9, sum

#define DOT512(row, sum) VFMADD231PS.BCST (row)(AX*4), Z8, sum

#define LOOP512(label, TERM) \
label: \
	VMOVUPS (SI), Z8; \
	TERM(R8, Z0); TERM(R9, Z1); TERM(R10, Z2); TERM(R11, Z3); \
	TERM(R12, Z4); TERM(R13, Z5); TERM(BX, Z6); TERM(DX, Z7); \
	INCQ    AX; \
	ADDQ    $64, SI; \
	CMPQ    SI, DI; \
	JB      label

#define STORE512(offset, sum) \
	MOVQ    offset(AX), SI; \
	VMOVUPS sum, (SI)

// func pairwiseAVX512(dst, rows *[8]*float32, group []float32, distance bool)
TEXT ·pairwiseAVX512(SB), NOSPLIT, $0-41
	MOVQ rows+8(FP), AX
	MOVQ (AX), R8
	MOVQ 8(AX), R9
	MOVQ 16(AX), R10
	MOVQ 24(AX), R11
	MOVQ 32(AX), R12
	MOVQ 40(AX), R13
	MOVQ 48(AX), BX
	MOVQ 56(AX), DX
	MOVQ group_base+16(FP), SI
	MOVQ group_len+24(FP), DI
	LEAQ (SI)(DI*4), DI
	ZERO_SUMS
	CMPB distance+40(FP), $0
	JEQ  dots
	LOOP512(distances, DISTANCE512)
	JMP  store
	LOOP512(dots, DOT512)

store:
	MOVQ dst+0(FP), AX
	STORE512(0, Z0)
	STORE512(8, Z1)
	STORE512(16, Z2)
	STORE512(24, Z3)
	STORE512(32, Z4)
	STORE512(40, Z5)
	STORE512(48, Z6)
	STORE512(56, Z7)
	VZEROUPPER
	RET
