//go:build !purego

#include "textflag.h"

// func addProductAVX2(dst, a, b *float32, dstRow, aRow, step, rows, inner, width int)
//
// Each row is done in runs of five, four or one vector, the widest that fits.
TEXT ·addProductAVX2(SB), NOSPLIT, $0-72
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ step+40(FP), R8
	MOVQ rows+48(FP), R9
	MOVQ width+64(FP), R10
	SHLQ $2, R8
	SHLQ $2, R10

row:
	XORQ DX, DX // the column, in bytes

run:
	MOVQ    SI, AX
	MOVQ    b+16(FP), BX
	ADDQ    DX, BX
	MOVQ    inner+56(FP), CX
	MOVQ    R10, R11
	SUBQ    DX, R11
	VMOVUPS (DI)(DX*1), Y0
	CMPQ    R11, $128
	JLT     one
	VMOVUPS 32(DI)(DX*1), Y1
	VMOVUPS 64(DI)(DX*1), Y2
	VMOVUPS 96(DI)(DX*1), Y3
	CMPQ    R11, $160
	JNE     four
	VMOVUPS 128(DI)(DX*1), Y4

five:
	VBROADCASTSS (AX), Y5
	VFMADD231PS  (BX), Y5, Y0
	VFMADD231PS  32(BX), Y5, Y1
	VFMADD231PS  64(BX), Y5, Y2
	VFMADD231PS  96(BX), Y5, Y3
	VFMADD231PS  128(BX), Y5, Y4
	ADDQ         R8, AX
	ADDQ         R10, BX
	DECQ         CX
	JNZ          five
	VMOVUPS      Y4, 128(DI)(DX*1)
	MOVQ         $160, R11
	JMP          storeFour

four:
	VBROADCASTSS (AX), Y5
	VFMADD231PS  (BX), Y5, Y0
	VFMADD231PS  32(BX), Y5, Y1
	VFMADD231PS  64(BX), Y5, Y2
	VFMADD231PS  96(BX), Y5, Y3
	ADDQ         R8, AX
	ADDQ         R10, BX
	DECQ         CX
	JNZ          four
	MOVQ         $128, R11

storeFour:
	VMOVUPS Y1, 32(DI)(DX*1)
	VMOVUPS Y2, 64(DI)(DX*1)
	VMOVUPS Y3, 96(DI)(DX*1)
	JMP     storeOne

one:
	VBROADCASTSS (AX), Y5
	VFMADD231PS  (BX), Y5, Y0
	ADDQ         R8, AX
	ADDQ         R10, BX
	DECQ         CX
	JNZ          one
	MOVQ         $32, R11

storeOne:
	VMOVUPS Y0, (DI)(DX*1)
	ADDQ    R11, DX
	CMPQ    DX, R10
	JLT     run
	MOVQ    dstRow+24(FP), AX
	LEAQ    (DI)(AX*4), DI
	MOVQ    aRow+32(FP), AX
	LEAQ    (SI)(AX*4), SI
	DECQ    R9
	JNZ     row
	VZEROUPPER
	RET

#define LOAD_FOUR(row, s0, s1, s2, s3) \
	VMOVUPS (row), s0;   \
	VMOVUPS 32(row), s1; \
	VMOVUPS 64(row), s2; \
	VMOVUPS 96(row), s3

#define STORE_FOUR(row, s0, s1, s2, s3) \
	VMOVUPS s0, (row);   \
	VMOVUPS s1, 32(row); \
	VMOVUPS s2, 64(row); \
	VMOVUPS s3, 96(row)

#define BOTH_ROWS(offset, upper, lower) \
	VMOVUPS     offset(BX), Y12; \
	VFMADD231PS Y12, Y10, upper; \
	VFMADD231PS Y12, Y11, lower

#define FOUR_COLUMNS \
	VBROADCASTSS (AX), Y10;        \
	VBROADCASTSS (AX)(R11*4), Y11; \
	LEAQ         (AX)(R8*4), AX;   \
	BOTH_ROWS(0, Y0, Y5);          \
	BOTH_ROWS(32, Y1, Y6);         \
	BOTH_ROWS(64, Y2, Y7);         \
	BOTH_ROWS(96, Y3, Y8)

