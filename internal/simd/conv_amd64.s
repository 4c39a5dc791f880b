//go:build !purego

#include "textflag.h"

// The convolutions keep a tile of pixels in registers. Under one row of the
// kernel, three positions' inputs are adjacent, so the inner loop runs over
// 3*inputs values. R8 is a position's bytes, R9 three times that, R10 a row's.
#define CONV_STRIDES \
	SHLQ $2, R8        \
	LEAQ (R8)(R8*2), R9 \
	SHLQ $2, R10

// ACCUMULATE adds one input times two vectors of weights to one pixel's sums.
#define ACCUMULATE(input, x, w0, w1, sum0, sum1) \
	VBROADCASTSS input, x     \
	VFMADD231PS  x, w0, sum0  \
	VFMADD231PS  x, w1, sum1

// func convTenAVX512(dst, src *float32, stride, inputs int, kernel, bias *float32)
TEXT ·convTenAVX512(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), R12
	MOVQ stride+16(FP), R10
	MOVQ inputs+24(FP), R8
	MOVQ kernel+32(FP), DX
	MOVQ bias+40(FP), R11
	CONV_STRIDES
	VMOVUPS (R11), Z0
	VMOVUPS 64(R11), Z1
	VMOVAPS Z0, Z2
	VMOVAPS Z1, Z3
	VMOVAPS Z0, Z4
	VMOVAPS Z1, Z5
	VMOVAPS Z0, Z6
	VMOVAPS Z1, Z7
	VMOVAPS Z0, Z8
	VMOVAPS Z1, Z9
	VMOVAPS Z0, Z10
	VMOVAPS Z1, Z11
	VMOVAPS Z0, Z12
	VMOVAPS Z1, Z13
	VMOVAPS Z0, Z16
	VMOVAPS Z1, Z17
	VMOVAPS Z0, Z18
	VMOVAPS Z1, Z19
	VMOVAPS Z0, Z20
	VMOVAPS Z1, Z21
	MOVQ $3, AX

row:
	MOVQ R12, SI
	LEAQ (R12)(R8*4), BX
	ADDQ R8, BX
	MOVQ R9, CX

input:
	VMOVUPS (DX), Z22
	VMOVUPS 64(DX), Z23
	ACCUMULATE((SI), Z24, Z22, Z23, Z0, Z1)
	ACCUMULATE((SI)(R8*1), Z24, Z22, Z23, Z2, Z3)
	ACCUMULATE((SI)(R8*2), Z24, Z22, Z23, Z4, Z5)
	ACCUMULATE((SI)(R9*1), Z24, Z22, Z23, Z6, Z7)
	ACCUMULATE((SI)(R8*4), Z24, Z22, Z23, Z8, Z9)
	ACCUMULATE((BX), Z24, Z22, Z23, Z10, Z11)
	ACCUMULATE((BX)(R8*1), Z24, Z22, Z23, Z12, Z13)
	ACCUMULATE((BX)(R8*2), Z24, Z22, Z23, Z16, Z17)
	ACCUMULATE((BX)(R9*1), Z24, Z22, Z23, Z18, Z19)
	ACCUMULATE((BX)(R8*4), Z24, Z22, Z23, Z20, Z21)
	ADDQ $4, SI
	ADDQ $4, BX
	ADDQ $128, DX
	SUBQ $4, CX
	JNZ  input
	ADDQ R10, R12
	DECQ AX
	JNZ  row

	VMOVUPS Z0, 0(DI)
	VMOVUPS Z1, 64(DI)
	VMOVUPS Z2, 128(DI)
	VMOVUPS Z3, 192(DI)
	VMOVUPS Z4, 256(DI)
	VMOVUPS Z5, 320(DI)
	VMOVUPS Z6, 384(DI)
	VMOVUPS Z7, 448(DI)
	VMOVUPS Z8, 512(DI)
	VMOVUPS Z9, 576(DI)
	VMOVUPS Z10, 640(DI)
	VMOVUPS Z11, 704(DI)
	VMOVUPS Z12, 768(DI)
	VMOVUPS Z13, 832(DI)
	VMOVUPS Z16, 896(DI)
	VMOVUPS Z17, 960(DI)
	VMOVUPS Z18, 1024(DI)
	VMOVUPS Z19, 1088(DI)
	VMOVUPS Z20, 1152(DI)
	VMOVUPS Z21, 1216(DI)
	VZEROUPPER
	RET

