package refpoints

import (
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// A FisheryEquilibrium is the [Equilibrium] of a [perrecruit.Fishery]. F, Yield and
// Landings are the directed fleets', and Catch is that of all. SSB is in the fishery's
// spawning output, which the curve must take too, and Recruits are of both sexes.
type FisheryEquilibrium struct {
	Equilibrium
	// SPRRatio is spawning output per recruit over that with no fishing at all.
	SPRRatio float64                 `json:"spr_ratio"`
	Fleets   []perrecruit.FleetCatch `json:"fleets"`
}

// FisheryEquilibriumAt is [EquilibriumAt] for a directed F.
func FisheryEquilibriumAt(f perrecruit.Fishery, c srr.Curve, directedF float64) (FisheryEquilibrium, error) {
	p, err := f.At(directedF)
	if err != nil {
		return FisheryEquilibrium{}, err
	}
	return fisheryEquilibrium(f, c, p)
}

// FisheryAtPercentSPR returns the equilibrium at F%SPR: 40 gives that at F40%.
func FisheryAtPercentSPR(f perrecruit.Fishery, c srr.Curve, percent float64) (FisheryEquilibrium, error) {
	p, err := f.AtPercentSPR(percent)
	if err != nil {
		return FisheryEquilibrium{}, err
	}
	return fisheryEquilibrium(f, c, p)
}

// FisheryB0 is [B0] with no fishing at all, not even by the fixed fleets.
func FisheryB0(f perrecruit.Fishery, c srr.Curve) (float64, error) {
	unfished, err := f.Unfished()
	if err != nil {
		return 0, err
	}
	return b0Of(unfished.Point, c)
}

// FisheryMSY is [MSY] for the yield of the directed fleets.
func FisheryMSY(f perrecruit.Fishery, c srr.Curve) (FisheryEquilibrium, error) {
	if _, err := FisheryB0(f, c); err != nil {
		return FisheryEquilibrium{}, err
	}
	undirected, err := FisheryEquilibriumAt(f, c, 0)
	if err != nil {
		return FisheryEquilibrium{}, err
	}
	if undirected.SSB == 0 {
		return FisheryEquilibrium{}, check.Undefined("the fixed fleets alone are more than the stock can bear")
	}

	// The search is along effort, as a weighted F need not rise with it.
	crash, err := crashPoint(f, c)
	highest, err := endOfYield(crash.Effort, err)
	if err != nil {
		return FisheryEquilibrium{}, err
	}
	atEffort := func(effort float64) (perrecruit.Point, error) {
		p, err := f.AtEffort(effort)
		return p.Point, err
	}
	effort, err := peakOfYield(atEffort, c, highest)
	if err != nil {
		return FisheryEquilibrium{}, err
	}
	p, err := f.AtEffort(effort)
	if err != nil {
		return FisheryEquilibrium{}, err
	}
	return fisheryEquilibrium(f, c, p)
}

// FisheryFcrash is [Fcrash] as a directed F.
func FisheryFcrash(f perrecruit.Fishery, c srr.Curve) (float64, error) {
	if err := f.Validate(); err != nil {
		return 0, err
	}
	p, err := crashPoint(f, c)
	return p.F, err
}

func crashPoint(f perrecruit.Fishery, c srr.Curve) (perrecruit.FisheryPoint, error) {
	slope, err := srr.MaxSurvival(c)
	if err != nil {
		return perrecruit.FisheryPoint{}, err
	}
	spr, err := replacementSPR(slope)
	if err != nil {
		return perrecruit.FisheryPoint{}, err
	}
	return f.AtSPR(spr)
}

func fisheryEquilibrium(f perrecruit.Fishery, c srr.Curve, p perrecruit.FisheryPoint) (FisheryEquilibrium, error) {
	e, err := equilibriumOf(p.Point, c)
	if err != nil {
		return FisheryEquilibrium{}, err
	}
	unfished, err := f.Unfished()
	if err != nil {
		return FisheryEquilibrium{}, err
	}
	if unfished.SPR == 0 {
		return FisheryEquilibrium{}, check.Undefined("the fishery has no spawners")
	}
	for i := range p.Fleets {
		p.Fleets[i].Landings *= e.Recruits
		p.Fleets[i].Discards *= e.Recruits
	}
	return FisheryEquilibrium{Equilibrium: e, SPRRatio: p.SPR / unfished.SPR, Fleets: p.Fleets}, nil
}
