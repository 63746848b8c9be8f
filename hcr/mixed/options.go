package mixed

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// A Kind of scenario says how each fleet's effort is set. The values are the names
// that ICES gives them.
type Kind string

// The kinds of scenario.
const (
	// Min stops each fleet when it has used its first quota, that of its choke stock.
	Min Kind = "min"
	// Max stops each fleet when it has used its last quota.
	Max Kind = "max"
	// CappedMax is Max, but no fleet goes beyond its [Fleet.EffortCap].
	CappedMax Kind = "capped_max"
	// OneStock stops each fleet when it has used its quota of [Scenario.Stock]. A fleet
	// with no share of that stock fishes at its mean effort.
	OneStock Kind = "stock"
	// StatusQuo keeps each fleet's effort as it was; see [Options.StatusQuo].
	StatusQuo Kind = "sq_E"
	// ValueWeighted gives each fleet the mean of the efforts that its quotas allow,
	// weighted by its revenue from each stock.
	ValueWeighted Kind = "val"
	// EffortManagement is StatusQuo with [Scenario.Changes], as under a regime that limits
	// the effort of some gears.
	EffortManagement Kind = "Ef_mgt"
)

// A Scenario is one assumption about how the fleets behave.
type Scenario struct {
	// Name is by default the Kind, or for [OneStock] the stock's name.
	Name string `json:"name"`
	Kind Kind   `json:"kind"`
	// Stock is for [OneStock] only.
	Stock string `json:"stock,omitempty"`
	// Changes are for [EffortManagement] only.
	Changes []EffortChange `json:"changes,omitempty"`
}

// An EffortChange multiplies the effort of some métiers. Effort that is cut does not
// move to another métier. No two changes may cover the same one.
type EffortChange struct {
	// An empty Fleet stands for every fleet, and an empty Metier for every métier.
	Fleet  string `json:"fleet,omitempty"`
	Metier string `json:"metier,omitempty"`
	// Factor is 0.8 for a cut of 20%, and 0 for a closure.
	Factor float64 `json:"factor"`
}

// An EffortBasis says which past effort is the status quo.
type EffortBasis string

// The bases.
const (
	LastYear   EffortBasis = "last_year" // the last of the reference years
	MeanEffort EffortBasis = "mean"      // the mean over them
)

// Options are the settings of [Forecast].
type Options struct {
	// Scenarios are by default those of [DefaultScenarios].
	Scenarios []Scenario `json:"scenarios"`
	// Years are the reference years, over which effort is averaged. They should be those
	// over which landings and revenue were summed. The default is all that have effort.
	Years fishref.Range `json:"years"`
	// StatusQuo is by default [LastYear].
	StatusQuo EffortBasis `json:"status_quo"`
	// CapYears is the number of years, up to the last reference year, whose greatest
	// effort is a fleet's cap. The default is 3.
	CapYears int `json:"cap_years"`
	// LandingObligation counts the whole catch against the quotas. Landed fractions are
	// then not used, and each target is a total F. Shares still come from landings.
	LandingObligation bool `json:"landing_obligation"`
}

// usualYears is the span over which ICES sums landings, and the shorter of the two that
// WGMG suggests for the cap.
const usualYears = 3

// DefaultScenarios returns every scenario that needs nothing but the fishery: [Min], [Max],
// [CappedMax], [ValueWeighted] if there is any revenue, [StatusQuo], and [OneStock] for
// each stock that has a target. If no stock has one, only StatusQuo is left.
func DefaultScenarios(f Fishery) []Scenario {
	var byStock []Scenario
	for _, s := range f.Stocks {
		if s.TargetF.IsDefined() {
			byStock = append(byStock, Scenario{Kind: OneStock, Stock: s.Name})
		}
	}
	if len(byStock) == 0 {
		return []Scenario{{Kind: StatusQuo}}
	}

	scenarios := []Scenario{{Kind: Min}, {Kind: Max}, {Kind: CappedMax}}
	if slices.ContainsFunc(f.Fleets, Fleet.hasRevenue) {
		scenarios = append(scenarios, Scenario{Kind: ValueWeighted})
	}
	scenarios = append(scenarios, Scenario{Kind: StatusQuo})
	return append(scenarios, byStock...)
}

