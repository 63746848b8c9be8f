// The steps of a Run, as in plain.go, for any vector width. The including file defines:
//
//	V0 to V9  the vector registers
//	BYTES     the size of one
//	ZERO(v)   clears v
//	SETUP     loads what DECAY needs into its own registers, which are above V9
//	DECAY(n)  sets V1 to n x exp(-V0), where V0 is below 1e90, and may spoil V0, V2 and V3
//
// Throughout, DI is the Run, CX the year t, SI that year's Year and V4 F. A register may
// hold only part of a Vector, and AX is the offset of the part in hand. An Age is the size of a
// Vector, so in a loop over ages R13 is the offset of both: from R12 in the Ages, and from DX
// in the numbers.

#define VECTOR_BYTES (8*const_Width)

DATA  one<>+0(SB)/8, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $8
DATA  underflow<>+0(SB)/8, $700.0
GLOBL underflow<>(SB), RODATA|NOPTR, $8

// ROW points dst at the part in hand of one Vector of a slice.
#define ROW(slice, index, dst) \
	IMUL3Q $VECTOR_BYTES, index, dst; \
	ADDQ   slice(DI), dst;            \
	ADDQ   AX, dst

// DRAW fills v with the year's number in a slice.
#define DRAW(slice, v) \
	MOVQ         slice(DI), BX; \
	VBROADCASTSD (BX)(CX*8), v

#define FIND_YEAR \
	MOVQ    Run_Drawn(DI), SI;   \
	MOVWQZX (SI)(CX*2), SI;      \
	IMUL3Q  $Year__size, SI, SI; \
	ADDQ    Run_Years(DI), SI

#define AGE(field) field(R12)(R13*1)
#define NUMBERS (DX)(R13*1)

// FIRST_AGE points past the oldest, so that R13 can count up to zero.
#define FIRST_AGE \
	IMUL3Q $-VECTOR_BYTES, (Year_Ages+8)(SI), R13; \
	MOVQ   Year_Ages(SI), R12;                     \
	SUBQ   R13, R12;                               \
	MOVQ   Run_N(DI), DX;                          \
	ADDQ   AX, DX;                                 \
	SUBQ   R13, DX

#define NEXT_AGE(label) \
	ADDQ $VECTOR_BYTES, R13; \
	JNZ  label

// NEXT_PART goes on only if there are lanes in use past this part.
#define NEXT_PART(label) \
	ADDQ   $BYTES, AX;            \
	IMUL3Q $8, Run_Lanes(DI), BX; \
	CMPQ   AX, BX;                \
	JLT    label

// RECRUIT puts in the youngest age. It takes a label to end with.
#define RECRUIT(done) \
	ROW(Run_SSB, CX, BX);                            \
	VMOVUPD      (BX), V0;                           \
	DRAW(Run_Deviation, V6);                         \
	VBROADCASTSD (Run_Curve+Curve_Slope)(DI), V1;    \
	VMULPD       V1, V6, V6;                         \
	VBROADCASTSD (Run_Curve+Curve_Limit)(DI), V5;    \
	VMINPD       V5, V0, V5;                         \
	VMULPD       V6, V5, V5;                         \
	VBROADCASTSD (Run_Curve+Curve_Base)(DI), V6;     \
	VBROADCASTSD (Run_Curve+Curve_Crowding)(DI), V1; \
	VFMADD231PD  V0, V1, V6;                         \
	VDIVPD       V6, V5, V5;                         \
	CMPQ         (Run_Curve+Curve_Decay)(DI), $0;    \
	JEQ          done;                               \
	VBROADCASTSD (Run_Curve+Curve_Decay)(DI), V6;    \
	VMULPD       V6, V0, V0;                         \
	VBROADCASTSD underflow<>(SB), V6;                \
	VMINPD       V6, V0, V0;                         \
	DECAY(V5);                                       \
	VMOVAPD      V1, V5;                             \
done:                                                \
	MOVQ         Run_N(DI), DX;                      \
	VMOVUPD      V5, (DX)(AX*1)

// WEIGH_SPAWNERS sets V5 to the SSB under the F in hand. It takes three labels to use.
#define WEIGH_SPAWNERS(fishedAge, unfishedAge, done) \
	ZERO(V5);                                 \
	FIRST_AGE;                                \
	CMPB         Year_EarlyFishing(SI), $0;   \
	JEQ          unfishedAge;                 \
fishedAge:                                    \
	VBROADCASTSD AGE(Age_EarlySelection), V0; \
	VMULPD       V4, V0, V0;                  \
	DECAY(NUMBERS);                           \
	VBROADCASTSD AGE(Age_SpawningWeight), V6; \
	VFMADD231PD  V1, V6, V5;                  \
	NEXT_AGE(fishedAge);                      \
	JMP          done;                        \
unfishedAge:                                  \
	VBROADCASTSD AGE(Age_SpawningWeight), V6; \
	VFMADD231PD  NUMBERS, V6, V5;             \
	NEXT_AGE(unfishedAge);                    \
done:

// SPAWN sets the year's F and its SSB. R9 is not zero if SSB is looked at first.
#define SPAWN \
	MOVBQZX      Run_SpawnsAtLastF(DI), R9;            \
	ORQ          Run_PerTrigger(DI), R9;               \
	JZ           effort;                               \
	WEIGH_SPAWNERS(seenFished, seenUnfished, effort);  \
	DRAW(Run_FError, V4);                              \
	VMULPD       Run_Target(DI)(AX*1), V4, V4;         \
	CMPQ         Run_PerTrigger(DI), $0;               \
	JEQ          fIsSet;                               \
	VBROADCASTSD Run_PerTrigger(DI), V6;               \
	CMPQ         Run_SSBError(DI), $0;                 \
	JEQ          trigger;                              \
	DRAW(Run_SSBError, V1);                            \
	VMULPD       V1, V6, V6;                           \