// Two rows share each load of b, and have enough sums to keep the multipliers busy.
//
// func addProductPairsAVX2(dst, a, b *float32, dstRow, aRow, step, pairs, inner, width int)
TEXT ·addProductPairsAVX2(SB), NOSPLIT, $0-72
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ dstRow+24(FP), R10
	MOVQ aRow+32(FP), R11
	MOVQ step+40(FP), R8
	MOVQ pairs+48(FP), R9

pair:
	LEAQ    (DI)(R10*4), DX
	MOVQ    SI, AX
	MOVQ    b+16(FP), BX
	MOVQ    inner+56(FP), CX
	LOAD_FOUR(DI, Y0, Y1, Y2, Y3)
	LOAD_FOUR(DX, Y5, Y6, Y7, Y8)
	CMPQ    width+64(FP), $32
	JEQ     four
	VMOVUPS 128(DI), Y4
	VMOVUPS 128(DX), Y9

five:
	FOUR_COLUMNS
	BOTH_ROWS(128, Y4, Y9)
	ADDQ    $160, BX
	DECQ    CX
	JNZ     five
	VMOVUPS Y4, 128(DI)
	VMOVUPS Y9, 128(DX)
	JMP     store

four:
	FOUR_COLUMNS
	ADDQ $128, BX
	DECQ CX
	JNZ  four

store:
	STORE_FOUR(DI, Y0, Y1, Y2, Y3)
	STORE_FOUR(DX, Y5, Y6, Y7, Y8)
	LEAQ (DX)(R10*4), DI
	LEAQ (SI)(R11*8), SI
	DECQ R9
	JNZ  pair
	VZEROUPPER
	RET

// The 16 taps of a column stay in registers but for the last two. An odd tap
// reads the half row just before that of the even tap, so AX steps back four
// half rows for each two taps.
#define LOAD_TAPS(even, odd) \
	VMOVUPS (BX), even;      \
	VMOVUPS (BX)(R8*1), odd; \
	LEAQ    (BX)(R8*2), BX

#define TWO_TAPS(even, odd)          \
	VFMADD231PS (AX)(R8*1), even, Y0; \
	VFMADD231PS (AX), odd, Y1;        \
	SUBQ        R9, AX

// func subbandWindowAVX2(dst, slots, window *float32, rows, n int)
TEXT ·subbandWindowAVX2(SB), NOSPLIT, $0-40
	MOVQ n+32(FP), R8
	SHLQ $2, R8       // half a row of slots, in bytes
	MOVQ R8, R9
	SHLQ $2, R9
	XORQ DX, DX       // the column, in bytes

column:
	MOVQ   window+16(FP), BX
	ADDQ   DX, BX
	LOAD_TAPS(Y2, Y3)
	LOAD_TAPS(Y4, Y5)
	LOAD_TAPS(Y6, Y7)
	LOAD_TAPS(Y8, Y9)
	LOAD_TAPS(Y10, Y11)
	LOAD_TAPS(Y12, Y13)
	LOAD_TAPS(Y14, Y15)
	MOVQ   dst+0(FP), DI
	ADDQ   DX, DI
	MOVQ   slots+8(FP), SI
	ADDQ   DX, SI
	IMUL3Q $29, R8, R10
	MOVQ   rows+24(FP), CX

slot:
	VMOVUPS (BX), Y0
	VMOVUPS (BX)(R8*1), Y1
	VMULPS  (SI)(R8*2), Y0, Y0
	VMULPS  (SI)(R8*1), Y1, Y1
	LEAQ    (SI)(R10*1), AX
	TWO_TAPS(Y2, Y3)
	TWO_TAPS(Y4, Y5)
	TWO_TAPS(Y6, Y7)
	TWO_TAPS(Y8, Y9)
	TWO_TAPS(Y10, Y11)
	TWO_TAPS(Y12, Y13)
	TWO_TAPS(Y14, Y15)
	VADDPS  Y1, Y0, Y0
	VMOVUPS Y0, (DI)
	ADDQ    R8, DI
	LEAQ    (SI)(R8*2), SI
	DECQ    CX
	JNZ     slot
	ADDQ    $32, DX
	CMPQ    DX, R8
	JLT     column
	VZEROUPPER
	RET
