package mixed

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// A reviewer gathers what an assessor should know about a forecast.
type reviewer struct {
	fishery Fishery
	result  Result
	notes   fishref.Notes
}

func review(f Fishery, r Result) fishref.Notes {
	v := reviewer{fishery: f, result: r}
	v.years()
	v.fleets()
	v.stocks()
	v.quotas()
	v.scenarios()
	v.changes()
	return v.notes
}

// list adds a note that ends in some names, if there are any.
func (v *reviewer) list(code fishref.NoteCode, text string, names []string) {
	if len(names) > 0 {
		v.notes = v.notes.With(code, "%s: %s", text, format.List(names))
	}
}

// runs reports whether any scenario is of one of the kinds.
func (v *reviewer) runs(kinds ...Kind) bool {
	isWanted := func(s Scenario) bool { return slices.Contains(kinds, s.Kind) }
	return slices.ContainsFunc(v.result.Settings.Scenarios, isWanted)
}

func (v *reviewer) fleetsWhere(test func(Fleet) bool) (names []string) {
	for _, f := range v.fishery.Fleets {
		if test(f) {
			names = append(names, f.Name)
		}
	}
	return names
}

func (v *reviewer) stocksWhere(test func(i int, s Stock) bool) (names []string) {
	for i, s := range v.fishery.Stocks {
		if test(i, s) {
			names = append(names, s.Name)
		}
	}
	return names
}

func (v *reviewer) years() {
	o := v.result.Settings
	span := v.fishery.effortYears()
	if o.Years != span {
		v.notes = v.notes.With(fishref.NoteLeftOut,
			"effort is averaged over %v of the years %v; landings and revenue are used as given", o.Years, span)
	} else if span.Len() > usualYears {
		v.notes = v.notes.With(fishref.NoteAssumed,
			"effort is averaged over all of %v; if landings were summed over fewer, set Years", span)
	}
	v.list(fishref.NoteFilled,
		fmt.Sprintf("these fleets lack some of the years %v, and their mean and last effort are of the rest", o.Years),
		v.fleetsWhere(func(f Fleet) bool { return f.Effort.Within(o.Years).Len() < o.Years.Len() }))

	if held := o.Years.Last - span.First + 1; v.runs(CappedMax) && held < o.CapYears {
		v.notes = v.notes.With(fishref.NoteAssumed,
			"the cap on effort looks back %d years, but there are only %d", o.CapYears, held)
	}
	if !v.runs(CappedMax) && o.CapYears != usualYears {
		v.notes = v.notes.With(fishref.NoteLeftOut, "no scenario is capped, so the years of the cap change none")
	}
}

func (v *reviewer) fleets() {
	v.list(fishref.NoteInconsistent, "the effort shares of these fleets do not sum to 1, and are used as given",
		v.fleetsWhere(func(f Fleet) bool { return len(f.Metiers) > 0 && !f.hasWholeEffort() }))

	earnsNothing := v.fleetsWhere(func(f Fleet) bool { return !f.hasRevenue() })
	if v.runs(ValueWeighted) {
		v.list(fishref.NoteAssumed, "these fleets have no revenue, and keep their mean effort in val", earnsNothing)
		isLoss := func(c Catch) bool { return c.Revenue < 0 }
		v.list(fishref.NoteInconsistent,
			"these fleets have a negative revenue, which may be a code for a missing price; val uses it as given",
			v.fleetsWhere(func(f Fleet) bool { return f.hasCatch(isLoss) }))
	} else if len(earnsNothing) == len(v.fishery.Fleets) {
		v.notes = v.notes.With(fishref.NoteLeftOut, "no fleet has any revenue, so there is no val scenario")
	}
}

