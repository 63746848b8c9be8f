package dynamics

import (
	"math"
	"slices"

	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// A Gear is one fleet in one year, by age. Its greatest selectivity is 1, and its
// weights are per fish caught.
type Gear struct {
	Selectivity, LandedWeight, CaughtWeight []float64
}

// A Fishery is a year in which several fleets fish.
type Fishery struct {
	// Biology gives the year all but its fishing.
	Biology         cohort.Year
	FBeforeSpawning []float64
	Gears           []Gear
}

// At returns the year in which an F of 1 has each fleet fish at its own f.
func (y *Fishery) At(fs []float64) cohort.Year {
	year := y.Biology
	year.Ages = slices.Clone(year.Ages)
	y.fill(&year, fs, 0, len(fs))
	return year
}

// fill sets a year's fishing to that of all fleets, and its yield to that of the fleets
// numbered from first up to end. They share an age's catch in proportion to their F.
func (y *Fishery) fill(year *cohort.Year, fs []float64, first, end int) {
	year.EarlyFishing = false
	for a := range year.Ages {
		var total, landed, caught float64
		for k, gear := range y.Gears {
			f := fs[k] * gear.Selectivity[a]
			total += f
			if k >= first && k < end {
				landed += f * gear.LandedWeight[a]
				caught += f * gear.CaughtWeight[a]
			}
		}
		if total > 0 {
			landed /= total
			caught /= total
		}
		age := &year.Ages[a]
		age.Selectivity = total
		age.EarlySelection = total * atAge(y.FBeforeSpawning, a)
		age.LandedWeight = landed
		age.CaughtWeight = caught
		if age.EarlySelection > 0 && age.SpawningWeight > 0 {
			year.EarlyFishing = true
		}
	}
}

// TryFleets returns each fleet's F and yield when they fish at fs, and does not end the year.
func (p *Population) TryFleets(y *Fishery, now Conditions, fs []float64) []Outcome {
	now.Year = new(y.At(fs))
	outcomes := make([]Outcome, len(fs))
	for k, f := range fs {
		y.fill(now.Year, fs, k, k+1)
		outcomes[k] = p.Try(now, 1)
		outcomes[k].F = f
	}
	return outcomes
}

// The quotas are solved when a round moves no F by more than settled, in relative terms.
// That takes a few rounds, or hundreds if the quotas come to nearly the whole stock.
const (
	settled    = 1e-12
	mostRounds = 5000
)

// SolveFleets returns the F at which each fleet meets its own target, of F, catch or
// landings. A fleet that cannot fishes at maxF, and met is false.
//
// Each fleet in turn solves for its quota, given the rest. More fishing by one only
// lowers the others' catch, so from zero every F rises to the least solution.
func (p *Population) SolveFleets(y *Fishery, targets []Target, now Conditions, maxF float64) (fs []float64, met bool) {
	fs = make([]float64, len(targets))
	now.Year = new(y.At(fs))
	solveOne := func(k int) (float64, bool) {
		t := targets[k]
		if t.Quantity == F || t.Value == 0 {
			return min(t.Value, maxF), !edge.Above(t.Value, maxF)
		}
		excess := func(f float64) float64 {
			fs[k] = f
			y.fill(now.Year, fs, k, k+1)
			tried := p.Try(now, 1)
			if t.Quantity == Landings {
				return tried.Landings - t.Value
			}
			return tried.Catch - t.Value
		}
		if f, found := solve.FirstRoot(excess, firstTrialF, trialGrowth, maxF); found {
			return f, true
		}
		return maxF, edge.On(t.Value+excess(maxF), t.Value)
	}

	for range mostRounds {
		met = true
		moved := false
		for k, before := range fs {
			f, isMet := solveOne(k)
			fs[k] = f
			met = met && isMet
			moved = moved || math.Abs(f-before) > settled*f
		}
		if !moved {
			return fs, met
		}
	}
	return fs, false
}
