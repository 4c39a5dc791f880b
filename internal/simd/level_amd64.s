//go:build !purego

#include "textflag.h"

// With x = m 2^e and m in [sqrt(1/2), sqrt(2)), s = (m-1)/(m+1) is small, and
// 10 log10(x) = e 10 log10(2) + 20/ln(10) (s + s^3/3 + s^5/5 + s^7/7 + ...).
DATA decibelTerms<>+0(SB)/4, $0x3f3504f3 // sqrt(1/2)
DATA decibelTerms<>+4(SB)/4, $1.0
DATA decibelTerms<>+8(SB)/4, $3.010299957
DATA decibelTerms<>+12(SB)/4, $8.685889638
DATA decibelTerms<>+16(SB)/4, $2.895296546
DATA decibelTerms<>+20(SB)/4, $1.737177928
DATA decibelTerms<>+24(SB)/4, $1.240841377
GLOBL decibelTerms<>(SB), RODATA|NOPTR, $28

// func decibelsAVX2(x []float32, floor float32)
TEXT ·decibelsAVX2(SB), NOSPLIT, $0-28
	MOVQ         x_base+0(FP), DI
	MOVQ         x_len+8(FP), CX
	VBROADCASTSS floor+24(FP), Y7
	VBROADCASTSS decibelTerms<>+0(SB), Y8
	VBROADCASTSS decibelTerms<>+4(SB), Y9
	VBROADCASTSS decibelTerms<>+8(SB), Y10
	VBROADCASTSS decibelTerms<>+12(SB), Y11
	VBROADCASTSS decibelTerms<>+16(SB), Y12
	VBROADCASTSS decibelTerms<>+20(SB), Y13
	VBROADCASTSS decibelTerms<>+24(SB), Y14
	SHRQ         $3, CX
	JZ           done

vector:
	VMOVUPS     (DI), Y0
	VMAXPS      Y7, Y0, Y0
	VPSUBD      Y8, Y0, Y1
	VPSRAD      $23, Y1, Y1  // e
	VPSLLD      $23, Y1, Y2
	VPSUBD      Y2, Y0, Y0   // m
	VCVTDQ2PS   Y1, Y1
	VADDPS      Y9, Y0, Y2
	VSUBPS      Y9, Y0, Y0
	VDIVPS      Y2, Y0, Y0   // s
	VMULPS      Y0, Y0, Y2
	VMOVAPS     Y14, Y3
	VFMADD213PS Y13, Y2, Y3
	VFMADD213PS Y12, Y2, Y3
	VFMADD213PS Y11, Y2, Y3
	VMULPS      Y0, Y3, Y3
	VFMADD231PS Y10, Y1, Y3
	VMOVUPS     Y3, (DI)
	ADDQ        $32, DI
	DECQ        CX
	JNZ         vector

done:
	VZEROUPPER
	RET

// func shiftAboveAVX2(x []float32, shift, floor float32)
TEXT ·shiftAboveAVX2(SB), NOSPLIT, $0-32
	MOVQ         x_base+0(FP), DI
	MOVQ         x_len+8(FP), CX
	VBROADCASTSS shift+24(FP), Y1
	VBROADCASTSS floor+28(FP), Y2
	SHRQ         $3, CX
	JZ           done

vector:
	VADDPS  (DI), Y1, Y0
	VMAXPS  Y2, Y0, Y0
	VMOVUPS Y0, (DI)
	ADDQ    $32, DI
	DECQ    CX
	JNZ     vector

done:
	VZEROUPPER
	RET

// func extremesAVX2(x []float32, bounds *[16]float32)
TEXT ·extremesAVX2(SB), NOSPLIT, $0-32
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ bounds+24(FP), DI

	// Starting from the last eight values takes care of the tail.
	VMOVUPS -32(SI)(CX*4), Y0
	VMOVAPS Y0, Y1
	SHRQ    $3, CX

vector:
	VMOVUPS (SI), Y2
	VMINPS  Y2, Y0, Y0
	VMAXPS  Y2, Y1, Y1
	ADDQ    $32, SI
	DECQ    CX
	JNZ     vector
	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VZEROUPPER
	RET
