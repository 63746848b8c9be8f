package risk

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
)

// A Fleet is one of several that fish in a projection. Its own F is its greatest F at age.
type Fleet struct {
	Name string `json:"name"`
	// Selectivity is on a scale that all fleets share. A target for the whole fishery
	// is split between them on that scale.
	Selectivity []float64 `json:"selectivity"`
	// Weight is that of the fish that are landed.
	Weight []float64 `json:"weight"`
	// DiscardShare is the share of the fish caught at each age that is discarded dead, at
	// DiscardWeight. Both may be nil.
	DiscardShare  []float64 `json:"discard_share,omitempty"`
	DiscardWeight []float64 `json:"discard_weight,omitempty"`
	// CV and YearlyCV are those of Selectivity and Weight, as in [Variation].
	CV       perrecruit.Fleet `json:"cv,omitzero"`
	YearlyCV perrecruit.Fleet `json:"yearly_cv,omitzero"`
	// Targets has an F, a catch or landings for each year whose target is [ByFleet].
	Targets []Target `json:"targets,omitempty"`
}

// A FleetProjection is one fleet's part in a [Projection].
type FleetProjection struct {
	Name  string      `json:"name"`
	Years []FleetYear `json:"years"`
}

// A FleetYear is one fleet's year, over the replicates.
type FleetYear struct {
	Year     int                  `json:"year"`
	F        fishref.Distribution `json:"f"`
	Landings fishref.Distribution `json:"landings"`
	Catch    fishref.Distribution `json:"catch"`
}

// Clone returns a copy that shares no memory with the original.
func (f Fleet) Clone() Fleet {
	for _, vector := range f.vectors() {
		*vector.values = slices.Clone(*vector.values)
	}
	f.Targets = slices.Clone(f.Targets)
	return f
}

// A fleetVector is one of a fleet's vectors at age, and what it must satisfy.
type fleetVector struct {
	name     string
	values   *[]float64
	test     check.Test
	required bool
}

func (f *Fleet) vectors() []fleetVector {
	return []fleetVector{
		{name: "Selectivity", values: &f.Selectivity, test: check.NonNegative, required: true},
		{name: "Weight", values: &f.Weight, test: check.NonNegative, required: true},
		{name: "DiscardShare", values: &f.DiscardShare, test: check.Fraction},
		{name: "DiscardWeight", values: &f.DiscardWeight, test: check.NonNegative},
		{name: "CV.Selectivity", values: &f.CV.Selectivity, test: check.LogSD},
		{name: "CV.Weight", values: &f.CV.Weight, test: check.LogSD},
		{name: "YearlyCV.Selectivity", values: &f.YearlyCV.Selectivity, test: check.LogSD},
		{name: "YearlyCV.Weight", values: &f.YearlyCV.Weight, test: check.LogSD},
	}
}

// validateFleets checks the fleets of a stock, for so many years by fleet.
func validateFleets(fleets []Fleet, mean perrecruit.Schedule, years int) error {
	if len(fleets) == 0 {
		if years > 0 {
			return check.Invalid("a target is by fleet, but there are no Fleets")
		}
		return nil
	}
	const mostFleets = 1000 // far above those of any assessment
	if err := check.Size("the number of Fleets", len(fleets), 1, mostFleets); err != nil {
		return err
	}

	var fbar float64
	for k, f := range fleets {
		if err := cmp.Or(f.validateVectors(mean.Ages()), f.validateTargets(years)); err != nil {
			return check.In(fmt.Sprintf("fleet %d (%q)", k, f.Name), err)
		}
		fbar += slices.Max(f.Selectivity[mean.Fbar.First-mean.FirstAge:][:mean.Fbar.Len()])
	}
	if fbar == 0 {
		return check.Invalid("no fleet fishes the Fbar ages, %v", mean.Fbar)
	}
	return nil
}

func (f *Fleet) validateVectors(ages fishref.Range) error {
	for _, vector := range f.vectors() {
		values := *vector.values
		if len(values) != ages.Len() && (vector.required || len(values) > 0) {
			return check.Invalid("%s has %d ages, but the stock has %d", vector.name, len(values), ages.Len())
		}
		if err := check.Each(vector.name, values, vector.test); err != nil {
			return err
		}
	}
	if slices.Max(f.Selectivity) == 0 {
		return check.Invalid("Selectivity is zero at every age")
	}
	if len(f.DiscardShare) != len(f.DiscardWeight) {
		return check.Invalid("DiscardShare and DiscardWeight must be given together")
	}
	for a, selectivity := range f.Selectivity {
		discarded := atAge(f.DiscardShare, a)
		lacksWeight := (discarded < 1 && f.Weight[a] == 0) || (discarded > 0 && f.DiscardWeight[a] == 0)
		if selectivity > 0 && lacksWeight {
			return check.Invalid("age %d is caught, but its weight is zero", ages.First+a)
		}
	}
	return nil
}

func (f *Fleet) validateTargets(years int) error {
	if len(f.Targets) != years {
		return check.Invalid("there are %d Targets for %d years by fleet", len(f.Targets), years)
	}
	for i, t := range f.Targets {
		if t.Quantity != F && t.Quantity != Catch && t.Quantity != Landings {
			return check.Invalid("target %d is of %q; a fleet's must be of F, catch or landings", i, t.Quantity)
		}
		if t.Quantity == Landings && t.Value > 0 && !f.lands() {
			return check.Invalid("target %d is of landings, but the fleet lands nothing", i)
		}
	}
	return validateTargets(f.Targets)
}

func (f *Fleet) lands() bool {
	for a, selectivity := range f.Selectivity {
		if selectivity > 0 && atAge(f.DiscardShare, a) < 1 {
			return true
		}
	}
	return false
}

func (f Fleet) gear() dynamics.Gear {
	peak := slices.Max(f.Selectivity)
	g := dynamics.Gear{
		Selectivity:  stats.Map(f.Selectivity, func(s float64) float64 { return s / peak }),
		LandedWeight: make([]float64, len(f.Weight)),
		CaughtWeight: make([]float64, len(f.Weight)),
	}
	for a, weight := range f.Weight {
		discarded := atAge(f.DiscardShare, a)
		g.LandedWeight[a] = (1 - discarded) * weight
		g.CaughtWeight[a] = g.LandedWeight[a] + discarded*atAge(f.DiscardWeight, a)
	}
	return g
}

// summariseFleets takes the replicates' outcomes by year and then by fleet.
func summariseFleets(fleets []Fleet, runs []projected, firstYear int) []FleetProjection {
	var all []FleetProjection
	for k, fleet := range fleets {
		p := FleetProjection{Name: fleet.Name}
		for t := range runs[0].fleets {
			over := func(of func(dynamics.Outcome) float64) fishref.Distribution {
				return stats.Summarise(stats.Map(runs, func(r projected) float64 { return of(r.fleets[t][k]) }))
			}
			p.Years = append(p.Years, FleetYear{
				Year:     firstYear + t,
				F:        over(func(o dynamics.Outcome) float64 { return o.F }),
				Landings: over(func(o dynamics.Outcome) float64 { return o.Landings }),
				Catch:    over(func(o dynamics.Outcome) float64 { return o.Catch }),
			})
		}
		all = append(all, p)
	}
	return all
}
