// Package cohort is the library's one population step: spawning, recruitment,
// the Baranov catch, survival and the plus group.
//
// A [Year] steps one population, with [math.Exp]. A [Run] takes several copies of one
// through many years, each under its own F, and is built for speed. The tests hold the
// plain Go run to the year's step, and the assembly to the plain run.
package cohort

import "math"

// LeastM stands in for an M of zero, so that F/Z is defined at F = 0.
const LeastM = 1e-12

// An Age holds one age's rates and weights in one year.
type Age struct {
	Selectivity    float64
	M              float64 // above zero
	SpawningWeight float64 // weight x maturity x survival from M before spawning
	EarlySelection float64 // selectivity x the fraction of F before spawning
	LandedWeight   float64 // landed weight per fish caught
	CaughtWeight   float64 // total weight per fish caught

	_ [2]float64 // the assembly needs an Age to be the size of a Vector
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
// zero.
type Curve struct {
	Limit, Slope, Decay, Base, Crowding float64
}

// Recruits returns the curve at an SSB, times deviation.
func (c *Curve) Recruits(deviation, ssb float64) float64 {
	recruits := c.beforeDecay(deviation, ssb)
	if c.Decay != 0 {
		recruits *= math.Exp(-c.Decay * ssb)
	}
	return recruits
}

func (c *Curve) beforeDecay(deviation, ssb float64) float64 {
	return min(ssb, c.Limit) * c.Slope * deviation / (c.Base + c.Crowding*ssb)
}

// Caught returns the fraction of an age that is caught under fishing mortality
// f and natural mortality m, and the fraction that survives the year.
func Caught(f, m float64) (caught, survival float64) {
	survival = math.Exp(-f - m)
	return f / (f + m) * (1 - survival), survival
}

// SSB returns the spawning biomass of some numbers at age.
func (y *Year) SSB(n []float64, f float64) (ssb float64) {
	for a := range y.Ages {
		age := &y.Ages[a]
		spawners := n[a] * age.SpawningWeight
		if age.isFishedEarly() {
			spawners *= math.Exp(-f * age.EarlySelection)
		}
		ssb += spawners
	}
	return ssb
}

func (a *Age) isFishedEarly() bool { return a.EarlySelection != 0 && a.SpawningWeight != 0 }

// Fish takes a year's catch and moves the survivors up one age, which leaves the
// youngest age empty.
func (y *Year) Fish(n []float64, f float64) (landings, catch float64) {
	// The oldest go first, so that survivors move into an age already fished.
	oldest := len(y.Ages) - 1
	for a := oldest; a >= 0; a-- {
		age := &y.Ages[a]
		alive := n[a]
		caught, survival := Caught(f*age.Selectivity, age.M)
		landings += alive * caught * age.LandedWeight
		catch += alive * caught * age.CaughtWeight
		n[a] = 0
		if a < oldest {
			n[a+1] += alive * survival
		} else if y.PlusGroup {
			n[a] = alive * survival
		}
	}
	return landings, catch
}

// Yield returns the landings and catch, and leaves the numbers as they are.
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

// PerRecruit writes the equilibrium numbers that one recruit a year gives.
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

// Exp replaces each x, which must be below 700, by exp(x).
func Exp(xs []float64) {
	for i := expVector(xs); i < len(xs); i++ {
		xs[i] = math.Exp(xs[i])
	}
}