// Sixteen registers hold five pixels of half the channels, so there are two passes.
//
// func convFiveAVX2(dst, src *float32, stride, inputs int, kernel, bias *float32)
TEXT ·convFiveAVX2(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ stride+16(FP), R10
	MOVQ inputs+24(FP), R8
	MOVQ bias+40(FP), R11
	CONV_STRIDES
	XORQ BX, BX

half:
	MOVQ    src+8(FP), R12
	MOVQ    kernel+32(FP), DX
	ADDQ    BX, DX
	VMOVUPS (R11)(BX*1), Y0
	VMOVUPS 32(R11)(BX*1), Y1
	VMOVAPS Y0, Y2
	VMOVAPS Y1, Y3
	VMOVAPS Y0, Y4
	VMOVAPS Y1, Y5
	VMOVAPS Y0, Y6
	VMOVAPS Y1, Y7
	VMOVAPS Y0, Y8
	VMOVAPS Y1, Y9
	MOVQ    $3, AX

row:
	MOVQ R12, SI
	MOVQ R9, CX

input:
	VMOVUPS (DX), Y10
	VMOVUPS 32(DX), Y11
	ACCUMULATE((SI), Y12, Y10, Y11, Y0, Y1)
	ACCUMULATE((SI)(R8*1), Y12, Y10, Y11, Y2, Y3)
	ACCUMULATE((SI)(R8*2), Y12, Y10, Y11, Y4, Y5)
	ACCUMULATE((SI)(R9*1), Y12, Y10, Y11, Y6, Y7)
	ACCUMULATE((SI)(R8*4), Y12, Y10, Y11, Y8, Y9)
	ADDQ $4, SI
	ADDQ $128, DX
	SUBQ $4, CX
	JNZ  input
	ADDQ R10, R12
	DECQ AX
	JNZ  row

	VMOVUPS Y0, 0(DI)(BX*1)
	VMOVUPS Y1, 32(DI)(BX*1)
	VMOVUPS Y2, 128(DI)(BX*1)
	VMOVUPS Y3, 160(DI)(BX*1)
	VMOVUPS Y4, 256(DI)(BX*1)
	VMOVUPS Y5, 288(DI)(BX*1)
	VMOVUPS Y6, 384(DI)(BX*1)
	VMOVUPS Y7, 416(DI)(BX*1)
	VMOVUPS Y8, 512(DI)(BX*1)
	VMOVUPS Y9, 544(DI)(BX*1)
	XORQ    $64, BX
	JNZ     half
	VZEROUPPER
	RET

#define LOAD_PIXEL(from) \
	VMOVUPS (from), Y0   \
	VMOVUPS 32(from), Y1 \
	VMOVUPS 64(from), Y2 \
	VMOVUPS 96(from), Y3

#define STORE_PIXEL(a, b, c, d, to) \
	VMOVUPS a, (to)   \
	VMOVUPS b, 32(to) \
	VMOVUPS c, 64(to) \
	VMOVUPS d, 96(to)

// func convOneAVX2(dst, src *float32, stride, inputs int, kernel, bias *float32)
TEXT ·convOneAVX2(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), R12
	MOVQ stride+16(FP), R10
	MOVQ inputs+24(FP), R8
	MOVQ kernel+32(FP), DX
	MOVQ bias+40(FP), R11
	CONV_STRIDES
	LOAD_PIXEL(R11)
	MOVQ $3, AX

row:
	XORQ CX, CX

input:
	VBROADCASTSS (R12)(CX*1), Y4
	VFMADD231PS  (DX), Y4, Y0
	VFMADD231PS  32(DX), Y4, Y1
	VFMADD231PS  64(DX), Y4, Y2
	VFMADD231PS  96(DX), Y4, Y3
	ADDQ         $128, DX
	ADDQ         $4, CX
	CMPQ         CX, R9
	JLT          input
	ADDQ         R10, R12
	DECQ         AX
	JNZ          row
	STORE_PIXEL(Y0, Y1, Y2, Y3, DI)
	VZEROUPPER
	RET

// The pools take pixels in R11, rows in R8 and columns in R9, which becomes a
// window's bytes in one row. R10 is a row's bytes.
#define POOL_STRIDES \
	SHLQ  $7, R9   \
	MOVQ  R9, R10  \
	IMULQ R11, R10

// func maxPoolAVX2(dst, src *float32, pixels, rows, columns int)
TEXT ·maxPoolAVX2(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ pixels+16(FP), R11
	MOVQ rows+24(FP), R8
	MOVQ columns+32(FP), R9
	POOL_STRIDES

pixel:
	LOAD_PIXEL(SI)
	MOVQ SI, BX
	MOVQ R8, AX

row:
	XORQ CX, CX

column:
	VMAXPS 0(BX)(CX*1), Y0, Y0
	VMAXPS 32(BX)(CX*1), Y1, Y1
	VMAXPS 64(BX)(CX*1), Y2, Y2
	VMAXPS 96(BX)(CX*1), Y3, Y3
	ADDQ $128, CX
	CMPQ CX, R9
	JLT  column
	ADDQ R10, BX
	DECQ AX
	JNZ  row

	STORE_PIXEL(Y0, Y1, Y2, Y3, DI)
	ADDQ $128, DI
	ADDQ R9, SI
	DECQ R11
	JNZ  pixel
	VZEROUPPER
	RET

// CHALLENGE records the position Y8 in the lanes where the value beats the best.
#define CHALLENGE(offset, best, winner) \
	VMOVUPS   offset(BX)(CX*1), Y10    \
	VCMPPS    $1, Y10, best, Y11       \
	VMAXPS    Y10, best, best          \
	VBLENDVPS Y11, Y8, winner, winner

// func argMaxPoolAVX2(dst, src *float32, pixels, rows, columns int, winners *int32)
TEXT ·argMaxPoolAVX2(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ pixels+16(FP), R11
	MOVQ rows+24(FP), R8
	MOVQ columns+32(FP), R9
	MOVQ winners+40(FP), DX
	VPCMPEQD Y9, Y9, Y9 // -1
	POOL_STRIDES

pixel:
	LOAD_PIXEL(SI)
	VPXOR Y4, Y4, Y4
	VPXOR Y5, Y5, Y5
	VPXOR Y6, Y6, Y6
	VPXOR Y7, Y7, Y7
	VPXOR Y8, Y8, Y8
	MOVQ SI, BX
	MOVQ R8, AX

row:
	XORQ CX, CX

column:
	CHALLENGE(0, Y0, Y4)
	CHALLENGE(32, Y1, Y5)
	CHALLENGE(64, Y2, Y6)
	CHALLENGE(96, Y3, Y7)
	VPSUBD Y9, Y8, Y8
	ADDQ $128, CX
	CMPQ CX, R9
	JLT  column
	ADDQ R10, BX
	DECQ AX
	JNZ  row

	STORE_PIXEL(Y0, Y1, Y2, Y3, DI)
	STORE_PIXEL(Y4, Y5, Y6, Y7, DX)
	ADDQ $128, DX
	ADDQ $128, DI
	ADDQ R9, SI
	DECQ R11
	JNZ  pixel
	VZEROUPPER
	RET
