//go:build !purego

#include "textflag.h"

// TILE_ADD adds one query's value times the items' values, in Y8 and Y9, to its sums.
#define TILE_ADD(q, low, high) \
	VBROADCASTSS (4*q)(SI), Y10 \
	VFMADD231PS  Y10, Y8, low   \
	VFMADD231PS  Y10, Y9, high

// TILE_STORE writes one query's sums, and marks in Y11 those that reach its floor.
#define TILE_STORE(q, low, high) \
	VMOVUPS      low, (64*q)(DI)      \
	VMOVUPS      high, (64*q+32)(DI)  \
	VBROADCASTSS (4*q)(BX), Y10       \
	VCMPPS       $0x1d, Y10, low, low \
	VCMPPS       $0x1d, Y10, high, high \
	VORPS        low, Y11, Y11        \
	VORPS        high, Y11, Y11

// func dotTileAVX2(dst, queries, items, floors *float32, dimensions int) bool
TEXT ·dotTileAVX2(SB), NOSPLIT, $0-41
	MOVQ   dst+0(FP), DI
	MOVQ   queries+8(FP), SI
	MOVQ   items+16(FP), DX
	MOVQ   floors+24(FP), BX
	MOVQ   dimensions+32(FP), CX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	VXORPS Y4, Y4, Y4
	VXORPS Y5, Y5, Y5
	VXORPS Y6, Y6, Y6
	VXORPS Y7, Y7, Y7
	VXORPS Y11, Y11, Y11

dimension:
	VMOVUPS (DX), Y8
	VMOVUPS 32(DX), Y9
	TILE_ADD(0, Y0, Y1)
	TILE_ADD(1, Y2, Y3)
	TILE_ADD(2, Y4, Y5)
	TILE_ADD(3, Y6, Y7)
	ADDQ    $16, SI
	ADDQ    $64, DX
	DECQ    CX
	JNZ     dimension

	TILE_STORE(0, Y0, Y1)
	TILE_STORE(1, Y2, Y3)
	TILE_STORE(2, Y4, Y5)
	TILE_STORE(3, Y6, Y7)
	VMOVMSKPS Y11, AX
	TESTL     AX, AX
	SETNE     ret+40(FP)
	VZEROUPPER
	RET
