package ices

import (
	"cmp"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/risk"
)

// A ScenarioKey tells a row from the others. Keys are stable; names are not.
type ScenarioKey string

// The keys, in the order of the rows. The rows of TACChanges follow, as in "tac-15"
// and "tac+15", and then the Extra ones, from "extra_1" on.
const (
	ScenarioAdvice ScenarioKey = "advice"
	// ScenarioEscapement is there only with a Bescapement.
	ScenarioEscapement ScenarioKey = "escapement"
	ScenarioNoFishing  ScenarioKey = "f_zero"
	ScenarioFmsy       ScenarioKey = "fmsy"
	ScenarioFmsyLower  ScenarioKey = "fmsy_lower"
	ScenarioFmsyUpper  ScenarioKey = "fmsy_upper"
	ScenarioFpa        ScenarioKey = "fpa"
	ScenarioFlim       ScenarioKey = "flim"
	ScenarioStatusQuo  ScenarioKey = "status_quo"
	// ScenarioIntermediateF is there only if that F is not the status quo.
	ScenarioIntermediateF ScenarioKey = "intermediate_f"
	ScenarioBlim          ScenarioKey = "blim"
	ScenarioBpa           ScenarioKey = "bpa"
	ScenarioBtrigger      ScenarioKey = "msy_btrigger"
	// ScenarioTAC rolls the TAC over, and is there only with one.
	ScenarioTAC ScenarioKey = "tac"
)

// A Scenario is one way of fishing in the advice year. Its values are all undefined if
// its point is, or if no F meets its target.
type Scenario struct {
	Key  ScenarioKey `json:"key"`
	Name string      `json:"name"`
	// Basis says which part of a rule applies, or why the row is undefined.
	Basis    string        `json:"basis"`
	Catch    fishref.Value `json:"catch"`
	Landings fishref.Value `json:"landings"`
	// Discards are the catch that is not landed, by-catch included.
	Discards fishref.Value `json:"discards"`
	F        fishref.Value `json:"f"`
	// SSB is at spawning time in the advice year, and NextSSB in the year after,
	// with any fishing before that spawning at the same F.
	SSB     fishref.Value `json:"ssb"`
	NextSSB fishref.Value `json:"next_ssb"`
	// The changes are in percent: of NextSSB from SSB; of the catch or the landings,
	// whichever the TAC is of, from the TAC; and of the catch from the last advice.
	SSBChange    fishref.Value `json:"ssb_change"`
	TACChange    fishref.Value `json:"tac_change"`
	AdviceChange fishref.Value `json:"advice_change"`
}

// A plan is a row before its forecast.
type plan struct {
	key         ScenarioKey
	name, basis string
	target      risk.Target
	// lacks says why there is no target, if there is none.
	lacks string
}

// lacking returns the plan of a row whose point is undefined.
func (p plan) lacking(name string, point Point) plan {
	p.lacks = missing(name).Reason()
	if point.Value != (fishref.Value{}) {
		p.lacks += ", as " + point.Value.Reason()
	}
	return p
}

// aimingAt returns the plan with a point as its target.
func (p plan) aimingAt(target func(float64) risk.Target, name string, point Point) plan {
	x, isDefined := point.Value.Get()
	if !isDefined {
		return p.lacking(name, point)
	}
	p.target = target(x)
	return p
}

func (f *forecaster) scenarios(p Points, intermediate []risk.Outcome) ([]Scenario, error) {
	advice, err := f.adviceRule(p)
	if err != nil {
		return nil, err
	}
	plans := []plan{advice}
	if f.options.Bescapement > 0 {
		escapement, err := f.escapementRule()
		if err != nil {
			return nil, err
		}
		plans = append(plans, escapement)
	}
	plans = append(plans, f.plansOnF(p, intermediate)...)
	plans = append(plans, f.plansOnSSB(p)...)
	plans = append(plans, f.plansOnTAC()...)
	plans = append(plans, f.extraPlans()...)

	scenarios := make([]Scenario, len(plans))
	for i, each := range plans {
		scenarios[i], err = f.scenario(each)
		if err != nil {
			return nil, err
		}
	}
	return scenarios, nil
}

