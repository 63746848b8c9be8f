// Package cohort is the library's one population step: spawning, recruitment,
// the Baranov catch, survival and the plus group.
//
// A population has lanes, which are copies of one stock under different F. They
// share all biology, so a step is a loop over ages with the lanes as a vector.
// Numbers at age a in lane k are at n[a*lanes+k]. Any count of lanes works; a
// multiple of [Width] runs in assembly where the processor allows.
package cohort

import "math"

// Width is the number of lanes that the vector kernels take at a time.
const Width = 8

// LeastM stands in for an M of zero, so that F/Z is defined at F = 0.
const LeastM = 1e-12

// An Age holds one age's rates and weights in one year. The assembly depends on
// the order of its fields.
type Age struct {
	Selectivity    float64
	M              float64 // above zero
	SpawningWeight float64 // weight x maturity x survival from M before spawning
	EarlySelection float64 // selectivity x the fraction of F before spawning
	LandedWeight   float64 // landed weight per fish caught
	CaughtWeight   float64 // total weight per fish caught
}

// A Year holds all ages in one year.
type Year struct {
	Ages      []Age
	PlusGroup bool
	// EarlyFishing says that some F precedes spawning.
	EarlyFishing bool
}

// A Curve is min(S, Limit) x Slope x exp(-Decay x S) / (Base + Crowding x S),
// which covers the hockey stick, Ricker and Beverton-Holt. Base must be above
// zero. The assembly depends on the order of the fields.
type Curve struct {
	Limit, Slope, Decay, Base, Crowding float64
}

// Caught returns the fraction of an age that is caught under fishing mortality
// f and natural mortality m, and the fraction that survives the year.
func Caught(f, m float64) (caught, survival float64) {
	survival = math.Exp(-f - m)
	return f / (f + m) * (1 - survival), survival
}

// SSB returns the spawning biomass of one lane.
func (y *Year) SSB(n []float64, f float64) float64 {
	var ssb [1]float64
	spawnPlain(y, n, []float64{f}, ssb[:])
	return ssb[0]
}

// Yield returns the landings and catch of one lane, and leaves it as it is.
func (y *Year) Yield(n []float64, f float64) (landings, catch float64) {
	// Solving for a catch calls this many times a year, so the ages are the vector.
	var survival [2 * Width]float64
	for first := 0; first < len(y.Ages); first += len(survival) {
		ages := y.Ages[first:min(first+len(survival), len(y.Ages))]
		for a := range ages {
			survival[a] = -f*ages[a].Selectivity - ages[a].M
		}
		Exp(survival[:padded(len(ages))])

		// The Baranov catch: N x F/Z x (1 - exp(-Z)).
		for a := range ages {
			age := &ages[a]
			fishing := f * age.Selectivity
			caught := n[first+a] * fishing / (fishing + age.M) * (1 - survival[a])
			landings += caught * age.LandedWeight
			catch += caught * age.CaughtWeight
		}
	}
	return landings, catch
}

// PerRecruit writes the equilibrium numbers of one lane that one recruit a
// year gives.
func (y *Year) PerRecruit(n []float64, f float64) {
	alive := 1.0
	for a := range y.Ages {
		survival := math.Exp(-f*y.Ages[a].Selectivity - y.Ages[a].M)
		n[a] = alive
		alive *= survival
		if y.PlusGroup && a == len(y.Ages)-1 {
			n[a] /= 1 - survival
		}
	}
}
