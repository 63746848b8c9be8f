//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7
#define V8 Y8
#define V9 Y9
#define BYTES 32
#define ZERO(v) VXORPD v, v, v

// exp(-z) = 2^k x 2^r, where k is the whole number nearest to -z log2(e). 2^r
// is the polynomial of degree 9 that is exact at zero and at the Chebyshev
// nodes of [-1/2, 1/2]; its relative error is below 1e-13. Adding "shift"
// rounds k into the low bits, from where it is added to the exponent.
#define SPLAT(name, x) \
	DATA  name<>+0(SB)/8, $x;  \
	DATA  name<>+8(SB)/8, $x;  \
	DATA  name<>+16(SB)/8, $x; \
	DATA  name<>+24(SB)/8, $x; \
	GLOBL name<>(SB), RODATA|NOPTR, $32

SPLAT(limit, 700.0)
SPLAT(minusLog2e, -1.4426950408889634)
SPLAT(shift, 6755399441055744.0)
SPLAT(c0, 1.0)
SPLAT(c1, 0.6931471805599453)
SPLAT(c2, 0.2402265069581299)
SPLAT(c3, 0.05550410866476082)
SPLAT(c4, 0.009618129159402558)
SPLAT(c5, 0.0013333558178986627)
SPLAT(c6, 0.00015403455852453838)
SPLAT(c7, 1.5252686876393043e-05)
SPLAT(c8, 1.3255224878668817e-06)
SPLAT(c9, 1.0203115707778471e-07)

#define SETUP \
	VMOVUPD limit<>(SB), Y11;      \
	VMOVUPD minusLog2e<>(SB), Y12; \
	VMOVUPD shift<>(SB), Y13

#define DECAY(n) \
	VMINPD      Y11, Y0, Y0;      \
	VMOVAPD     Y13, Y2;          \
	VFMADD231PD Y12, Y0, Y2;      \
	VSUBPD      Y13, Y2, Y3;      \
	VFMSUB213PD Y3, Y12, Y0;      \
	VMOVUPD     c9<>(SB), Y1;     \
	VFMADD213PD c8<>(SB), Y0, Y1; \
	VFMADD213PD c7<>(SB), Y0, Y1; \
	VFMADD213PD c6<>(SB), Y0, Y1; \
	VFMADD213PD c5<>(SB), Y0, Y1; \
	VFMADD213PD c4<>(SB), Y0, Y1; \
	VFMADD213PD c3<>(SB), Y0, Y1; \
	VFMADD213PD c2<>(SB), Y0, Y1; \
	VFMADD213PD c1<>(SB), Y0, Y1; \
	VFMADD213PD c0<>(SB), Y0, Y1; \
	VPSLLQ      $52, Y2, Y2;      \
	VPADDQ      Y2, Y1, Y1;       \
	VMULPD      n, Y1, Y1

#include "kernel_amd64.h"

TEXT ·advanceAVX2(SB), NOSPLIT, $0-24
	MOVQ r+0(FP), DI
	MOVQ from+8(FP), R10
	MOVQ to+16(FP), R11
	ADVANCE
	RET

TEXT ·spawnAVX2(SB), NOSPLIT, $0-16
	MOVQ r+0(FP), DI
	MOVQ t+8(FP), CX
	ALONE(SPAWN)
	RET

TEXT ·fishAVX2(SB), NOSPLIT, $0-16
	MOVQ r+0(FP), DI
	MOVQ t+8(FP), CX
	ALONE(FISH)
	RET

TEXT ·expAVX2(SB), NOSPLIT, $0-16
	MOVQ n+0(FP), CX
	MOVQ xs+8(FP), SI
	EXP
	RET

// FOUR_LANES writes two years of each of four lanes, whose series are DX bytes apart.
#define FOUR_LANES(offset, dst) \
	VMOVUPD      offset(SI), Y0;          \
	VUNPCKLPD    (offset+64)(SI), Y0, Y1; \
	VUNPCKHPD    (offset+64)(SI), Y0, Y2; \
	VMOVUPD      X1, (dst);               \
	VMOVUPD      X2, (dst)(DX*1);         \
	VEXTRACTF128 $1, Y1, (dst)(DX*2);     \
	VEXTRACTF128 $1, Y2, (dst)(BX*1);     \
	ADDQ         $16, dst

TEXT ·transposeAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ stride+8(FP), DX
	MOVQ vectors+16(FP), SI
	MOVQ pairs+24(FP), CX
	SHLQ $3, DX
	LEAQ (DX)(DX*2), BX
	LEAQ (DI)(DX*4), R8

pair:
	FOUR_LANES(0, DI)
	FOUR_LANES(32, R8)
	ADDQ $128, SI
	DECQ CX
	JNZ  pair
	VZEROUPPER
	RET
