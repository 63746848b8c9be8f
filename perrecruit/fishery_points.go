package perrecruit

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// A FisheryPoint is what one recruit gives a [Fishery]. F, YPR, Landings and Discards
// are the directed fleets', Bycatch is the fixed fleets', and Catch is that of all.
type FisheryPoint struct {
	Point
	// Effort is in proportion to every directed fleet's F, which a weighted F is not. It
	// is an apical F itself, and otherwise the simple mean over the Fbar ages and the
	// sexes. Points are sought along it up to [MaxF], so the basis does not move them.
	Effort float64      `json:"effort"`
	Fleets []FleetCatch `json:"fleets"`
}

// A FleetCatch is the weight that one fleet takes. Discards are those that die.
type FleetCatch struct {
	Name     string  `json:"name"`
	ApicalF  float64 `json:"apical_f"`
	Landings float64 `json:"landings"`
	Discards float64 `json:"discards"`
}

// At returns the per-recruit quantities at a directed F. A weighted F may have a limit,
// as fishing thins the ages that it takes most. An F beyond that is undefined.
func (f Fishery) At(directedF float64) (FisheryPoint, error) {
	return f.seek(func(m *model) (float64, error) { return m.effortAt(directedF) })
}

// AtEffort is [Fishery.At] for the Effort of a [FisheryPoint].
func (f Fishery) AtEffort(effort float64) (FisheryPoint, error) {
	return f.seek(func(*model) (float64, error) { return effort, check.NonNegative("effort", effort) })
}

// Unfished returns the point with no fishing at all, not even by the fixed fleets.
func (f Fishery) Unfished() (FisheryPoint, error) {
	if err := f.Validate(); err != nil {
		return FisheryPoint{}, err
	}
	f.Fleets = slices.Clone(f.Fleets)
	for i := range f.Fleets {
		if f.Fleets[i].FixedF.IsDefined() {
			f.Fleets[i].FixedF = fishref.Defined(0)
		}
	}
	return f.AtEffort(0)
}

// AtF01 returns the point at [F01]. The slope is that of yield against effort.
func (f Fishery) AtF01() (FisheryPoint, error) {
	return f.seek(func(m *model) (float64, error) { return response(m.at).fx(tenth) })
}

// AtFmax returns the point at [Fmax].
func (f Fishery) AtFmax() (FisheryPoint, error) {
	return f.seek(func(m *model) (float64, error) { return response(m.at).fmax() })
}

// AtPercentSPR returns the point that leaves a percentage of the spawning output of
// [Fishery.Unfished]: 40 gives F40%.
func (f Fishery) AtPercentSPR(percent float64) (FisheryPoint, error) {
	if err := checkPercent(percent); err != nil {
		return FisheryPoint{}, err
	}
	unfished, err := f.Unfished()
	if err != nil {
		return FisheryPoint{}, err
	}
	return f.AtSPR(unfished.SPR * (percent / 100))
}

// AtSPR returns the point at which spawning output per recruit is spr.
func (f Fishery) AtSPR(spr float64) (FisheryPoint, error) {
	return f.seek(func(m *model) (float64, error) {
		highest := m.at(0).SPR
		if highest == 0 {
			return 0, check.Undefined("the fishery has no spawners")
		}
		leastFishing := "no fishing"
		if slices.ContainsFunc(f.Fleets, func(fleet FishingFleet) bool { return fleet.FixedF.Or(0) > 0 }) {
			leastFishing = "only the fixed fleets"
		}
		return response(m.at).fAtSPR(spr, highest, leastFishing)
	})
}

// seek returns the point at the effort that a search finds.
func (f *Fishery) seek(search func(*model) (effort float64, err error)) (FisheryPoint, error) {
	m, err := f.compile()
	if err != nil {
		return FisheryPoint{}, err
	}
	effort, err := search(m)
	if err != nil {
		return FisheryPoint{}, err
	}
	return m.point(effort)
}

// effortAt returns the lowest effort that gives an F.
func (m *model) effortAt(f float64) (float64, error) {
	// A weighted F can be a small part of the effort, so the search goes well past MaxF.
	const highestEffort = 10 * MaxF

	if err := check.NonNegative("F", f); err != nil {
		return 0, err
	}
	if m.effortIsF() {
		return f, nil
	}
	excess := func(effort float64) float64 { return m.measure(effort, m.classes(effort)) - f }
	effort, ok := solve.FirstRoot(excess, fineFirstF, fineFactor, highestEffort)
	if !ok || math.IsNaN(excess(effort)) {
		return 0, check.Undefined("no effort gives an F of %g on this basis", f)
	}
	return effort, nil
}
