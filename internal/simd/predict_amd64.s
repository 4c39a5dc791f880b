//go:build !purego

#include "textflag.h"

DATA ones<>+0(SB)/8, $1
DATA ones<>+8(SB)/8, $1
DATA ones<>+16(SB)/8, $1
DATA ones<>+24(SB)/8, $1
GLOBL ones<>(SB), RODATA|NOPTR, $32

// SAMPLE finishes the next sample of each signal in Y13, and sets the flags for
// the loop. Y15 is what the sample before adds; it comes last, since all waits
// for it. A logical shift gives the same low 32 bits as an arithmetic one, and
// a product with one extends their sign.
#define SAMPLE \
	VMOVQ        (SI)(CX*8), X13;      \
	VMOVHPS      (DI)(CX*8), X13, X13; \
	VMOVQ        (R8)(CX*8), X14;      \
	VMOVHPS      (R9)(CX*8), X14, X14; \
	VINSERTI128  $1, X14, Y13, Y13;    \
	VPSLLVQ      Y12, Y13, Y13;        \
	VPADDQ       Y0, Y13, Y13;         \
	VPADDQ       Y15, Y13, Y13;        \
	VPSRLVQ      Y12, Y13, Y13;        \
	VPMULDQ      (AX), Y13, Y15;       \
	VMOVDQA      Y1, Y0;               \
	VPMULDQ      (R10), Y13, Y14;      \
	VMOVQ        X14, (SI)(CX*8);      \
	VMOVHPS      X14, (DI)(CX*8);      \
	VEXTRACTI128 $1, Y14, X14;         \
	VMOVQ        X14, (R8)(CX*8);      \
	VMOVHPS      X14, (R9)(CX*8);      \
	INCQ         CX;                   \
	CMPQ         CX, DX

#define TAP(weight, later, sum) \
	VPMULDQ weight(AX), Y13, Y14; \
	VPADDQ  Y14, later, sum

// Register j holds what the samples so far add to the prediction j samples ahead.
//
// func predictAVX2(signals *[4][]int64, p *Predictors, sums *[12][4]int64, order int)
TEXT ·predictAVX2(SB), NOSPLIT, $0-32
	MOVQ    signals+0(FP), BX
	MOVQ    (BX), SI
	MOVQ    8(BX), DX
	MOVQ    24(BX), DI
	MOVQ    48(BX), R8
	MOVQ    72(BX), R9
	LEAQ    ones<>(SB), R10
	MOVQ    p+8(FP), AX
	MOVQ    sums+16(FP), BX
	VMOVDQU 384(AX), Y12
	VMOVDQU 0(BX), Y0
	VMOVDQU 32(BX), Y1
	VMOVDQU 64(BX), Y2
	VMOVDQU 96(BX), Y3
	VMOVDQU 128(BX), Y4
	VMOVDQU 160(BX), Y5
	VMOVDQU 192(BX), Y6
	VMOVDQU 224(BX), Y7
	VMOVDQU 256(BX), Y8
	VMOVDQU 288(BX), Y9
	VMOVDQU 320(BX), Y10
	VMOVDQU 352(BX), Y11
	MOVQ    order+24(FP), BX
	VPXOR   Y15, Y15, Y15
	MOVQ    $12, CX
	CMPQ    CX, DX
	JEQ     done
	CMPQ    BX, $8
	JGT     order12
	CMPQ    BX, $4
	JGT     order8

order4:
	SAMPLE
	TAP(32, Y2, Y1)
	TAP(64, Y3, Y2)
	VPMULDQ 96(AX), Y13, Y3
	JLT     order4
	JMP     done

order8:
	SAMPLE
	TAP(32, Y2, Y1)
	TAP(64, Y3, Y2)
	TAP(96, Y4, Y3)
	TAP(128, Y5, Y4)
	TAP(160, Y6, Y5)
	TAP(192, Y7, Y6)
	VPMULDQ 224(AX), Y13, Y7
	JLT     order8
	JMP     done

order12:
	SAMPLE
	TAP(32, Y2, Y1)
	TAP(64, Y3, Y2)
	TAP(96, Y4, Y3)
	TAP(128, Y5, Y4)
	TAP(160, Y6, Y5)
	TAP(192, Y7, Y6)
	TAP(224, Y8, Y7)
	TAP(256, Y9, Y8)
	TAP(288, Y10, Y9)
	TAP(320, Y11, Y10)
	VPMULDQ 352(AX), Y13, Y11
	JLT     order12

done:
	VZEROUPPER
	RET

// LOW_HALVES loads eight samples' low 32 bits, in the order 0, 1, 4, 5, 2, 3, 6, 7.
#define LOW_HALVES(from, to) \
	VMOVDQU (from)(CX*8), to; \
	VSHUFPS $0x88, 32(from)(CX*8), to, to

// func mixPairAVX2(dst []float32, a, b *int64, m *PairMix)
TEXT ·mixPairAVX2(SB), NOSPLIT, $0-48
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), DX
	MOVQ         a+24(FP), SI
	MOVQ         b+32(FP), BX
	MOVQ         m+40(FP), AX
	VPBROADCASTD (AX), Y4
	VPBROADCASTD 4(AX), Y5
	VPBROADCASTD 8(AX), Y6
	VBROADCASTSS 12(AX), Y7
	XORQ         CX, CX

eight:
	LOW_HALVES(SI, Y0)
	LOW_HALVES(BX, Y1)
	VPMULLD   Y4, Y0, Y0
	VPAND     Y6, Y1, Y2
	VPMULLD   Y5, Y1, Y1
	VPADDD    Y2, Y0, Y0
	VPADDD    Y1, Y0, Y0
	VCVTDQ2PS Y0, Y0
	VMULPS    Y7, Y0, Y0
	VPERMPD   $0xd8, Y0, Y0
	VMOVUPS   Y0, (DI)(CX*4)
	ADDQ      $8, CX
	CMPQ      CX, DX
	JLT       eight
	VZEROUPPER
	RET