func (f Fleet) hasRevenue() bool {
	return f.hasCatch(func(c Catch) bool { return c.Revenue != 0 })
}

func (f Fleet) hasCatch(test func(Catch) bool) bool {
	return slices.ContainsFunc(f.Metiers, func(m Metier) bool { return slices.ContainsFunc(m.Catches, test) })
}

// resolved returns a checked copy of the options, with the defaults filled in.
func (o Options) resolved(f Fishery) (Options, error) {
	if err := check.Choice("StatusQuo", &o.StatusQuo, LastYear, MeanEffort); err != nil {
		return Options{}, err
	}
	if err := check.Count("CapYears", &o.CapYears, usualYears, check.MaxYears); err != nil {
		return Options{}, err
	}
	span := f.effortYears()
	if o.Years.IsZero() {
		o.Years = span
	}
	if o.Years.First > o.Years.Last || !span.Covers(o.Years) {
		return Options{}, check.Invalid("the reference years are %v; set Years within those of the effort, %v",
			o.Years, span)
	}

	if len(o.Scenarios) == 0 {
		o.Scenarios = DefaultScenarios(f)
	}
	if err := check.Size("the number of scenarios", len(o.Scenarios), 1, mostNames); err != nil {
		return Options{}, err
	}
	o.Scenarios = slices.Clone(o.Scenarios)
	names := nameSet{}
	for i := range o.Scenarios {
		s := &o.Scenarios[i]
		if err := s.resolve(f); err != nil {
			return Options{}, check.In(fmt.Sprintf("scenario %d", i+1), err)
		}
		if err := names.add("scenario", s.Name); err != nil {
			return Options{}, err
		}
	}
	return o, nil
}

// effortYears returns the first and last year in which any fleet has an effort.
func (f Fishery) effortYears() fishref.Range {
	span := f.Fleets[0].Effort.Span()
	for _, fleet := range f.Fleets {
		span.First = min(span.First, fleet.Effort.Span().First)
		span.Last = max(span.Last, fleet.Effort.Span().Last)
	}
	return span
}

var kinds = []Kind{Min, Max, CappedMax, OneStock, StatusQuo, ValueWeighted, EffortManagement}

// resolve checks a scenario, names it, and gives it its own copy of the changes.
func (s *Scenario) resolve(f Fishery) error {
	switch {
	case !slices.Contains(kinds, s.Kind):
		return check.Invalid("Kind is %q; it must be one of %q", s.Kind, kinds)
	case s.Kind == OneStock && f.stockIndex(s.Stock) < 0:
		return check.Invalid("%q is not among the stocks", s.Stock)
	case s.Kind != OneStock && s.Stock != "":
		return check.Invalid("it names the stock %q, but its Kind is %q and not %q", s.Stock, s.Kind, OneStock)
	case s.Kind == EffortManagement && len(s.Changes) == 0:
		return check.Invalid("effort management needs at least one change of effort")
	case s.Kind != EffortManagement && len(s.Changes) > 0:
		return check.Invalid("it has Changes, but its Kind is %q and not %q", s.Kind, EffortManagement)
	}
	for _, c := range s.Changes {
		if err := check.NonNegative("the Factor of a change of effort", c.Factor); err != nil {
			return err
		}
		if !slices.ContainsFunc(f.Fleets, c.coversAny) {
			return check.Invalid("the change of effort for fleet %q and métier %q covers no métier", c.Fleet, c.Metier)
		}
	}

	s.Changes = slices.Clone(s.Changes)
	if s.Name == "" {
		s.Name = string(s.Kind)
		if s.Kind == OneStock {
			s.Name = s.Stock
		}
	}
	return nil
}

func (f Fishery) stockIndex(name string) int {
	return slices.IndexFunc(f.Stocks, func(s Stock) bool { return s.Name == name })
}

func (c EffortChange) covers(fleet, metier string) bool {
	return (c.Fleet == "" || c.Fleet == fleet) && (c.Metier == "" || c.Metier == metier)
}

func (c EffortChange) coversAny(f Fleet) bool {
	return slices.ContainsFunc(f.Metiers, func(m Metier) bool { return c.covers(f.Name, m.Name) })
}
