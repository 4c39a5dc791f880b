//go:build !purego

#include "textflag.h"

#define SPLAT(bits, x, y) \
	MOVL         $bits, AX; \
	VMOVD        AX, x;     \
	VPBROADCASTD x, y

// func mixInt16PairsAVX2(dst []float32, src []byte)
TEXT ·mixInt16PairsAVX2(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI
	SPLAT(0x00010001, X1, Y1)
	SPLAT(0x37800000, X2, Y2) // 2^-16
	XORQ AX, AX

vector:
	VPMADDWD  (SI)(AX*4), Y1, Y0
	VCVTDQ2PS Y0, Y0
	VMULPS    Y2, Y0, Y0
	VMOVUPS   Y0, (DI)(AX*4)
	ADDQ      $8, AX
	CMPQ      AX, CX
	JB        vector
	VZEROUPPER
	RET

// func decodeIntsAVX2(dst []float32, src []byte, size int, shuffle *[16]byte)
TEXT ·decodeIntsAVX2(SB), NOSPLIT, $0-64
	MOVQ           dst_base+0(FP), DI
	MOVQ           dst_len+8(FP), CX
	MOVQ           src_base+24(FP), SI
	MOVQ           size+48(FP), BX
	MOVQ           shuffle+56(FP), DX
	VBROADCASTI128 (DX), Y1
	SPLAT(0x30000000, X2, Y2)          // 2^-31

vector:
	VMOVDQU     (SI), X0
	VINSERTI128 $1, (SI)(BX*4), Y0, Y0
	VPSHUFB     Y1, Y0, Y0
	VCVTDQ2PS   Y0, Y0
	VMULPS      Y2, Y0, Y0
	VMOVUPS     Y0, (DI)
	LEAQ        (SI)(BX*8), SI
	ADDQ        $32, DI
	SUBQ        $8, CX
	JNZ         vector
	VZEROUPPER
	RET

// func decodeFloatsAVX2(dst []float32, src []byte) int
TEXT ·decodeFloatsAVX2(SB), NOSPLIT, $0-56
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI
	SPLAT(0x7fffffff, X2, Y2)
	SPLAT(0x4f800000, X3, Y3) // 2^32; the bits of NaN and infinity are greater
	XORQ AX, AX
	XORQ BX, BX

vector:
	VMOVDQU   (SI)(AX*4), Y0
	VPAND     Y2, Y0, Y1
	VPCMPGTD  Y3, Y1, Y1
	VPANDN    Y0, Y1, Y0
	VMOVDQU   Y0, (DI)(AX*4)
	VMOVMSKPS Y1, DX
	POPCNTL   DX, DX
	ADDQ      DX, BX
	ADDQ      $8, AX
	CMPQ      AX, CX
	JB        vector
	MOVQ      BX, ret+48(FP)
	VZEROUPPER
	RET

// func mixPairsAVX2(dst, src []float32)
TEXT ·mixPairsAVX2(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI
	SPLAT(0x3f000000, X2, Y2) // 1/2
	XORQ AX, AX

vector:
	VMOVUPS (SI)(AX*8), Y0
	VHADDPS 32(SI)(AX*8), Y0, Y0
	VPERMPD $0xd8, Y0, Y0
	VMULPS  Y2, Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JB      vector
	VZEROUPPER
	RET
