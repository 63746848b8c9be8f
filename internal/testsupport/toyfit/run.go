// Package toyfit serves the tests of the readers of fitted models. It has a made-up run
// whose truth is known, a way to write that as R's source text, and checks of what is read.
package toyfit

import "math"

// The extent of a run, and its time of spawning.
const (
	FirstYear = 2001
	LastYear  = 2006
	Years     = LastYear - FirstYear + 1
	Ages      = 3
	Spawning  = 0.25
)

// A Grid gives a value by year and age, both counted from 0.
type Grid func(y, a int) float64

// Sum adds up a year.
func (g Grid) Sum(y int) (sum float64) {
	for a := range Ages {
		sum += g(y, a)
	}
	return sum
}

// Times multiplies two grids.
func (g Grid) Times(other Grid) Grid { return func(y, a int) float64 { return g(y, a) * other(y, a) } }

// Shares returns each age's share of its year.
func (g Grid) Shares(y, a int) float64 { return g(y, a) / g.Sum(y) }

// Flat returns a grid of one value.
func Flat(x float64) Grid { return func(int, int) float64 { return x } }

// A Run is a stock that some fleets fish.
type Run struct {
	Fleets              int
	M, Maturity, Weight Grid
	// Discarded is the share of each fleet's F that is dead discards.
	Discarded Grid
}

// NewRun returns one with no discards, whose biology changes from year to year.
func NewRun(fleets int) Run {
	return Run{
		Fleets:    fleets,
		M:         func(y, a int) float64 { return 0.4 - 0.1*float64(a) + 0.01*float64(y) },
		Maturity:  func(y, a int) float64 { return []float64{0, 0.5 + 0.02*float64(y), 1}[a] },
		Weight:    func(y, a int) float64 { return 0.5 + float64(a) + 0.03*float64(y) },
		Discarded: Flat(0),
	}
}

// YoungDiscards is a share of discards that falls with age.
func YoungDiscards(_, a int) float64 { return []float64{0.5, 0.2, 0}[a] }

// FleetF returns a fleet's F. The first takes old fish, and the rest young ones.
func (Run) FleetF(fleet int) Grid {
	selectivity := []float64{0.2, 0.7, 1}
	effort := []float64{0.3, 0.4, 0.5, 0.45, 0.35, 0.25}
	if fleet > 0 {
		selectivity = []float64{1, 0.6, 0.1}
		effort = []float64{0.1, 0.12, 0.08, 0.15, 0.11, 0.09}
	}
	return func(y, a int) float64 { return effort[y] * selectivity[a] }
}

// LandedF returns the part of a fleet's F that it lands.
func (r Run) LandedF(fleet int) Grid {
	return func(y, a int) float64 { return r.FleetF(fleet)(y, a) * (1 - r.Discarded(y, a)) }
}

// DiscardedF returns the rest.
func (r Run) DiscardedF(fleet int) Grid { return r.FleetF(fleet).Times(r.Discarded) }

// LandedWeight returns that of a fleet.
func (r Run) LandedWeight(fleet int) Grid { return r.Weight.Times(Flat(1.2 + 0.2*float64(fleet))) }

// DiscardedWeight is the same for all fleets.
func (r Run) DiscardedWeight() Grid { return r.Weight.Times(Flat(0.8)) }

// F is that of all fleets.
func (r Run) F(y, a int) (f float64) {
	for fleet := range r.Fleets {
		f += r.FleetF(fleet)(y, a)
	}
	return f
}

// Fbar is the mean over the two older ages.
func (r Run) Fbar(y int) float64 { return (r.F(y, 1) + r.F(y, 2)) / 2 }

// Z is the total mortality.
func (r Run) Z(y, a int) float64 { return r.F(y, a) + r.M(y, a) }

// N is the numbers at the start of a year, or of the year after the last.
func (r Run) N(y, a int) float64 {
	survivors := func(a int) float64 { return r.N(y-1, a) * math.Exp(-r.Z(y-1, a)) }
	switch {
	case a == 0:
		return []float64{1000, 1400, 700, 1100, 900, 1250, 1050}[y]
	case y == 0:
		return 800 / float64(a+1)
	case a == Ages-1:
		return survivors(a-1) + survivors(a)
	}
	return survivors(a - 1)
}

// Spawners is the numbers alive at spawning time.
func (r Run) Spawners(y, a int) float64 { return r.N(y, a) * math.Exp(-Spawning*r.Z(y, a)) }

// SSB is that of a year.
func (r Run) SSB(y int) float64 { return r.Maturity.Times(r.Weight).Times(r.Spawners).Sum(y) }

// Biomass is that at the start of a year.
func (r Run) Biomass(y int) float64 { return r.Weight.Times(r.N).Sum(y) }

// Taken returns the numbers that a part of F kills.
func (r Run) Taken(f Grid) Grid {
	return func(y, a int) float64 { return r.N(y, a) * f(y, a) / r.Z(y, a) * (1 - math.Exp(-r.Z(y, a))) }
}

// Landings returns the weight that a fleet lands.
func (r Run) Landings(fleet int) Grid { return r.Taken(r.LandedF(fleet)).Times(r.LandedWeight(fleet)) }

// Discards returns the weight of a fleet's dead discards.
func (r Run) Discards(fleet int) Grid { return r.Taken(r.DiscardedF(fleet)).Times(r.DiscardedWeight()) }

// Catch is the weight of all that the fleets kill in a year.
func (r Run) Catch(y int) (catch float64) {
	for fleet := range r.Fleets {
		catch += r.Landings(fleet).Sum(y) + r.Discards(fleet).Sum(y)
	}
	return catch
}

// PerRecruit returns the spawners and the yield of a recruit at a multiple of the last year's F.
// It follows the cohort for long enough to need no formula for the plus group.
func (r Run) PerRecruit(multiple float64) (spawners, yield float64) {
	const y, lifetime = Years - 1, 300
	alive := 1.0
	for age := range lifetime {
		a := min(age, Ages-1)
		z := r.M(y, a) + multiple*r.F(y, a)
		spawners += alive * math.Exp(-Spawning*z) * r.Maturity(y, a) * r.Weight(y, a)
		for fleet := range r.Fleets {
			yield += alive * (1 - math.Exp(-z)) * multiple * r.LandedF(fleet)(y, a) / z * r.LandedWeight(fleet)(y, a)
		}
		alive *= math.Exp(-z)
	}
	return spawners, yield
}

// MultipleAtSPR returns the multiple of the last year's F that leaves a fraction of the spawners.
func (r Run) MultipleAtSPR(fraction float64) float64 {
	unfished, _ := r.PerRecruit(0)
	low, high := 0.0, 20.0
	for range 50 {
		middle := (low + high) / 2
		if spawners, _ := r.PerRecruit(middle); spawners > fraction*unfished {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
