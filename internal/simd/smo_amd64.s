//go:build !purego

#include "textflag.h"

DATA lanes<>+0(SB)/8, $0.0
DATA lanes<>+8(SB)/8, $1.0
DATA lanes<>+16(SB)/8, $2.0
DATA lanes<>+24(SB)/8, $3.0
DATA lanes<>+32(SB)/8, $4.0
DATA lanes<>+40(SB)/8, $5.0
DATA lanes<>+48(SB)/8, $6.0
DATA lanes<>+56(SB)/8, $7.0
GLOBL lanes<>(SB), RODATA|NOPTR, $64

// Minus infinity, SMOMinCurvature, 2, and the two vector lengths.
DATA numbers<>+0(SB)/8, $0xFFF0000000000000
DATA numbers<>+8(SB)/8, $1.0e-12
DATA numbers<>+16(SB)/8, $2.0
DATA numbers<>+24(SB)/8, $4.0
DATA numbers<>+32(SB)/8, $8.0
GLOBL numbers<>(SB), RODATA|NOPTR, $40

// Both searches keep, in each lane, the best value so far and its index as a float64.
// AX counts elements up to CX. A NaN never wins: VMAXPD returns its first operand then.

// Where value >= best, at becomes index. Indices rise, so a maximum does the blending.
#define MARK2(value, best, index, at) \
	VCMPPD $13, best, value, Y15; \
	VANDPD index, Y15, Y15; \
	VMAXPD Y15, at, at

#define MARK512(value, best, index, at) \
	VCMPPD  $13, best, value, K1; \
	VMOVAPD index, K1, at

// Every lane of all becomes the largest lane of v.
#define SPREAD2(v, all) \
	VPERM2F128 $1, v, v, Y15; \
	VMAXPD     Y15, v, all; \
	VPERMILPD  $5, all, Y15; \
	VMAXPD     Y15, all, all

#define SPREAD512(v, all) \
	VSHUFF64X2 $0x4E, v, v, Z15; \
	VMAXPD     Z15, v, all; \
	VSHUFF64X2 $0xB1, all, all, Z15; \
	VMAXPD     Z15, all, all; \
	VPERMILPD  $0x55, all, Z15; \
	VMAXPD     Z15, all, all

// A search's registers: V0 and V1 scratch, V2 best, V3 its index, V4 the current
// indices, V5 their stride. It ends with the best value in X0 and its index in AX.
#define BEGIN_SEARCH(STRIDE, V4, V5) \
	VMOVUPD      lanes<>(SB), V4; \
	VBROADCASTSD numbers<>+STRIDE(SB), V5; \
	VXORPD       X3, X3, X3; \
	XORQ         AX, AX

#define CONTINUE_SEARCH(label, LANES, MARK, SPREAD, V0, V1, V2, V3, V4, V5) \
	MARK(V0, V2, V4, V3); \
	VMAXPD     V2, V0, V2; \
	VADDPD     V5, V4, V4; \
	ADDQ       $LANES, AX; \
	CMPQ       AX, CX; \
	JB         label; \
	SPREAD(V2, V0); \
	VXORPD     X1, X1, X1; \
	MARK(V2, V0, V3, V1); \
	SPREAD(V1, V1); \
	VCVTTSD2SIQ X1, AX

// DI is f, SI up, R8 ki, R9 kj; X6 is di, X7 dj.
#define STEP(label, LANES, STRIDE, MARK, SPREAD, V0, V1, V2, V3, V4, V5, V6, V7) \
	VBROADCASTSD X6, V6; \
	VBROADCASTSD X7, V7; \
	VBROADCASTSD numbers<>(SB), V2; \
	BEGIN_SEARCH(STRIDE, V4, V5); \
label: \
	VCVTPS2PD    (R8)(AX*4), V0; \
	VCVTPS2PD    (R9)(AX*4), V1; \
	VMULPD       V6, V0, V0; \
	VFMADD231PD  V7, V1, V0; \
	VMOVUPD      (DI)(AX*8), V1; \
	VSUBPD       V0, V1, V0; \
	VMOVUPD      V0, (DI)(AX*8); \
	VADDPD       (SI)(AX*8), V0, V0; \
	CONTINUE_SEARCH(label, LANES, MARK, SPREAD, V0, V1, V2, V3, V4, V5)

// DI is f, SI low, R9 diagonal, R8 ki; X6 is top, X7 kii. The gap ends in X8.
#define PARTNER(label, LANES, STRIDE, MARK, SPREAD, V0, V1, V2, V3, V4, V5, V6, V7, V8, V9, V10, V11, V12) \
	VBROADCASTSD X6, V6; \
	VBROADCASTSD X7, V7; \
	VXORPD       X2, X2, X2; \
	VXORPD       X8, X8, X8; \
	VXORPD       X9, X9, X9; \
	VBROADCASTSD numbers<>+8(SB), V10; \
	VBROADCASTSD numbers<>+16(SB), V11; \
	BEGIN_SEARCH(STRIDE, V4, V5); \
label: \
	VSUBPD       (DI)(AX*8), V6, V0; \
	VSUBPD       (SI)(AX*8), V0, V0; \
	VMAXPD       V9, V0, V0; \
	VMAXPD       V8, V0, V8; \
	VCVTPS2PD    (R8)(AX*4), V12; \
	VADDPD       (R9)(AX*8), V7, V1; \
	VFNMADD231PD V11, V12, V1; \
	VMAXPD       V10, V1, V1; \
	VMULPD       V0, V0, V0; \
	VDIVPD       V1, V0, V0; \
	CONTINUE_SEARCH(label, LANES, MARK, SPREAD, V0, V1, V2, V3, V4, V5); \
	SPREAD(V8, V8)

// func smoStepAVX(f, up []float64, ki, kj []float32, di, dj float64, wide bool) (index int, top float64)
TEXT ·smoStepAVX(SB), NOSPLIT, $0-136
	MOVQ   f_base+0(FP), DI
	MOVQ   f_len+8(FP), CX
	MOVQ   up_base+24(FP), SI
	MOVQ   ki_base+48(FP), R8
	MOVQ   kj_base+72(FP), R9
	VMOVSD di+96(FP), X6
	VMOVSD dj+104(FP), X7
	CMPB   wide+112(FP), $0
	JNE    wide

	STEP(loop2, 4, 24, MARK2, SPREAD2, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	JMP done

wide:
	STEP(loop512, 8, 32, MARK512, SPREAD512, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7)

done:
	MOVQ   AX, index+120(FP)
	VMOVSD X0, top+128(FP)
	VZEROUPPER
	RET

// func smoPartnerAVX(f, low, diagonal []float64, ki []float32, top, kii float64, wide bool) (index int, gap float64)
TEXT ·smoPartnerAVX(SB), NOSPLIT, $0-136
	MOVQ   f_base+0(FP), DI
	MOVQ   f_len+8(FP), CX
	MOVQ   low_base+24(FP), SI
	MOVQ   diagonal_base+48(FP), R9
	MOVQ   ki_base+72(FP), R8
	VMOVSD top+96(FP), X6
	VMOVSD kii+104(FP), X7
	CMPB   wide+112(FP), $0
	JNE    wide

	PARTNER(loop2, 4, 24, MARK2, SPREAD2, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12)
	JMP done

wide:
	PARTNER(loop512, 8, 32, MARK512, SPREAD512, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9, Z10, Z11, Z12)

done:
	MOVQ   AX, index+120(FP)
	VMOVSD X8, gap+128(FP)
	VZEROUPPER
	RET
