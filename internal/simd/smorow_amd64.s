//go:build !purego

#include "textflag.h"

// exp(x) is 2^n exp(r), with n the integer nearest x/ln 2 and exp(r) its Taylor series.
// It is taken as 2^(n+64) times 2^-64 exp(r), so that results fade through the
// denormal numbers to zero as they should.

// The x that gives zero; 1/ln 2; 1.5*2^52+1023+64, which leaves the exponent field of
// 2^(n+64) in the low bits of a sum; ln 2 in two parts.
DATA reduction<>+0(SB)/8, $(-746.0)
DATA reduction<>+8(SB)/8, $1.4426950408889634
DATA reduction<>+16(SB)/8, $6755399441056831.0
DATA reduction<>+24(SB)/8, $0.6931471803691238
DATA reduction<>+32(SB)/8, $1.9082149292705877e-10
GLOBL reduction<>(SB), RODATA|NOPTR, $40

// 2^-64/k!
DATA taylor<>+0(SB)/8, $5.421010862427522e-20
DATA taylor<>+8(SB)/8, $5.421010862427522e-20
DATA taylor<>+16(SB)/8, $2.710505431213761e-20
DATA taylor<>+24(SB)/8, $9.03501810404587e-21
DATA taylor<>+32(SB)/8, $2.2587545260114674e-21
DATA taylor<>+40(SB)/8, $4.517509052022935e-22
DATA taylor<>+48(SB)/8, $7.529181753371559e-23
DATA taylor<>+56(SB)/8, $1.0755973933387941e-23
DATA taylor<>+64(SB)/8, $1.3444967416734926e-24
DATA taylor<>+72(SB)/8, $1.493885268526103e-25
DATA taylor<>+80(SB)/8, $1.4938852685261028e-26
DATA taylor<>+88(SB)/8, $1.3580775168419118e-27
GLOBL taylor<>(SB), RODATA|NOPTR, $96

// In every kernel AX counts elements up to CX, DI is dst, SI src and X4 the scale.
#define NEXT(label, lanes) \
	ADDQ $lanes, AX; \
	CMPQ AX, CX; \
	JB   label

#define BEGIN_EXP(V4, V5, V6, V7, V8, V9) \
	VBROADCASTSD X4, V4; \
	VBROADCASTSD reduction<>(SB), V5; \
	VBROADCASTSD reduction<>+8(SB), V6; \
	VBROADCASTSD reduction<>+16(SB), V7; \
	VBROADCASTSD reduction<>+24(SB), V8; \
	VBROADCASTSD reduction<>+32(SB), V9

#define TERM2(offset) \
	VBROADCASTSD taylor<>+offset(SB), Y3; \
	VFMADD213PD  Y3, Y0, Y2

#define TERM512(offset) VFMADD213PD.BCST taylor<>+offset(SB), Z0, Z2

#define EXP(TERM, V0, V1, V2, V3, V4, V5, V6, V7, V8, V9) \
	VCVTPS2PD    (SI)(AX*4), V0; \
	VMULPD       V4, V0, V0; \
	VMAXPD       V5, V0, V0; \
	VMOVAPD      V7, V1; \
	VFMADD231PD  V6, V0, V1; \
	VSUBPD       V7, V1, V2; \
	VFNMADD231PD V8, V2, V0; \
	VFNMADD231PD V9, V2, V0; \
	VPSLLQ       $52, V1, V1; \
	VBROADCASTSD taylor<>+88(SB), V2; \
	TERM(80); TERM(72); TERM(64); TERM(56); TERM(48); TERM(40); \
	TERM(32); TERM(24); TERM(16); TERM(8); TERM(0); \
	VMULPD       V1, V2, V0

#define ADD(V0, V4) \
	VFMADD213PD (DI)(AX*8), V4, V0; \
	VMOVUPD     V0, (DI)(AX*8)

// func kernelExp32AVX(dst, src []float32, scale float64, wide bool)
TEXT ·kernelExp32AVX(SB), NOSPLIT, $0-57
	MOVQ   dst_base+0(FP), DI
	MOVQ   dst_len+8(FP), CX
	MOVQ   src_base+24(FP), SI
	VMOVSD scale+48(FP), X4
	XORQ   AX, AX
	CMPB   wide+56(FP), $0
	JNE    wide
	BEGIN_EXP(Y4, Y5, Y6, Y7, Y8, Y9)

loop2:
	EXP(TERM2, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9)
	VCVTPD2PSY Y0, X0
	VMOVUPS X0, (DI)(AX*4)
	NEXT(loop2, 4)
	VZEROUPPER
	RET

wide:
	BEGIN_EXP(Z4, Z5, Z6, Z7, Z8, Z9)

loop512:
	EXP(TERM512, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9)
	VCVTPD2PS Z0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT(loop512, 8)
	VZEROUPPER
	RET

// func kernelExp64AVX(dst []float64, src []float32, scale float64, wide bool)
TEXT ·kernelExp64AVX(SB), NOSPLIT, $0-57
	MOVQ   dst_base+0(FP), DI
	MOVQ   dst_len+8(FP), CX
	MOVQ   src_base+24(FP), SI
	VMOVSD scale+48(FP), X4
	XORQ   AX, AX
	CMPB   wide+56(FP), $0
	JNE    wide
	BEGIN_EXP(Y4, Y5, Y6, Y7, Y8, Y9)

loop2:
	EXP(TERM2, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9)
	VMOVUPD Y0, (DI)(AX*8)
	NEXT(loop2, 4)
	VZEROUPPER
	RET

wide:
	BEGIN_EXP(Z4, Z5, Z6, Z7, Z8, Z9)

loop512:
	EXP(TERM512, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9)
	VMOVUPD Z0, (DI)(AX*8)
	NEXT(loop512, 8)
	VZEROUPPER
	RET

// func kernelAdd32AVX(dst []float64, src []float32, scale float64, wide bool)
TEXT ·kernelAdd32AVX(SB), NOSPLIT, $0-57
	MOVQ   dst_base+0(FP), DI
	MOVQ   dst_len+8(FP), CX
	MOVQ   src_base+24(FP), SI
	VMOVSD scale+48(FP), X4
	XORQ   AX, AX
	CMPB   wide+56(FP), $0
	JNE    wide
	VBROADCASTSD X4, Y4

loop2:
	VCVTPS2PD (SI)(AX*4), Y0
	ADD(Y0, Y4)
	NEXT(loop2, 4)
	VZEROUPPER
	RET

wide:
	VBROADCASTSD X4, Z4

loop512:
	VCVTPS2PD (SI)(AX*4), Z0
	ADD(Z0, Z4)
	NEXT(loop512, 8)
	VZEROUPPER
	RET

// func kernelAdd64AVX(dst, src []float64, scale float64, wide bool)
TEXT ·kernelAdd64AVX(SB), NOSPLIT, $0-57
	MOVQ   dst_base+0(FP), DI
	MOVQ   dst_len+8(FP), CX
	MOVQ   src_base+24(FP), SI
	VMOVSD scale+48(FP), X4
	XORQ   AX, AX
	CMPB   wide+56(FP), $0
	JNE    wide
	VBROADCASTSD X4, Y4

loop2:
	VMOVUPD (SI)(AX*8), Y0
	ADD(Y0, Y4)
	NEXT(loop2, 4)
	VZEROUPPER
	RET

wide:
	VBROADCASTSD X4, Z4

loop512:
	VMOVUPD (SI)(AX*8), Z0
	ADD(Z0, Z4)
	NEXT(loop512, 8)
	VZEROUPPER
	RET