func (v *reviewer) stocks() {
	untargeted := v.stocksWhere(func(_ int, s Stock) bool { return !s.TargetF.IsDefined() })
	if len(untargeted) == len(v.fishery.Stocks) {
		v.notes = v.notes.With(fishref.NoteUninformative,
			"no stock has a target, so there are no quotas, and no fleet has a true choke stock")
	} else {
		v.list(fishref.NoteAssumed,
			"these stocks have no target, and each allows the fleets that land it their mean effort", untargeted)
	}
	v.list(fishref.NoteBoundary, "the target of these stocks is zero, so in min every fleet that lands one stops",
		v.stocksWhere(func(_ int, s Stock) bool { return s.TargetF == fishref.Defined(0) }))
	v.list(fishref.NoteLeftOut, "no fleet has landed these stocks, so they limit none",
		v.stocksWhere(func(i int, _ Stock) bool {
			return !slices.ContainsFunc(v.result.Fleets, func(f FleetQuotas) bool { return f.Quotas[i].Share > 0 })
		}))
	v.list(fishref.NoteLeftOut, "only F is forecast for these stocks, which have neither numbers at age nor a biomass",
		v.stocksWhere(func(_ int, s Stock) bool { return s.Population == nil && !s.Biomass.IsDefined() }))
	v.list(fishref.NoteLeftOut, "these stocks have no SSB, as their first age is mature and no recruits are given",
		v.stocksWhere(func(i int, s Stock) bool {
			return s.Population != nil && !v.result.Scenarios[0].Stocks[i].NextSSB.IsDefined()
		}))
	v.list(fishref.NoteLeftOut, "these stocks have landings but no catch, as their discards have no weights",
		v.stocksWhere(func(i int, s Stock) bool {
			return s.Population != nil && !v.result.Scenarios[0].Stocks[i].Catch.IsDefined()
		}))
}

func (v *reviewer) quotas() {
	var unlimited, tied, unshared, uncatchable []string
	for _, f := range v.result.Fleets {
		if f.Choke == "" {
			unlimited = append(unlimited, f.Fleet)
		}
		for i, quota := range f.Quotas {
			if !v.fishery.Stocks[i].TargetF.IsDefined() {
				continue
			}
			switch {
			case quota.Share == 0 && quota.Catchability > 0:
				unshared = append(unshared, f.Fleet+" for "+quota.Stock)
			case quota.Share > 0 && quota.Catchability == 0:
				uncatchable = append(uncatchable, f.Fleet+" for "+quota.Stock)
			case quota.Stock == f.Choke && len(f.stocksUsedUpAt(quota.Effort.Or(0))) > 1:
				tied = append(tied, f.Fleet)
			}
		}
	}
	v.list(fishref.NoteAssumed, "these fleets have no share of any stock, and keep their mean effort", unlimited)
	v.list(fishref.NoteAssumed, "several quotas run out together for these fleets, and the first is the choke", tied)
	v.list(fishref.NoteInconsistent,
		"a fleet that catches a stock but has never landed it has no share, and is not limited by it", unshared)
	v.list(fishref.NoteInconsistent,
		"a fleet that has landed a stock but has no catchability for it is allowed its mean effort", uncatchable)
}

const (
	// highestUsualF is above the Fbar of almost any assessed stock.
	highestUsualF = 2
	// highestUsualFactor is more than a regime is likely to multiply effort by.
	highestUsualFactor = 2
)

func (v *reviewer) changes() {
	for _, s := range v.result.Settings.Scenarios {
		for _, c := range s.Changes {
			if c.Factor > highestUsualFactor {
				v.notes = v.notes.With(fishref.NoteExtrapolation,
					"in %s, some effort is multiplied by %g; a factor is not a percentage, and 0.8 is a cut of 20%%",
					s.Name, c.Factor)
			}
		}
	}
}

func (v *reviewer) scenarios() {
	var overfished, extreme []string
	for _, s := range v.result.Scenarios {
		var capped []string
		for _, f := range s.Fleets {
			if f.Capped {
				capped = append(capped, f.Fleet)
			}
		}
		v.list(fishref.NoteCapped, "in "+s.Name+", these fleets stop at their cap", capped)

		for i, o := range s.Stocks {
			switch fbar := o.Fbar.Or(0); {
			case v.fishery.Stocks[i].Biomass.IsDefined() && edge.Above(fbar, 1):
				overfished = append(overfished, o.Stock+" in "+s.Name)
			case edge.Above(fbar, highestUsualF):
				extreme = append(extreme, fmt.Sprintf("%s in %s (%s)", o.Stock, s.Name, format.Number(fbar)))
			}
		}
	}
	v.list(fishref.NoteExtrapolation, "a harvest rate is above 1, so the catch exceeds the biomass", overfished)
	v.list(fishref.NoteExtrapolation,
		fmt.Sprintf("Fbar is above %d, where catchability is unlikely to stay the same", highestUsualF), extreme)
}
