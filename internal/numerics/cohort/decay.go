package cohort

import (
	"math"
	"math/bits"
	"sync"
)

// Nearly all of a plain run's time goes on exp(-z), so that is a table of cubics, each
// for a short piece of z. Its relative error is below 3e-13.
const (
	piecesPerUnit = 256
	// pieces reaches a z of 8. Few fish survive more, and math.Exp serves for them.
	pieces = 8 * piecesPerUnit
)

// A decayTable has the coefficients of each piece, lowest power first. They are in
// u = z x piecesPerUnit + 1/2, whose whole part is the number of the piece.
type decayTable [pieces][4]float64

var decays = sync.OnceValue(newDecayTable)

func newDecayTable() *decayTable {
	const (
		step = 1.0 / piecesPerUnit
		// Taylor's series about the middle of a piece, in steps.
		linear    = -step
		quadratic = step * step / 2
		cubic     = -step * step * step / 6
		quartic   = step * step * step * step / 24
		// Within half a step, this multiple of d² is the nearest to d⁴.
		squareForFourth = (math.Sqrt2 - 1) / 2
		square          = quadratic + quartic*squareForFourth
	)
	table := new(decayTable)
	for i := range table {
		// The series is in d = u - middle. Multiplying it out spares that subtraction.
		middle := float64(i) + 0.5
		value := math.Exp(-float64(i) * step)
		table[i] = [4]float64{
			value * (1 - middle*(linear-middle*(square-middle*cubic))),
			value * (linear - middle*(2*square-3*middle*cubic)),
			value * (square - 3*middle*cubic),
			value * cubic,
		}
	}
	return table
}

// decay sets each of the first lanes of dst to n x exp(-x rate - base). The exponent must
// not be above zero.
func (table *decayTable) decay(dst, n, x *Vector, rate, base float64, lanes int) {
	perX := rate * piecesPerUnit
	start := base*piecesPerUnit + 0.5
	_, _, _, _ = table[0], dst[0], n[0], x[0] // this takes the checks for nil out of the loop

	// A call would slow the whole loop, so the lanes that are past the table wait.
	var pastTable uint
	for k := range min(lanes, Width) {
		u := x[k]*perX + start
		piece := uint64(int64(u))
		if piece < pieces {
			c := &table[piece]
			dst[k] = n[k] * (((c[3]*u+c[2])*u+c[1])*u + c[0])
		} else {
			pastTable |= 1 << k
		}
	}
	for ; pastTable != 0; pastTable &= pastTable - 1 {
		k := bits.TrailingZeros(pastTable)
		dst[k] = n[k] * math.Exp(-x[k]*rate-base)
	}
}
