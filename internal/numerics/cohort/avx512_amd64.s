//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define V0 Z0
#define V1 Z1
#define V2 Z2
#define V3 Z3
#define V4 Z4
#define V5 Z5
#define V6 Z6
#define V7 Z7
#define V8 Z8
#define V9 Z9
#define BYTES 64
#define ZERO(v) VXORPD v, v, v

// exp(-z) = 2^k x 2^(j/16) x 2^r, where k + j/16 is the sixteenth nearest to
// -z log2(e). Adding "shift" rounds j into the low bits, which index the table.
// 2^r is the polynomial of degree 5 that is exact at zero and at the Chebyshev
// nodes of [-1/32, 1/32]; its relative error is below 1e-13.
DATA sixteenths<>+0(SB)/8, $1.0
DATA sixteenths<>+8(SB)/8, $1.0442737824274138
DATA sixteenths<>+16(SB)/8, $1.0905077326652577
DATA sixteenths<>+24(SB)/8, $1.1387886347566916
DATA sixteenths<>+32(SB)/8, $1.189207115002721
DATA sixteenths<>+40(SB)/8, $1.241857812073484
DATA sixteenths<>+48(SB)/8, $1.2968395546510096
DATA sixteenths<>+56(SB)/8, $1.3542555469368927
DATA sixteenths<>+64(SB)/8, $1.4142135623730951
DATA sixteenths<>+72(SB)/8, $1.4768261459394993
DATA sixteenths<>+80(SB)/8, $1.5422108254079407
DATA sixteenths<>+88(SB)/8, $1.6104903319492543
DATA sixteenths<>+96(SB)/8, $1.681792830507429
DATA sixteenths<>+104(SB)/8, $1.7562521603732995
DATA sixteenths<>+112(SB)/8, $1.8340080864093424
DATA sixteenths<>+120(SB)/8, $1.9152065613971474
GLOBL sixteenths<>(SB), RODATA|NOPTR, $128

DATA constants<>+0(SB)/8, $-1.4426950408889634 // -log2(e)
DATA constants<>+8(SB)/8, $422212465065984.0 // shift
DATA constants<>+16(SB)/8, $0.6931471805599453 // the polynomial, from its first power up
DATA constants<>+24(SB)/8, $0.24022650691319414
DATA constants<>+32(SB)/8, $0.05550410866027776
DATA constants<>+40(SB)/8, $0.009618317140580765
DATA constants<>+48(SB)/8, $0.00133337443228158
GLOBL constants<>(SB), RODATA|NOPTR, $56

#define SETUP \
	VBROADCASTSD constants<>+0(SB), Z17;  \
	VBROADCASTSD constants<>+8(SB), Z18;  \
	VBROADCASTSD constants<>+16(SB), Z20; \
	VBROADCASTSD constants<>+24(SB), Z21; \
	VBROADCASTSD constants<>+32(SB), Z22; \
	VBROADCASTSD constants<>+40(SB), Z23; \
	VBROADCASTSD constants<>+48(SB), Z24; \
	VMOVUPD      sixteenths<>+0(SB), Z25; \
	VMOVUPD      sixteenths<>+64(SB), Z26

// Z0 becomes r and Z3 k + j/16. Z2 is n x 2^(j/16), which is ready before the polynomial is.
#define DECAY(n) \
	VMOVAPD     Z18, Z2;      \
	VFMADD231PD Z17, Z0, Z2;  \
	VSUBPD      Z18, Z2, Z3;  \
	VFMSUB213PD Z3, Z17, Z0;  \
	VPERMI2PD   Z26, Z25, Z2; \
	VSCALEFPD   Z3, Z2, Z2;   \
	VMULPD      n, Z2, Z2;    \
	VMOVAPD     Z24, Z1;      \
	VFMADD213PD Z23, Z0, Z1;  \
	VFMADD213PD Z22, Z0, Z1;  \
	VFMADD213PD Z21, Z0, Z1;  \
	VFMADD213PD Z20, Z0, Z1;  \
	VMULPD      Z2, Z0, Z0;   \
	VFMADD213PD Z2, Z0, Z1

#include "kernel_amd64.h"

TEXT ·advanceAVX512(SB), NOSPLIT, $0-24
	MOVQ r+0(FP), DI
	MOVQ from+8(FP), R10
	MOVQ to+16(FP), R11
	ADVANCE
	RET

TEXT ·spawnAVX512(SB), NOSPLIT, $0-16
	MOVQ r+0(FP), DI
	MOVQ t+8(FP), CX
	ALONE(SPAWN)
	RET

TEXT ·fishAVX512(SB), NOSPLIT, $0-16
	MOVQ r+0(FP), DI
	MOVQ t+8(FP), CX
	ALONE(FISH)
	RET

TEXT ·expAVX512(SB), NOSPLIT, $0-16
	MOVQ n+0(FP), CX
	MOVQ xs+8(FP), SI
	EXP
	RET
