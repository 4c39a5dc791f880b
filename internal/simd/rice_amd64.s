//go:build !purego

#include "textflag.h"

// STORE writes the value whose code starts the window and has that many zeros.
#define STORE(window, zeros, offset) \
	SHLXQ zeros, window, window; \
	SHRXQ R11, window, window;   \
	DECQ  zeros;                 \
	SHLXQ R8, zeros, zeros;      \
	ADDQ  zeros, window;         \
	MOVQ  window, zeros;         \
	SHRQ  $1, window;            \
	ANDQ  $1, zeros;             \
	NEGQ  zeros;                 \
	XORQ  zeros, window;         \
	MOVQ  window, offset(DI)(CX*8)

// func ricePairsAVX2(out []int64, data []byte, position, k int) (n, end int)
TEXT ·ricePairsAVX2(SB), NOSPLIT, $0-80
	MOVQ out_base+0(FP), DI
	MOVQ out_len+8(FP), R9
	ANDQ $-2, R9
	MOVQ data_base+24(FP), SI
	MOVQ data_len+32(FP), R10
	SUBQ $8, R10
	MOVQ position+48(FP), DX
	MOVQ k+56(FP), R8
	MOVQ $63, R11
	SUBQ R8, R11              // leaves the low bits and the one before them
	XORQ CX, CX

pair:
	CMPQ   CX, R9
	JGE    done
	MOVQ   DX, AX
	SHRQ   $3, AX
	CMPQ   AX, R10
	JGT    done
	MOVQ   (SI)(AX*1), AX
	BSWAPQ AX
	MOVQ   DX, BX
	ANDQ   $7, BX
	SHLXQ  BX, AX, AX
	LZCNTQ AX, R12
	LEAQ   (AX)(AX*1), BX
	SHLXQ  R8, BX, BX
	SHLXQ  R12, BX, BX
	LZCNTQ BX, R13
	LEAQ   2(R12)(R8*2), R14
	ADDQ   R13, R14
	CMPQ   R14, $57
	JGT    done
	ADDQ   R14, DX
	STORE(AX, R12, 0)
	STORE(BX, R13, 8)
	ADDQ   $2, CX
	JMP    pair

done:
	MOVQ CX, n+64(FP)
	MOVQ DX, end+72(FP)
	RET
