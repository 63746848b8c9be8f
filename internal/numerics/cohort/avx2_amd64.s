//go:build !purego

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
#define V10 Y10
#define V11 Y11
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

#define DECAY \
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
	VPADDQ      Y2, Y1, Y1

#include "kernel_amd64.h"

TEXT ·spawnAVX2(SB), NOSPLIT, $0-49
	MOVQ    ages+0(FP), SI
	MOVQ    count+8(FP), BX
	MOVQ    lanes+16(FP), CX
	MOVQ    n+24(FP), DI
	MOVQ    f+32(FP), R8
	MOVQ    ssb+40(FP), R9
	MOVBQZX early+48(FP), R11
	SPAWN
	RET

TEXT ·fishAVX2(SB), NOSPLIT, $0-57
	MOVQ    ages+0(FP), SI
	MOVQ    count+8(FP), BX
	MOVQ    lanes+16(FP), CX
	MOVQ    n+24(FP), DI
	MOVQ    f+32(FP), R8
	MOVQ    landings+40(FP), R9
	MOVQ    catch+48(FP), R10
	MOVBQZX plus+56(FP), R11
	FISH
	RET

TEXT ·recruitAVX2(SB), NOSPLIT, $0-40
	MOVQ         c+0(FP), SI
	VBROADCASTSD deviation+8(FP), V4
	MOVQ         lanes+16(FP), CX
	MOVQ         ssb+24(FP), R8
	MOVQ         recruits+32(FP), R9
	RECRUIT
	RET

TEXT ·effortAVX2(SB), NOSPLIT, $0-48
	MOVQ         perSSB+0(FP), R11
	VBROADCASTSD perSSB+0(FP), V4
	VBROADCASTSD factor+8(FP), V5
	MOVQ         lanes+16(FP), CX
	MOVQ         target+24(FP), SI
	MOVQ         ssb+32(FP), R8
	MOVQ         f+40(FP), R9
	EFFORT
	RET

TEXT ·expAVX2(SB), NOSPLIT, $0-16
	MOVQ lanes+0(FP), CX
	MOVQ xs+8(FP), SI
	EXP
	RET