trigger:                                               \
	VMULPD       V5, V6, V6;                           \
	VBROADCASTSD one<>(SB), V1;                        \
	VMINPD       V1, V6, V6;                           \
	VMULPD       V6, V4, V4;                           \
fIsSet:                                                \
	TESTQ        R9, R9;                               \
	JZ           trueSSB;                              \
	CMPB         Year_EarlyFishing(SI), $0;            \
	JEQ          spawned;                              \
	CMPB         Run_SpawnsAtLastF(DI), $0;            \
	JNE          spawned;                              \
trueSSB:                                               \
	WEIGH_SPAWNERS(trueFished, trueUnfished, spawned); \
	MOVQ         Run_Lag(DI), R8;                      \
	ADDQ         CX, R8;                               \
	ROW(Run_SSB, R8, BX);                              \
	VMOVUPD      V5, (BX)

// MORTALITY sets V6 to selectivity and V0 to Z.
#define MORTALITY \
	VBROADCASTSD AGE(Age_Selectivity), V6; \
	VBROADCASTSD AGE(Age_M), V0;           \
	VFMADD231PD  V4, V6, V0

// The survivors in V1 move up an age, and those of the age below, which wait in V5, take
// their place.
#define SHIFT \
	VMOVUPD V5, NUMBERS; \
	VMOVAPD V1, V5

// FISH takes the year's catch. R8 counts the years kept, and V8 and V9 sum landings and
// catch for each unit of F.
#define FISH \
	ZERO(V5);                               \
	FIRST_AGE;                              \
	MOVQ         CX, R8;                    \
	SUBQ         Run_FirstKept(DI), R8;     \
	JGE          keep;                      \
burnInAge:                                  \
	MORTALITY;                              \
	DECAY(NUMBERS);                         \
	SHIFT;                                  \
	NEXT_AGE(burnInAge);                    \
	JMP          oldest;                    \
keep:                                       \
	VMOVUPD      NUMBERS, V0;               \
	ROW(Run_Recruits, R8, BX);              \
	VMOVUPD      V0, (BX);                  \
	ROW(Run_RealisedF, R8, BX);             \
	VMOVUPD      V4, (BX);                  \
	ZERO(V8);                               \
	ZERO(V9);                               \
keptAge:                                    \
	MORTALITY;                              \
	VDIVPD       V0, V6, V6;                \
	VMOVUPD      NUMBERS, V7;               \
	DECAY(V7);                              \
	VSUBPD       V1, V7, V2;                \
	VMULPD       V6, V2, V2;                \
	VBROADCASTSD AGE(Age_LandedWeight), V3; \
	VFMADD231PD  V2, V3, V8;                \
	VBROADCASTSD AGE(Age_CaughtWeight), V3; \
	VFMADD231PD  V2, V3, V9;                \
	SHIFT;                                  \
	NEXT_AGE(keptAge);                      \
	VMULPD       V4, V8, V8;                \
	ROW(Run_Landings, R8, BX);              \
	VMOVUPD      V8, (BX);                  \
	VMULPD       V4, V9, V9;                \
	ROW(Run_Catch, R8, BX);                 \
	VMOVUPD      V9, (BX);                  \
oldest:                                     \
	CMPB         Year_PlusGroup(SI), $0;    \
	JEQ          fished;                    \
	VADDPD       -VECTOR_BYTES(DX), V5, V5; \
	VMOVUPD      V5, -VECTOR_BYTES(DX);     \
fished:

// ADVANCE runs the years from R10 up to R11.
#define ADVANCE \
	SETUP;                       \
	XORQ    AX, AX;              \
part:                            \
	VMOVUPD Run_F(DI)(AX*1), V4; \
	MOVQ    R10, CX;             \
year:                            \
	FIND_YEAR;                   \
	CMPQ    Run_Lag(DI), $0;     \
	JEQ     spawn;               \
	RECRUIT(fromEarlier);        \
spawn:                           \
	SPAWN;                       \
	CMPQ    Run_Lag(DI), $0;     \
	JNE     fish;                \
	RECRUIT(fromThisYear);       \
fish:                            \
	FISH;                        \
	INCQ    CX;                  \
	CMPQ    CX, R11;             \
	JLT     year;                \
	VMOVUPD V4, Run_F(DI)(AX*1); \
	NEXT_PART(part);             \
	VZEROUPPER

// ALONE does one step of year CX, for a run whose recruits come from Go.
#define ALONE(step) \
	SETUP;                       \
	FIND_YEAR;                   \
	XORQ    AX, AX;              \
part:                            \
	VMOVUPD Run_F(DI)(AX*1), V4; \
	step;                        \
	VMOVUPD V4, Run_F(DI)(AX*1); \
	NEXT_PART(part);             \
	VZEROUPPER

// EXP takes the exponential of the CX numbers at SI.
#define EXP \
	SETUP;                            \
	SHLQ         $3, CX;              \
	XORQ         AX, AX;              \
	VBROADCASTSD one<>(SB), V4;       \
	VBROADCASTSD underflow<>(SB), V5; \
part:                                 \
	ZERO(V0);                         \
	VSUBPD       (SI)(AX*1), V0, V0;  \
	VMINPD       V5, V0, V0;          \
	DECAY(V4);                        \
	VMOVUPD      V1, (SI)(AX*1);      \
	ADDQ         $BYTES, AX;          \
	CMPQ         AX, CX;              \
	JLT          part;                \
	VZEROUPPER
