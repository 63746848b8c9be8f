package perrecruit

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

const (
	// mostFleets is far more than any assessment has.
	mostFleets = 1000
	// shareRounding is how far the sexes' shares may be from adding up to 1.
	shareRounding = 1e-9
)

// Validate returns the first fault in the fishery, naming sex, fleet, field and age.
func (f Fishery) Validate() error {
	_, err := f.compile()
	return err
}

// validateParts checks all but what only the fleets together can show.
func (f *Fishery) validateParts() error {
	settings := *f // a check of a choice fills in its default
	if err := cmp.Or(
		check.Size("the number of sexes", len(f.Sexes), 1, 2),
		check.Size("the number of fleets", len(f.Fleets), 1, mostFleets),
		check.Between("FirstAge", f.FirstAge, 0, check.MaxAges),
		check.Choice("Yield", &settings.Yield, Landings, Catch),
		check.Choice("Spawning", &settings.Spawning, MatureBiomass, FemaleBiomass, Eggs),
		check.Choice("FBasis", &settings.FBasis,
			MeanF, NumbersWeightedF, BiomassWeightedF, PooledF, ApicalF, SumOfApicalF),
	); err != nil {
		return err
	}
	if err := check.Size("the length of M", len(f.Sexes[0].M), 1, check.MaxAges); err != nil {
		return err
	}
	lacksFbar := f.Fbar.IsZero() && !f.isApical()
	if lacksFbar || (!f.Fbar.IsZero() && !f.ages().Covers(f.Fbar)) {
		return check.Invalid("Fbar is %v; set it to ages within %v", f.Fbar, f.ages())
	}
	if err := f.validateSexes(); err != nil {
		return err
	}
	for i := range f.Fleets {
		if err := f.validateFleet(&f.Fleets[i]); err != nil {
			return check.In(fmt.Sprintf("fleet %d (%q)", i+1, f.Fleets[i].Name), err)
		}
	}
	return nil
}

func (f *Fishery) ages() fishref.Range {
	return fishref.Range{First: f.FirstAge, Last: f.FirstAge + len(f.Sexes[0].M) - 1}
}

func (f *Fishery) validateSexes() error {
	var shares float64
	var hasFemales, hasMales bool
	for i := range f.Sexes {
		sex := &f.Sexes[i]
		if err := f.validateSex(sex); err != nil {
			return check.In(f.sexLabel(i), err)
		}
		shares += sex.Share
		hasFemales = hasFemales || sex.Name == Females
		hasMales = hasMales || sex.Name == Males
	}
	switch {
	case len(f.Sexes) > 1 && (!hasFemales || !hasMales):
		return check.Invalid("two sexes must be named %q and %q", Females, Males)
	case f.Spawning == FemaleBiomass && !hasFemales:
		return check.Invalid("spawning output is female biomass, but no sex is named %q", Females)
	case shares != 0 && math.Abs(shares-1) > shareRounding:
		return check.Invalid("the sexes' shares of the recruits add up to %g, and not to 1", shares)
	}
	return nil
}

func (f *Fishery) sexLabel(i int) string {
	return fmt.Sprintf("sex %q", cmp.Or(f.Sexes[i].Name, BothSexes))
}

func (f *Fishery) validateSex(sex *Sex) error {
	name := sex.Name
	spawns := f.spawns(sex)
	laysEggs := spawns && f.Spawning == Eggs
	needsWeight := f.Spawning != Eggs || f.FBasis == BiomassWeightedF
	if err := cmp.Or(
		check.Choice("Name", &name, BothSexes, Females, Males),
		check.Fraction("Share", sex.Share),
		f.validateVectors(
			vector{name: "M", values: sex.M, highest: highestM},
			vector{name: "Maturity", values: sex.Maturity, highest: 1, optional: !spawns},
			vector{name: "StockWeight", values: sex.StockWeight, highest: check.Huge, optional: !needsWeight},
			vector{name: "Fecundity", values: sex.Fecundity, highest: check.Huge, optional: !laysEggs},
			vector{name: "FBeforeSpawning", values: sex.FBeforeSpawning, highest: 1, optional: true},
			vector{name: "MBeforeSpawning", values: sex.MBeforeSpawning, highest: 1, optional: true},
		),
	); err != nil {
		return err
	}
	if name == Males && len(sex.Fecundity) > 0 {
		return check.Invalid("Fecundity is given, but males lay no eggs")
	}
	if f.Spawning != Eggs && len(sex.Fecundity) > 0 {
		return check.Invalid("Fecundity is given, but spawning output is a biomass; set Spawning to %q, or leave it out",
			Eggs)
	}

	life := f.unfishedSchedule(sex)
	for i, maturity := range life.Maturity {
		switch {
		case maturity == 0 || life.StockWeight[i] > 0:
		case f.Spawning == Eggs:
			return check.Invalid("Fecundity is zero at age %d, which has mature fish", f.FirstAge+i)
		default:
			return check.Invalid("StockWeight is zero at age %d, which has mature fish", f.FirstAge+i)
		}
	}
	return life.validateLifeCycle()
}

func (f *Fishery) validateFleet(fleet *FishingFleet) error {
	if err := check.Optional("FixedF", fleet.FixedF, check.NonNegative); err != nil {
		return err
	}
	if len(fleet.BySex) != 1 && len(fleet.BySex) != len(f.Sexes) {
		return check.Invalid("BySex has %d entries; it needs one, or one for each sex", len(fleet.BySex))
	}
	for i := range f.Sexes {
		if err := f.validateCapture(fleet.on(i)); err != nil {
			return check.In(f.sexLabel(i), err)
		}
	}
	return nil
}

func (f *Fishery) validateCapture(c *Capture) error {
	if err := f.validateVectors(
		vector{name: "Selectivity", values: c.Selectivity, highest: check.Huge},
		vector{name: "Retention", values: c.Retention, highest: 1, optional: true},
		vector{name: "DiscardMortality", values: c.DiscardMortality, highest: 1, optional: true},
		vector{name: "LandedWeight", values: c.LandedWeight, highest: check.Huge, optional: true},
		vector{name: "DiscardWeight", values: c.DiscardWeight, highest: check.Huge, optional: true},
	); err != nil {
		return err
	}
	if len(c.Retention) == 0 && len(c.DiscardMortality)+len(c.DiscardWeight) > 0 {
		return check.Invalid("there is a DiscardMortality or a DiscardWeight, but no Retention to give any discards")
	}
	for i := range c.Selectivity {
		// As in a schedule, discards that are no yield may have a weight of zero.
		lacksDiscardWeight := len(c.DiscardWeight) == 0 || (f.Yield == Catch && c.DiscardWeight[i] == 0)
		switch {
		case c.landed(i) > 0 && orZero(c.LandedWeight, i) == 0:
			return check.Invalid("LandedWeight is zero or missing at age %d, which has such fish", f.FirstAge+i)
		case c.discarded(i) > 0 && lacksDiscardWeight:
			return check.Invalid("DiscardWeight is zero or missing at age %d, which has such fish", f.FirstAge+i)
		}
	}
	return nil
}

func (f *Fishery) validateVectors(vectors ...vector) error {
	return validateVectors(vectors, f.FirstAge, len(f.Sexes[0].M))
}
