// The kernel bodies, for any vector width. The including file defines:
//
//	V0 to V11  the vector registers
//	BYTES      the size of one
//	ZERO(v)    clears v
//	SETUP      loads what DECAY needs into registers above V11
//	DECAY      sets V1 to exp(-V0), and may spoil V0, V2 and V3
//
// An Age is 48 bytes: Selectivity 0, M 8, SpawningWeight 16, EarlySelection 24,
// LandedWeight 32, CaughtWeight 40. CX is the size of a row of lanes in bytes,
// and AX the offset of the vector in hand.

#define NEXT_VECTOR(label) \
	ADDQ $BYTES, AX; \
	CMPQ AX, CX;     \
	JLT  label

// SI ages, BX count, CX lanes, DI n, R8 f, R9 ssb, R11 early.
#define SPAWN \
	SHLQ  $3, CX;                \
	XORQ  AX, AX;                \
	TESTQ R11, R11;              \
	JZ    vector;                \
	SETUP;                       \
vector:                          \
	VMOVUPD (R8)(AX*1), V4;      \
	ZERO(V5);                    \
	LEAQ    (DI)(AX*1), DX;      \
	MOVQ    SI, R12;             \
	MOVQ    BX, R13;             \
age:                             \
	VBROADCASTSD 16(R12), V6;    \
	TESTQ        R11, R11;       \
	JZ           add;            \
	VBROADCASTSD 24(R12), V0;    \
	VMULPD       V4, V0, V0;     \
	DECAY;                       \
	VMULPD       V1, V6, V6;     \
add:                             \
	VFMADD231PD (DX), V6, V5;    \
	ADDQ        CX, DX;          \
	ADDQ        $48, R12;        \
	DECQ        R13;             \
	JNZ         age;             \
	VMOVUPD     V5, (R9)(AX*1);  \
	NEXT_VECTOR(vector);         \
	VZEROUPPER

// V4 holds F. V7 becomes Z and V1 survival.
#define SURVIVAL \
	VBROADCASTSD (R12), V6;  \
	VBROADCASTSD 8(R12), V7; \
	VFMADD231PD  V4, V6, V7; \
	VMOVAPD      V7, V0;     \
	DECAY

// The survivors in V1 move up an age, and those of the age below, which wait in
// V5, take their place.
#define SHIFT(label) \
	VMOVUPD V5, (DX);  \
	VMOVAPD V1, V5;    \
	ADDQ    CX, DX;    \
	ADDQ    $48, R12;  \
	DECQ    R13;       \
	JNZ     label

// SI ages, BX count, CX lanes, DI n, R8 f, R9 landings, R10 catch, R11 plus.
#define FISH \
	SHLQ $3, CX;                  \
	XORQ AX, AX;                  \
	SETUP;                        \
vector:                           \
	VMOVUPD (R8)(AX*1), V4;       \
	ZERO(V5);                     \
	LEAQ    (DI)(AX*1), DX;       \
	MOVQ    SI, R12;              \
	MOVQ    BX, R13;              \
	TESTQ   R9, R9;               \
	JNZ     yield;                \
age:                              \
	SURVIVAL;                     \
	VMULPD (DX), V1, V1;          \
	SHIFT(age);                   \
	JMP    oldest;                \
yield:                            \
	ZERO(V8);                     \
	ZERO(V9);                     \
catch:                            \
	SURVIVAL;                     \
	VDIVPD       V7, V6, V6;      \
	VMOVUPD      (DX), V2;        \
	VMULPD       V2, V1, V1;      \
	VSUBPD       V1, V2, V2;      \
	VMULPD       V6, V2, V2;      \
	VBROADCASTSD 32(R12), V3;     \
	VFMADD231PD  V2, V3, V8;      \
	VBROADCASTSD 40(R12), V3;     \
	VFMADD231PD  V2, V3, V9;      \
	SHIFT(catch);                 \
	VMULPD       V4, V8, V8;      \
	VMULPD       V4, V9, V9;      \
	VMOVUPD      V8, (R9)(AX*1);  \
	VMOVUPD      V9, (R10)(AX*1); \
oldest:                           \
	TESTQ   R11, R11;             \
	JZ      next;                 \
	SUBQ    CX, DX;               \
	VADDPD  (DX), V5, V5;         \
	VMOVUPD V5, (DX);             \
next:                             \
	NEXT_VECTOR(vector);          \
	VZEROUPPER

// SI curve, V4 deviation, CX lanes, R8 ssb, R9 recruits. A Curve is Limit 0,
// Slope 8, Decay 16, Base 24, Crowding 32.
#define RECRUIT \
	SHLQ         $3, CX;          \
	XORQ         AX, AX;          \
	VBROADCASTSD (SI), V5;        \
	VBROADCASTSD 8(SI), V0;       \
	VMULPD       V0, V4, V4;      \
	VBROADCASTSD 16(SI), V6;      \
	VBROADCASTSD 24(SI), V7;      \
	VBROADCASTSD 32(SI), V8;      \
	MOVQ         16(SI), R11;     \
	TESTQ        R11, R11;        \
	JZ           vector;          \
	SETUP;                        \
vector:                           \
	VMOVUPD     (R8)(AX*1), V0;   \
	VMINPD      V5, V0, V9;       \
	VMULPD      V4, V9, V9;       \
	VMOVAPD     V7, V10;          \
	VFMADD231PD V0, V8, V10;      \
	VDIVPD      V10, V9, V9;      \
	TESTQ       R11, R11;         \
	JZ          store;            \
	VMULPD      V6, V0, V0;       \
	DECAY;                        \
	VMULPD      V1, V9, V9;       \
store:                            \
	VMOVUPD V9, (R9)(AX*1);       \
	NEXT_VECTOR(vector);          \
	VZEROUPPER

// V4 and R11 perSSB, V5 factor, CX lanes, SI target, R8 ssb, R9 f.
#define EFFORT \
	SHLQ         $3, CX;            \
	XORQ         AX, AX;            \
	MOVQ         $0x3ff0000000000000, DX; \
	VMOVQ        DX, X6;            \
	VBROADCASTSD X6, V6;            \
vector:                             \
	VMULPD (SI)(AX*1), V5, V0;      \
	TESTQ  R11, R11;                \
	JZ     store;                   \
	VMULPD (R8)(AX*1), V4, V1;      \
	VMINPD V6, V1, V1;              \
	VMULPD V1, V0, V0;              \
store:                              \
	VMOVUPD V0, (R9)(AX*1);         \
	NEXT_VECTOR(vector);            \
	VZEROUPPER

// CX lanes, SI xs.
#define EXP \
	SHLQ $3, CX;                \
	XORQ AX, AX;                \
	SETUP;                      \
vector:                         \
	ZERO(V0);                   \
	VSUBPD  (SI)(AX*1), V0, V0; \
	DECAY;                      \
	VMOVUPD V1, (SI)(AX*1);     \
	NEXT_VECTOR(vector);        \
	VZEROUPPER
