//go:build !purego

#include "textflag.h"

// LOAD fills the window AX from bit DX on, unless fewer than that many bytes are left.
#define LOAD(bytes, short) \
	MOVQ   DX, AX;         \
	SHRQ   $3, AX;         \
	LEAQ   bytes(AX), BX;  \
	CMPQ   BX, R10;        \
	JGT    short;          \
	MOVQ   (SI)(AX*1), AX; \
	BSWAPQ AX;             \
	MOVQ   DX, BX;         \
	ANDQ   $7, BX;         \
	SHLXQ  BX, AX, AX

// SPLIT takes a code off the window, and adds its zeros to R14. It stores the
// rest of the code at the top of a word, and the zeros in the lowest byte.
#define SPLIT(offset) \
	LZCNTQ AX, R12;               \
	SHLXQ  R12, AX, AX;           \
	MOVQ   AX, offset(DI)(CX*8);  \
	MOVB   R12, offset(DI)(CX*8); \
	ADDQ   R12, R14;              \
	SHLXQ  R8, AX, AX

// JOIN turns the words that SPLIT stored into values.
#define JOIN(word, zeros, lowByte, one, none) \
	VMOVDQU (DI), word;           \
	VPAND   lowByte, word, zeros; \
	VPSUBQ  one, zeros, zeros;    \
	VPSLLQ  X5, zeros, zeros;     \
	VPSRLQ  X6, word, word;       \
	VPADDQ  zeros, word, word;    \
	VPAND   one, word, zeros;     \
	VPSUBQ  zeros, none, zeros;   \
	VPSRLQ  $1, word, word;       \
	VPXOR   zeros, word, word;    \
	VMOVDQU word, (DI)

// Finding each code is serial, so that loop does nothing else, and takes two
// pairs from a load where they are likely to fit. The rest is done in vectors.
//
// func ricePairsAVX2(out []int64, data []byte, position, k int) (n, end int)
TEXT ·ricePairsAVX2(SB), NOSPLIT, $0-80
	MOVQ out_base+0(FP), DI
	MOVQ out_len+8(FP), R9
	MOVQ data_base+24(FP), SI
	MOVQ data_len+32(FP), R10
	MOVQ position+48(FP), DX
	MOVQ k+56(FP), R8
	INCQ R8                   // the bits of a code after its zeros
	XORQ CX, CX
	LEAQ -4(R9), R13          // the last place for four values
	SUBQ $2, R9
	CMPQ R8, $11
	JLE  four
	MOVQ $-1, R13

four:
	CMPQ CX, R13
	JGT  two
	LOAD(16, two)
	LEAQ (R8*4), R14
	SPLIT(0)
	SPLIT(8)
	SPLIT(16)
	SPLIT(24)
	CMPQ R14, $57
	JGT  two
	ADDQ R14, DX
	ADDQ $4, CX
	JMP  four

two:
	CMPQ CX, R9
	JGT  join
	LOAD(8, join)
	LEAQ (R8*2), R14
	SPLIT(0)
	SPLIT(8)
	CMPQ R14, $57
	JGT  join
	ADDQ R14, DX
	ADDQ $2, CX
	JMP  four

join:
	MOVQ     CX, n+64(FP)
	MOVQ     DX, end+72(FP)
	MOVQ     $64, AX
	SUBQ     R8, AX
	VMOVQ    AX, X6
	VMOVQ    k+56(FP), X5
	VPCMPEQQ Y2, Y2, Y2
	VPSRLQ   $63, Y2, Y3
	VPSRLQ   $56, Y2, Y2
	VPXOR    Y4, Y4, Y4
	JMP      more

wide:
	JOIN(Y0, Y1, Y2, Y3, Y4)
	ADDQ $32, DI

more:
	SUBQ  $4, CX
	JGE   wide
	TESTQ $2, CX
	JZ    done
	JOIN(X0, X1, X2, X3, X4)

done:
	VZEROUPPER
	RET