func (f *forecaster) plansOnF(p Points, intermediate []risk.Outcome) []plan {
	at := func(key ScenarioKey, name string, point Point) plan {
		return plan{key: key, name: "F = " + name}.aimingAt(fishAt, name, point)
	}
	plans := []plan{
		at(ScenarioNoFishing, "0", Given(0)),
		at(ScenarioFmsy, "Fmsy", p.Fmsy),
		at(ScenarioFmsyLower, "Fmsy lower", p.FmsyLower),
		at(ScenarioFmsyUpper, "Fmsy upper", p.FmsyUpper),
		at(ScenarioFpa, "Fpa", p.Fpa),
		at(ScenarioFlim, "Flim", p.Flim),
		at(ScenarioStatusQuo, "status quo", Given(f.start.F)),
	}
	if n := len(intermediate); n > 0 && !edge.On(intermediate[n-1].F, f.start.F) {
		last := intermediate[n-1]
		plans = append(plans, at(ScenarioIntermediateF, fmt.Sprint("F in ", last.Year), Given(last.F)))
	}
	return plans
}

func (f *forecaster) plansOnSSB(p Points) []plan {
	nextSSB := describeQuantity(risk.NextSSB, f.options.AdviceYear)
	at := func(key ScenarioKey, name string, point Point) plan {
		return plan{key: key, name: nextSSB + " = " + name}.aimingAt(leaveNextYear, name, point)
	}
	return []plan{
		at(ScenarioBlim, "Blim", p.Blim),
		at(ScenarioBpa, "Bpa", p.Bpa),
		at(ScenarioBtrigger, "MSY Btrigger", p.MSYBtrigger),
	}
}

func (f *forecaster) plansOnTAC() []plan {
	o := &f.options
	if !o.hasTAC() {
		return nil
	}
	plans := []plan{{key: ScenarioTAC, name: "TAC rolled over", target: o.TAC}}
	for _, percent := range o.TACChanges {
		plans = append(plans, plan{
			key:    ScenarioKey(fmt.Sprintf("%s%+g", ScenarioTAC, percent)),
			name:   fmt.Sprintf("TAC %+g%%", percent),
			target: risk.Target{Quantity: o.TAC.Quantity, Value: o.TAC.Value * (1 + percent/100)},
		})
	}
	return plans
}

func (f *forecaster) extraPlans() (plans []plan) {
	for i, target := range f.options.Extra {
		plans = append(plans, plan{
			key:    ScenarioKey(fmt.Sprint("extra_", i+1)),
			name:   cmp.Or(target.Name, describeTarget(target, f.options.AdviceYear)),
			target: target,
		})
	}
	return plans
}

// scenario makes a plan's forecast.
func (f *forecaster) scenario(p plan) (Scenario, error) {
	if p.lacks != "" {
		return undefinedScenario(p, p.lacks), nil
	}
	year, err := f.try(p.target)
	if err != nil {
		return Scenario{}, err
	}
	if !year.Met {
		return undefinedScenario(p, "cannot be met: "+whyUnmet(year)), nil
	}

	o := &f.options
	var tac fishref.Value
	if o.hasTAC() {
		tac = fishref.Defined(o.TAC.Value)
	}
	return Scenario{
		Key:          p.key,
		Name:         p.name,
		Basis:        p.basis,
		Catch:        fishref.Defined(year.Catch),
		Landings:     fishref.Defined(year.Landings),
		Discards:     fishref.Defined(year.Discards),
		F:            fishref.Defined(year.F),
		SSB:          fishref.Defined(year.SSB),
		NextSSB:      fishref.Defined(year.NextSSB),
		SSBChange:    percentChange(year.NextSSB, "SSB", fishref.Defined(year.SSB)),
		TACChange:    percentChange(amountOf(year, o.TAC.Quantity), "TAC", tac),
		AdviceChange: percentChange(year.Catch, "last advice", o.LastAdvice),
	}, nil
}

func undefinedScenario(p plan, reason string) Scenario {
	none := fishref.Undefined(reason)
	return Scenario{
		Key:          p.key,
		Name:         p.name,
		Basis:        reason,
		Catch:        none,
		Landings:     none,
		Discards:     none,
		F:            none,
		SSB:          none,
		NextSSB:      none,
		SSBChange:    none,
		TACChange:    none,
		AdviceChange: none,
	}
}

func percentChange(x float64, name string, from fishref.Value) fishref.Value {
	base, isGiven := from.Get()
	switch {
	case !isGiven:
		return missing(name)
	case base == 0:
		return fishref.Undefined("the " + name + " is zero")
	case edge.On(x, base):
		return fishref.Defined(0) // and not the rounding of a solved target
	}
	return fishref.Defined(100 * (x/base - 1))
}
