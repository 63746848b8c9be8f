package mixed

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
)

const (
	// mostNames bounds the fleets, the stocks and the scenarios, each well beyond real use.
	mostNames = 10_000
	// shareSlack is how far rounding may take a fleet's effort shares above 1.
	shareSlack = 0.02
	// highestF bounds a target. One above it is likely to be a catch.
	highestF = 10
)

// Validate returns the first fault in the fishery, naming fleet, métier and stock.
func (f Fishery) Validate() error {
	if err := check.Size("the number of fleets", len(f.Fleets), 1, mostNames); err != nil {
		return err
	}
	if err := check.Size("the number of stocks", len(f.Stocks), 1, mostNames); err != nil {
		return err
	}

	stocks := nameSet{}
	for _, s := range f.Stocks {
		if err := stocks.add("stock", s.Name); err != nil {
			return err
		}
		if err := s.validate(); err != nil {
			return check.In(fmt.Sprintf("stock %q", s.Name), err)
		}
	}
	fleets := nameSet{}
	for _, fleet := range f.Fleets {
		if err := fleets.add("fleet", fleet.Name); err != nil {
			return err
		}
		if err := fleet.validate(stocks); err != nil {
			return check.In(fmt.Sprintf("fleet %q", fleet.Name), err)
		}
	}
	return nil
}

// A nameSet holds the names seen so far.
type nameSet map[string]bool

// add refuses a name that is empty or is there already.
func (s nameSet) add(what, name string) error {
	if name == "" {
		return check.Invalid("a %s has no name", what)
	}
	if s[name] {
		return check.Invalid("the %s %q is given twice", what, name)
	}
	s[name] = true
	return nil
}

func (s Stock) validate() error {
	if err := check.Optional("TargetF", s.TargetF, plausibleF); err != nil {
		return err
	}
	if s.TargetBasis != "" && s.TargetBasis != LandingsF && s.TargetBasis != CatchF {
		return check.Invalid("TargetBasis is %q; it must be %q, %q or empty", s.TargetBasis, LandingsF, CatchF)
	}
	if err := check.Optional("Biomass", s.Biomass, check.Positive); err != nil {
		return err
	}
	if s.Population == nil {
		return nil
	}
	if s.Biomass.IsDefined() {
		return check.Invalid("it has both a Population and a Biomass; F is either a mean over ages or a harvest rate")
	}
	return s.Population.validate()
}

func plausibleF(name string, f float64) error {
	if f >= 0 && f <= highestF {
		return nil
	}
	return check.Invalid("%s is %g; it must be an F from 0 to %d, and not a catch", name, f, highestF)
}

func (p *Population) validate() error {
	if err := p.Schedule.Validate(); err != nil {
		return err
	}
	if len(p.Numbers) != len(p.Schedule.M) {
		return check.Invalid("Numbers has %d ages, but M has %d", len(p.Numbers), len(p.Schedule.M))
	}
	return cmp.Or(
		check.Each("Numbers", p.Numbers, check.NonNegative),
		check.Optional("NextRecruits", p.NextRecruits, check.NonNegative),
	)
}

func (f Fleet) validate(stocks nameSet) error {
	if f.Effort.Len() == 0 {
		return check.Invalid("it has no effort in any year")
	}
	if err := check.Series("Effort", f.Effort, check.NonNegative); err != nil {
		return err
	}
	if err := check.Optional("EffortCap", f.EffortCap, check.NonNegative); err != nil {
		return err
	}

	metiers := nameSet{}
	for _, m := range f.Metiers {
		if err := metiers.add("métier", m.Name); err != nil {
			return err
		}
		if err := m.validate(stocks); err != nil {
			return check.In(fmt.Sprintf("métier %q", m.Name), err)
		}
	}
	if total := f.totalShare(); edge.Above(total, 1+shareSlack) {
		return check.Invalid("its effort shares sum to %.4g; they must sum to 1", total)
	}
	return nil
}

func (f Fleet) totalShare() (total float64) {
	for _, m := range f.Metiers {
		total += m.EffortShare
	}
	return total
}

// hasWholeEffort reports whether the shares sum to 1, as nearly as a file's digits allow.
func (f Fleet) hasWholeEffort() bool {
	const rounding = 1e-5
	return math.Abs(f.totalShare()-1) <= rounding
}

func (m Metier) validate(stocks nameSet) error {
	if err := check.Fraction("EffortShare", m.EffortShare); err != nil {
		return err
	}
	caught := nameSet{}
	for _, c := range m.Catches {
		if !stocks[c.Stock] {
			return check.Invalid("it catches %q, which is not among the stocks", c.Stock)
		}
		if err := caught.add("stock", c.Stock); err != nil {
			return err
		}
		if err := c.validate(); err != nil {
			return check.In(fmt.Sprintf("stock %q", c.Stock), err)
		}
	}
	return nil
}

func (c Catch) validate() error {
	return cmp.Or(
		check.NonNegative("Catchability", c.Catchability),
		check.Optional("LandedFraction", c.LandedFraction, check.Fraction),
		check.NonNegative("Landings", c.Landings),
		check.Finite("Revenue", c.Revenue),
	)
}
