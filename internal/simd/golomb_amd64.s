//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// WINDOW sets R14 to the bits from position DX on, which lie in the word at byte R14.
#define WINDOW \
	MOVQ   (SI)(R14*1), R14; \
	BSWAPQ R14;              \
	MOVL   DX, BX;           \
	ANDL   $7, BX;           \
	SHLXQ  BX, R14, R14

// RELOAD sets both AX and R14 to those bits, wherever the position lies.
#define RELOAD \
	MOVQ    DX, R14;  \
	SHRQ    $3, R14;  \
	CMPQ    R14, R10; \
	CMOVQGT R10, R14; \
	WINDOW;           \
	MOVQ    R14, AX

// Each code waits for the one before, so a load would be most of its time. Instead
// a code is read from the window that was loaded for the one before it.
//
// func readGolombBMI2(state *Golomb, out []int32, data []byte) (n int)
TEXT ·readGolombBMI2(SB), NOSPLIT, $0-64
	MOVQ state+0(FP), R15
	MOVQ out_base+8(FP), DI
	MOVQ out_len+16(FP), R9       // the values left
	MOVQ data_base+32(FP), SI
	MOVQ data_len+40(FP), R10
	SUBQ $8, R10                  // the last byte to load from
	MOVQ Golomb_Position(R15), DX
	MOVL Golomb_Mean(R15), R8
	JMP  reload

value:
	MOVQ DX, R14
	SHRQ $3, R14
	CMPQ R14, R10
	JGT  reload
	WINDOW

decode:
	// AX begins with the code, CX is the parameter k and BX the number of ones.
	LEAQ   (3<<const_golombFraction)(R8), R13
	LZCNTQ R13, R13
	MOVL   $(63-const_golombFraction), CX
	SUBL   R13, CX
	CMPL   CX, Golomb_Limit(R15)
	JHI    limit

limited:
	MOVQ   AX, BX
	NOTQ   BX
	LZCNTQ BX, BX
	CMPL   BX, $const_golombEscape
	JCC    escape

	// R11 is the remainder, R12 becomes the value, and CX the code's length.
	SHLXQ BX, AX, R11
	SHRQ  $const_golombFraction, R11
	SHRXQ R13, R11, R11
	SHLXL CX, BX, R12
	ADDL  BX, CX
	SUBL  Golomb_Bias(R15), BX
	SUBL  BX, R12
	CMPL  R11, $2
	SBBL  $-1, CX
	SHLXQ CX, R14, AX
	ADDQ  CX, DX
	CMPL  R11, $1
	ADCL  $-1, R11
	ADDL  R11, R12

store:
	MOVL  $0, Golomb_Bias(R15)
	MOVL  R8, BX
	IMULL Golomb_Speed(R15), BX
	SHRL  $const_golombFraction, BX
	SUBL  BX, R8
	MOVL  R12, BX
	IMULL Golomb_Speed(R15), BX
	ADDL  BX, R8
	CMPL  R12, $const_golombCeiling
	JHI   ceiling

unfold:
	SHRL $1, R12
	SBBL R13, R13
	XORL R13, R12
	MOVL R12, (DI)
	ADDQ $4, DI
	DECQ R9
	JZ   done
	CMPL R8, $const_golombQuiet
	JCC  value

done:
	MOVQ DX, Golomb_Position(R15)
	MOVL R8, Golomb_Mean(R15)
	MOVQ out_len+16(FP), AX
	SUBQ R9, AX
	MOVQ AX, n+56(FP)
	RET

reload:
	RELOAD
	JMP decode

limit:
	MOVL Golomb_Limit(R15), CX
	MOVL $(63-const_golombFraction), R13
	SUBL CX, R13
	JMP  limited

ceiling:
	MOVL $const_golombCeiling, R8
	JMP  unfold

escape:
	MOVL  Golomb_Width(R15), CX
	LEAQ  const_golombEscape(DX)(CX*1), DX
	NEGL  CX
	SHLQ  $const_golombEscape, R14
	SHRXQ CX, R14, R12
	ADDL  Golomb_Bias(R15), R12
	RELOAD
	JMP   store
