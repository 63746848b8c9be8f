//go:build !purego

#include "go_asm.h"
#include "textflag.h"

TEXT ·numberAVX2(SB), NOSPLIT, $0-32
	MOVQ         ids+0(FP), DI
	MOVQ         xs+8(FP), SI
	MOVQ         n+16(FP), CX
	VBROADCASTSS shift+24(FP), Y1
	VBROADCASTSS first+28(FP), Y2
	MOVL         $(const_buckets-1), AX
	VMOVD        AX, X3
	VPBROADCASTD X3, Y3

next:
	VMOVUPS      (SI), Y0
	VSHUFPS      $0xdd, 32(SI), Y0, Y0 // the leading bits of values 0, 1, 4, 5 and 2, 3, 6, 7
	VPERMQ       $0xd8, Y0, Y0         // in order
	VPSRAVD      Y1, Y0, Y0
	VPSUBD       Y2, Y0, Y0
	VPMINSD      Y3, Y0, Y0
	VEXTRACTI128 $1, Y0, X4
	VPACKUSDW    X4, X0, X0            // this takes what is negative to zero
	VMOVDQU      X0, (DI)
	ADDQ         $64, SI
	ADDQ         $16, DI
	SUBQ         $8, CX
	JNZ          next
	VZEROUPPER
	RET

TEXT ·countBelowAVX2(SB), NOSPLIT, $0-32
	MOVQ         xs+0(FP), SI
	MOVQ         n+8(FP), CX
	VBROADCASTSD limit+16(FP), Y1
	XORQ         AX, AX

next:
	VCMPPD    $0x1e, (SI), Y1, Y0 // limit > x
	VMOVMSKPD Y0, BX
	POPCNTL   BX, BX
	ADDQ      BX, AX
	ADDQ      $32, SI
	SUBQ      $4, CX
	JNZ       next
	MOVQ      AX, ret+24(FP)
	VZEROUPPER
	RET
