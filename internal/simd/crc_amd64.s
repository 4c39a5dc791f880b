//go:build !purego

#include "textflag.h"

// The shuffle that reverses 16 bytes; then x^128 and x^192 modulo the polynomial.
DATA fold<>+0(SB)/8, $0x08090a0b0c0d0e0f
DATA fold<>+8(SB)/8, $0x0001020304050607
DATA fold<>+16(SB)/8, $0x0106
DATA fold<>+24(SB)/8, $0x1666
GLOBL fold<>(SB), RODATA|NOPTR, $32

// func foldAVX2(dst *[16]byte, data []byte)
TEXT ·foldAVX2(SB), NOSPLIT, $0-32
	MOVQ    dst+0(FP), DI
	MOVQ    data_base+8(FP), SI
	MOVQ    data_len+16(FP), CX
	VMOVDQU fold<>+0(SB), X3
	VMOVDQU fold<>+16(SB), X4
	VPXOR   X0, X0, X0

block:
	VMOVDQU    (SI), X2
	VPSHUFB    X3, X2, X2
	VPCLMULQDQ $0x00, X4, X0, X1
	VPCLMULQDQ $0x11, X4, X0, X0
	VPXOR      X2, X1, X1
	VPXOR      X1, X0, X0
	ADDQ       $16, SI
	SUBQ       $16, CX
	JG         block
	VPSHUFB    X3, X0, X0
	VMOVDQU    X0, (DI)
	RET
