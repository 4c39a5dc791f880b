//go:build !purego

#include "textflag.h"

// The shuffle that reverses 16 bytes; then x^128, x^192, x^512 and x^576 modulo the polynomial.
DATA fold<>+0(SB)/8, $0x08090a0b0c0d0e0f
DATA fold<>+8(SB)/8, $0x0001020304050607
DATA fold<>+16(SB)/8, $0x0106
DATA fold<>+24(SB)/8, $0x1666
DATA fold<>+32(SB)/8, $0x8107
DATA fold<>+40(SB)/8, $0x1446
GLOBL fold<>(SB), RODATA|NOPTR, $48

// FOLD moves sum on by the distance that powers stands for, and adds block to it.
#define FOLD(powers, block, sum) \
	VPCLMULQDQ $0x00, powers, sum, X1;  \
	VPCLMULQDQ $0x11, powers, sum, sum; \
	VPXOR      block, X1, X1;           \
	VPXOR      X1, sum, sum

#define FOLD_NEXT(powers, offset, sum) \
	VMOVDQU offset(SI), X2; \
	VPSHUFB X3, X2, X2;     \
	FOLD(powers, X2, sum)

// Four sums, each of every fourth block, hide the multiplier's delay.
//
// func foldAVX2(dst *[16]byte, data []byte)
TEXT ·foldAVX2(SB), NOSPLIT, $0-32
	MOVQ    dst+0(FP), DI
	MOVQ    data_base+8(FP), SI
	MOVQ    data_len+16(FP), CX
	VMOVDQU fold<>+0(SB), X3
	VMOVDQU fold<>+16(SB), X4
	VMOVDQU fold<>+32(SB), X5
	VPXOR   X0, X0, X0
	VPXOR   X6, X6, X6
	VPXOR   X7, X7, X7
	VPXOR   X8, X8, X8

four:
	CMPQ CX, $64
	JLT  join
	FOLD_NEXT(X5, 0, X0)
	FOLD_NEXT(X5, 16, X6)
	FOLD_NEXT(X5, 32, X7)
	FOLD_NEXT(X5, 48, X8)
	ADDQ $64, SI
	SUBQ $64, CX
	JMP  four

join:
	FOLD(X4, X6, X0)
	FOLD(X4, X7, X0)
	FOLD(X4, X8, X0)

one:
	SUBQ $16, CX
	JLT  done
	FOLD_NEXT(X4, 0, X0)
	ADDQ $16, SI
	JMP  one

done:
	VPSHUFB X3, X0, X0
	VMOVDQU X0, (DI)
	RET
